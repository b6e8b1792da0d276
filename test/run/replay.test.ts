import { chmodSync, existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { execaSync } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findProgram } from '../../src/support/find-program.js';
import { crate, projectOf } from '../helpers/packages.js';
import { block, type Files, mdBook, Project } from '../helpers/project.js';

/** A full run touches the entry of each result that it takes from the cache. A replay touches only its own. */
async function run(project: Project, ...args: string[]) {
  const folder = `${project.env.XDG_CACHE_HOME}/bookrunner/entries`;
  const stamps = () =>
    (existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [])
      .filter((name) => name.includes('/'))
      .map((name) => `${name} ${statSync(`${folder}/${name}`).mtimeMs}`);
  const before = stamps();
  const { exitCode, stdout, stderr } = await project.run(...args);
  const isReplayed = stamps().filter((stamp) => !before.includes(stamp)).length === 1 && exitCode !== 2;
  return { isReplayed, exitCode, stdout: stdout.replace(/in [\d.]+ s/, 'in 0 s'), stderr };
}

/** Replaces a file's content, and keeps its modification time to the nanosecond. */
function editInDisguise(project: Project, name: string, content: string) {
  const times = new Project({ times: '' }).path('times');
  execaSync('touch', ['-r', project.path(name), times]);
  project.write({ [name]: content });
  execaSync('touch', ['-r', times, project.path(name)]);
}

test('a replay prints what a full run does, until a file, a report or a variable changes', async () => {
  const project = new Project({
    ...mdBook({
      A: block('assert_eq!(include_str!("data.txt"), "good");'),
      B: block('oops', 'compile_fail'),
    }),
    'src/data.txt': 'good',
  });
  // Older files are recorded by their stamps, and the newer ones of the other tests by their content.
  await sleep(3100);
  await run(project);
  const replayed = await run(project);
  expect(replayed).toMatchObject({ isReplayed: true, exitCode: 0 });

  rmSync(project.path('reports/junit.xml'));
  expect(await run(project)).toEqual({ ...replayed, isReplayed: false });
  expect(existsSync(project.path('reports/junit.xml'))).toBe(true);
  project.env.MDBOOK_BOOK__TITLE = 'Other';
  expect((await run(project)).stdout).toContain('Other');

  editInDisguise(project, 'src/data.txt', 'evil');
  expect(await run(project)).toMatchObject({ isReplayed: false, exitCode: 1 });
  expect(await run(project)).toMatchObject({ isReplayed: true, exitCode: 1 });
});

test('a replay asks the compiler and git again', async () => {
  const project = new Project({ 'docs/a.md': block('1;', 'rust,ignore'), 'docs/b.md': block('oops') });
  const tools = new Project({
    rustc: `#!/bin/sh\n[ "$1" = -vV ] && cat "$0.version"\nexec ${findProgram('rustc')} "$@"\n`,
    'rustc.version': '',
  });
  chmodSync(tools.path('rustc'), 0o755);
  project.env.PATH = `${tools.folder}:${process.env.PATH}`;
  execaSync('git', ['init'], { cwd: project.folder });
  project.write({ '.git/info/exclude': 'b.md' });
  await run(project, 'docs');
  expect(await run(project, 'docs')).toMatchObject({ isReplayed: true, exitCode: 0 });
  tools.write({ 'rustc.version': 'rustc 1.95.99\n' });
  expect(await run(project, 'docs')).toMatchObject({ isReplayed: false, exitCode: 0 });
  project.write({ '.git/info/exclude': '' });
  expect(await run(project, 'docs')).toMatchObject({ isReplayed: false, exitCode: 1 });
});

test('a run that writes more than reports is not replayed, and a baseline is an input', async () => {
  const project = new Project(mdBook({ A: block('oops') }));
  for (let round = 0; round < 2; round++) await run(project, '--history', 'history');
  expect(readdirSync(project.path('history'))).toHaveLength(2);

  project.write({ 'old.json': project.read('reports/results.json') });
  await run(project, '--baseline', 'old.json');
  expect(await run(project, '--baseline', 'old.json')).toMatchObject({ isReplayed: true, exitCode: 0 });
  project.write({ 'old.json': '{' });
  expect((await run(project, '--baseline', 'old.json')).exitCode).toBe(2);

  Object.assign(project.env, { GITHUB_ACTIONS: 'true', GITHUB_STEP_SUMMARY: project.path('summary.md') });
  await run(project);
  const summary = project.read('summary.md');
  await run(project);
  expect(project.read('summary.md')).toBe(summary + summary);
});

