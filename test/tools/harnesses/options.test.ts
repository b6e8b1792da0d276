import { expect, test } from 'vitest';
import { loadConfig } from '../../../src/config/load.js';
import type { PreparedExample } from '../../../src/props/prepare.js';
import {
  featureProblems,
  harnessOptionsOf,
  harnessOptionsOfRun,
} from '../../../src/tools/harnesses/options.js';
import { block, mdBook, Project } from '../../helpers/project.js';

const configOf = (toml: string) =>
  loadConfig(new Project({ 'bookrunner.toml': toml }).path('bookrunner.toml'));
const bookWith = (flags: string) =>
  new Project(mdBook({ A: block(`// kani-flags: ${flags}\nfn main() {}`) }));

test('features come from -Z, the config and kani-flags, but not from the flags of CBMC', async () => {
  const { examples } = await bookWith('-Zstubbing --unstable=lean -Z list --cbmc-args -Z gen-c').load();
  const run = harnessOptionsOfRun(
    { unstable: ['quantifiers'] },
    configOf('[unstable]\nasync-lib = true\nc-ffi = false'),
  );
  expect(examples.map((example) => harnessOptionsOf(example, run).unstable)).toEqual([
    ['async-lib', 'lean', 'quantifiers', 'stubbing'],
  ]);
});

test('an unknown feature or a malformed replay stops the run', () => {
  expect(() => harnessOptionsOfRun({ unstable: ['async-libs'] }, configOf(''))).toThrow(
    'did you mean `async-lib`?',
  );
  expect(() => harnessOptionsOfRun({}, configOf('[unstable]\nconstructor = true'))).toThrow('`-Z help`');
  expect(() => harnessOptionsOfRun({ replay: 'xyz' }, configOf(''))).toThrow('`--replay`');
});

test('in kani-flags an unknown feature is an error and a stabilised one a warning, at their line', async () => {
  expect((await bookWith('-Z nonsense -Z list').load()).problems).toMatchObject([
    { severity: 'error', line: 2, message: expect.stringContaining('`nonsense`') },
    { severity: 'warning', line: 2, message: expect.stringContaining('`list` is stable') },
  ]);
});

test('-Z help lists the features, and a stabilised one gets a warning', async () => {
  const { exitCode, stdout, stderr } = await new Project().run('-Z', 'list', '-Z', 'help');
  expect(exitCode).toBe(0);
  expect(stdout).toMatch(/^ {2}function-contracts +requires/m);
  expect(stderr).toContain('`list` is stable');
});

test('the tables of a package and of its workspace enable features, and the package has the last word', () => {
  const project = new Project({
    'Cargo.toml':
      '[workspace]\nexclude = ["out"]\n[workspace.metadata.kani.unstable]\nstubbing = true\nlean = true',
    'in/Cargo.toml':
      '[package.metadata.kani]\nunstable = { quantifiers = true, lean = false, nonsense = true }',
    'out/Cargo.toml': '[package]\nname = "out"',
  });
  const exampleIn = (manifest: string) =>
    ({
      source: 'kani::any()',
      directives: [],
      book: { manifest: project.path(manifest) },
    }) as unknown as PreparedExample;
  const featuresIn = (manifest: string) => harnessOptionsOf(exampleIn(manifest), {}).unstable;
  expect(featuresIn('in/Cargo.toml')).toEqual(['quantifiers', 'stubbing']);
  expect(featuresIn('Cargo.toml')).toEqual(['lean', 'stubbing']);
  expect(featuresIn('out/Cargo.toml')).toEqual([]);
  expect(featureProblems([exampleIn('in/Cargo.toml')], configOf(''), 'bookrunner.toml')).toMatchObject([
    { code: 'unknown-feature', file: expect.stringContaining('in/Cargo.toml'), line: 2 },
  ]);
});

test("a manifest's flags come before the example's, without those that select the package's own code", () => {
  const project = new Project({
    'Cargo.toml':
      '[workspace]\n[workspace.metadata.kani.flags]\ndefault-unwind = "2"\ndefault-checks = false',
    'in/Cargo.toml': `[package.metadata.kani.flags]
      cbmc-args = ["--object-bits", "9"]
      default-unwind = "5"
      harness = ["of_the_crate"]
      tests = true
      unstable = ["stubbing"]
      unwind = 3`,
  });
  const book = { manifest: project.path('in/Cargo.toml') };
  const example = { source: 'kani::any()', directives: [], book } as unknown as PreparedExample;
  expect(harnessOptionsOf(example, {})).toMatchObject({
    unstable: ['stubbing'],
    packageFlags: ['--default-unwind', '5', '--no-default-checks', '--cbmc-args', '--object-bits', '9'],
    requests: { filters: [], unwindingBound: '5', unimplemented: ['--no-default-checks'] },
  });
  const directives = [{ kind: 'flags', tool: 'kani', flags: ['--default-unwind', '7'] }];
  expect(harnessOptionsOf({ ...example, directives } as PreparedExample, {}).requests?.unwindingBound).toBe(
    '7',
  );
  expect(featureProblems([example], configOf(''), 'bookrunner.toml')).toMatchObject([
    { code: 'bad-kani-flag', line: 7 },
  ]);
});
