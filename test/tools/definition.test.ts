import { expect, test } from 'vitest';
import { loadConfig } from '../../src/config/load.js';
import { defineTool } from '../../src/tools/definition.js';
import { createTool } from '../../src/tools/registry.js';
import { testWithOldCompiler, testWithSanitizer } from '../helpers/compilers.js';
import { block, mdBook, Project, ROOT } from '../helpers/project.js';

const configOf = (toml: string) =>
  loadConfig(new Project({ 'bookrunner.toml': toml }).path('bookrunner.toml'));

test('a tool adds to the flags and variables of the one it extends', () => {
  const config = configOf(`
    [tools.rustc]
    flags = ["-O"]
    env = { A = "1", B = "1" }
    [tools.next]
    extends = "rustc"
    program = "bin/rustc"
    toolchain = "beta"
    flags = ["-g"]
    env = { B = "2" }`);
  expect(defineTool('next', config)).toMatchObject({
    program: `${config.folder}/bin/rustc`,
    flags: ['-O', '-g'],
    env: { A: '1', B: '2', RUSTUP_TOOLCHAIN: 'beta' },
  });
});

test("the repository's asan is the built-in one", () => {
  expect(defineTool('asan', loadConfig(`${ROOT}bookrunner.toml`))).toEqual(defineTool('asan', configOf('')));
});

test.each([
  ['', 'needs `extends` with another tool, or a command'],
  ['extends = "rustcc"', '`tools.mine.extends`: no tool is named `rustcc`; did you mean `rustc`?'],
  ['extends = "other"\n[tools.other]\nextends = "mine"', 'in a circle: mine → other → mine'],
  ['extends = "rustc"\ncheck = ["true"]', '`tools.mine.check` is for a tool with commands of its own'],
  ['extends = "rustc"\nprogram = "./none"', 'correct the `program` of the tool `mine`'],
  ['extends = "rustc"\nprogram = "sh"\ntoolchain = "beta"', "is not rustup's"],
  ['check = "rustc {source}"', 'give a list of arguments'],
  ['check = ["rustc {source}"]', 'no shell splits it'],
  ['check = ["rustc", "{sourse}"]', 'did you mean `source`?'],
  ['check = ["rustc", "-{flags}"]', 'must be a whole argument'],
  ['check = ["rustc"]\nflags = ["-O"]', 'no command has `{flags}`'],
  ['check = ["rustc"]\nversion = ["false"]', '`false` failed'],
  ['check = ["rustc"]\ncrash-pattern = "("', 'not a regular expression'],
  ['extends = "rustc"\n[tools."a b"]', '`tools.a b`: a name is a letter'],
])('a faulty tool is refused: %j', async (toml, message) => {
  await expect(async () => createTool('mine', configOf(`[tools.mine]\n${toml}`))).rejects.toThrow(message);
});

testWithSanitizer()("asan finds the tour's use-after-free, which a plain run misses", async () => {
  const project = new Project();
  const tools = ['--tool', 'rustc', '--tool', 'asan'];
  const { stdout, exitCode } = await project.run(`${ROOT}books/tour`, '--filter', 'unsafe.md:26', ...tools);
  const difference = [
    'The tools differ on 1 example:',
    '  Tour/Language/Unsafe code/26',
    '    rustc: passed',
    '    asan: failed at verify: AddressSanitizer: heap-use-after-free',
  ].join('\n');
  expect(exitCode).toBe(1);
  expect(stdout).toContain(difference);
  expect(project.read('reports/bookrunner.txt')).toContain(difference);
});

testWithSanitizer()('asan agrees with rustc on feature gates and on leaks', async () => {
  const project = new Project(
    mdBook({ Gate: block('#![feature(never_type)]'), Leak: block('std::mem::forget(vec![0u8; 64]);') }),
  );
  const { stdout } = await project.run('--tool', 'rustc', '--tool', 'asan');
  expect(stdout).toContain('The tools differ on no example.');
});

testWithOldCompiler()('the old compiler gets edition 2021 for 2024, and shows what it lacks', async () => {
  const chapters = {
    Old: block('let _ = u8::try_from(1u32);'),
    New: block('let Some(_) = Some(1) else { return };'),
  };
  const project = new Project(mdBook(chapters, '2024'));
  await project.run('.', '--config', `${ROOT}bookrunner.toml`, '--tool', 'rustc-1.63');
  expect(project.results().examples.map(({ results }) => results['rustc-1.63'])).toMatchObject([
    { outcome: 'passed' },
    { outcome: 'failed', cause: { key: 'E0658' } },
  ]);
});