// The contents that each file switches between. Null deletes the file. Most have one length.
const BOOK_EDITS: Record<string, (string | null)[]> = {
  'book/src/a.md': ['1', '2'].map((n) => block(`assert!(${n} == 1 && !cfg!(bad));`)),
  'book/src/part.rs': ['assert!(1 < 2);', 'assert!(1 > 2);', null],
  'book/src/data.txt': ['good', 'evil'],
  'book/src/SUMMARY.md': ['- [A](a.md)\n- [B](b.md)\n', '- [Z](a.md)\n- [B](b.md)\n'],
  'configs/books/Book/A/1.props': [null, '// compile-flags: --cfg bad', '// ignore'],
  'bookrunner.toml': [null, '[env]\nWORD = "evil"'],
};
const PACKAGE_EDITS: typeof BOOK_EDITS = {
  'lib/src/lib.rs': ['1', '2'].map((n) => `pub const N: u8 = ${n} + cfg!(feature = "more") as u8;`),
  'lib/Cargo.toml': ['', '"more"'].map(
    (on) => `[package]\nname = "lib"\nversion = "0.1.0"\n[features]\nmore = []\ndefault = [${on}]`,
  ),
  'book/src/a.md': ['1', '2'].map((n) => block(`assert!(lib::N == ${n});`)),
};
const BOOK: Files = {
  'book/book.toml': '[book]\ntitle = "Book"\n[rust]\nedition = "2021"',
  'book/src/SUMMARY.md': '- [A](a.md)\n',
  'book/src/b.md': block(
    '{{#include part.rs}}\nassert!(include_str!("data.txt") == option_env!("WORD").unwrap_or("good"));',
  ),
};

// `EDIT_ROUNDS=20` makes the search longer, and `EDIT_SEED` another one.
const ROUNDS = Number(process.env.EDIT_ROUNDS ?? 1);
const SEED = Number(process.env.EDIT_SEED ?? 20261220);

test.each([
  ['a book, its props and its config', BOOK_EDITS, []],
  ['a book and its package', PACKAGE_EDITS, ['--manifest-path', 'lib/Cargo.toml']],
])(
  'random edits to %s give the results of --no-cache',
  { timeout: ROUNDS * 300_000 },
  async (_, edits, flags) => {
    const project = projectOf({ ...BOOK, ...crate('lib', '') });
    const names = Object.keys(edits);
    const chosen = Object.fromEntries(names.map((name) => [name, 0]));
    function apply(name: string) {
      const content = edits[name][chosen[name]];
      if (content === null) rmSync(project.path(name), { force: true });
      // Cargo itself goes by modification times.
      else if (name.startsWith('lib/') || !existsSync(project.path(name))) project.write({ [name]: content });
      else editInDisguise(project, name, content);
    }
    async function observe(out: string, ...more: string[]) {
      const { exitCode, stdout, isReplayed } = await run(project, 'book', ...flags, '--out', out, ...more);
      const { examples, problems } = project.results(out);
      const results = examples.map(({ id, source, results: { rustc } }) => [
        id,
        source,
        rustc.outcome,
        rustc.cause,
      ]);
      const printed = stdout
        .replace(/^Finished.*/m, '')
        .replaceAll(out, 'OUT')
        // The command of a package's example names the folder that the crates were built in.
        .replace(/\$ \(\. .*/g, '')
        .replace(/\(\d+\) panicked/g, '');
      return { isReplayed, seen: { exitCode, printed, results, problems } };
    }
    names.forEach(apply);
    await observe('kept');

    // Each round edits every file once, in a random order and to a random other content.
    const round = fc.tuple(
      fc.shuffledSubarray(names, { minLength: names.length }),
      fc.infiniteStream(fc.nat()),
    );
    let replays = 0;
    for (const [order, numbers] of fc.sample(round, { numRuns: ROUNDS, seed: SEED })) {
      for (const name of order) {
        const { length } = edits[name];
        chosen[name] = (chosen[name] + 1 + (numbers.next().value % (length - 1))) % length;
        apply(name);
        const { seen } = await observe('anew', '--no-cache');
        expect((await observe('kept')).seen, name).toEqual(seen);
        if (flags.length > 0) continue;
        const again = await observe('kept');
        expect(again.seen, name).toEqual(seen);
        replays += Number(again.isReplayed);
      }
    }
    expect(replays > 0).toBe(flags.length === 0);
  },
);
