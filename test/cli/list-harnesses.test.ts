import { execa } from 'execa';
import { expect, test } from 'vitest';
import { block, CLI, mdBook, Project } from '../helpers/project.js';

const project = new Project({
  ...mdBook({
    A: block('#[kani::proof] fn in_a_book() {}', 'rust,ignore'),
    B: block('let none = 0;'),
    C:
      block(
        '#[kani::requires(true)] fn half() {}\n#[kani::proof_for_contract(half)] fn halves() {}\nhalf();',
      ) +
      block('#[kani::proof] fn tries() {}\nOk::<(), u8>(())') +
      block('fn main() {\n#[kani::proof] fn own() {}\n}'),
  }),
  'lib.rs': `
    #[kani::requires(true)] #[kani::ensures(|_| true)] fn generic<T>() {}
    impl Drop for S { #[cfg_attr(kani, kani::requires(true))] fn drop(&mut self) {} }
    fn bare() {}
    mod verify {
        #[kani::proof] fn z() {}
        #[cfg_attr(kani, kani::proof)] fn a() {}
        #[kani::proof_for_contract(super::generic::<u8>)] fn two() {}
        #[kani::proof_for_contract(super::generic::<i8>)] fn one() {}
        #[kani::proof_for_contract(super::bare)] fn of_bare() {}
    }`,
});
const list = (...args: string[]) => project.run('list', '--harnesses', ...args);

test('the tables are in lexical order, with totals', async () => {
  const { stdout } = await list('lib.rs', '--format', 'markdown');
  expect(stdout.replace(/ +/g, ' ').replace(/-+/g, '-')).toBe(String.raw`Contracts:

| | Function | # of Contracts | Contract Harnesses (#[kani::proof_for_contract]) | File |
| - | - | - | - | - |
| | \<S as Drop\>::drop | 1 | NONE | lib.rs |
| | bare | 0 | verify::of_bare | lib.rs |
| | generic | 2 | verify::one, verify::two | lib.rs |
| Total | 3 | 3 | 3 | |

Standard Harnesses (#[kani::proof]):

| | Harness | File |
| - | - | - |
| | verify::a (cfg_attr) | lib.rs |
| | verify::z | lib.rs |
| Total | 2 | |`);
});

test('the JSON has the shape of kani-list.json, for books and files together', async () => {
  const { stdout } = await list(
    '.',
    'lib.rs',
    '--format',
    'json',
    '--filter',
    'Book/A',
    '--filter',
    'verify::one',
  );
  expect(JSON.parse(stdout)).toEqual({
    'kani-version': expect.any(String),
    'file-version': '0.1',
    'standard-harnesses': { 'src/a.md:1': ['in_a_book'] },
    'contract-harnesses': { 'lib.rs': ['verify::one', 'verify::two'] },
    contracts: [
      { function: 'generic', file: 'lib.rs', harnesses: ['verify::one', 'verify::two'], contracts: 2 },
    ],
    totals: { 'standard-harnesses': 1, 'contract-harnesses': 2, 'functions-under-contract': 1, contracts: 2 },
    'cfg-attr-harnesses': {},
  });
});

test("a name has the author's own `main` in it, but never the wrapper's", async () => {
  const { stdout } = await list('--filter', 'Book/C', '--format', 'json');
  const listed = JSON.parse(stdout);
  expect(listed.contracts).toMatchObject([{ function: 'half', harnesses: ['halves'] }]);
  expect(Object.values(listed['standard-harnesses']).flat()).toEqual(['main::own', 'tries']);
});

test('on Windows the command says at once that it needs WSL', async () => {
  project.write({ 'windows.mjs': "Object.defineProperty(process, 'platform', { value: 'win32' });" });
  const run = await execa(process.execPath, ['--import', project.path('windows.mjs'), CLI, 'list'], {
    reject: false,
  });
  expect(run).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringContaining('inside WSL') });
});

test('an empty section is a plain message', async () => {
  const { stdout } = await list('--filter', 'Book/B');
  expect(stdout).toMatch(/No contracts or contract harnesses found\.\n\n.*\nNo standard harnesses found\./);
});

test.each([
  [['missing.rs'], '`missing.rs` does not exist'],
  [['lib.rs', '--filter', 'nothing'], 'matches the filter `nothing`'],
])('%j is an error', async (args, message) => {
  expect(await list(...args)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
});
