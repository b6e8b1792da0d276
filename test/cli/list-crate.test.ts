import { expect, test } from 'vitest';
import { Project } from '../helpers/project.js';

const proof = (name: string) => `#[kani::proof] fn ${name}() {}\n`;
const manifest = (name: string, rest = '') =>
  `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n${rest}`;

const project = new Project({
  'Cargo.toml': '[workspace]\nmembers = ["shapes", "tool"]\nresolver = "2"',
  'shapes/Cargo.toml': manifest(
    'shapes',
    '[features]\ndefault = ["big"]\nbig = ["round"]\nround = []\nodd = []\n[dependencies]\nnever-fetched = "1"',
  ),
  'shapes/src/lib.rs': `
    pub use far::*; pub use area::*;
    pub use square::*;
    mod far { use crate::area::Square; } mod area { pub use crate::Square; }
    mod square;
    #[cfg(kani)] #[path = "checks/all.rs"] mod verify;
    #[cfg(feature = "odd")] mod odd;
    #[cfg(test)] mod tests { #[test] #[cfg_attr(kani, kani::proof)] fn in_tests() {} }
    mod absent;
    never_fetched::make!();`,
  'shapes/src/square.rs': `
    pub struct Square(u8);
    impl Square {
        #[cfg_attr(kani, kani::requires(self.0 < 16), kani::ensures(|_| true))] pub fn area(&self) {}
        pub fn bare() {}
    }
    #[cfg(feature = "round")] #[cfg_attr(kani, kani::proof)] fn round() {}`,
  'shapes/src/checks/all.rs': `
    use crate::Square;
    #[kani::proof_for_contract(Square::area)] fn area() {}
    #[kani::proof_for_contract(Square::bare)] fn bare() {}
    macro_rules! each { ($($name:ident)*) => { $(#[kani::proof] fn $name() {})* } }
    each!(one two);
    mod deeper;`,
  'shapes/src/checks/deeper.rs': 'use kani::proof;\n#[proof] fn imported() {}',
  'shapes/src/odd.rs': proof('odd'),
  'tool/Cargo.toml': manifest('tool', '[package.metadata.kani.flags]\ntests = true'),
  'tool/src/lib.rs': 'mod shared;',
  'tool/src/main.rs': `mod shared;\n${proof('main')}`,
  'tool/src/shared.rs': proof('once'),
  'tool/tests/it.rs': proof('integration'),
});

async function list(...args: string[]) {
  const { stdout, stderr, exitCode } = await project.run('list', '--harnesses', '--format=json', ...args);
  expect(exitCode, stderr).toBe(0);
  return { ...JSON.parse(stdout), warnings: stderr.split('\n').filter(Boolean) };
}

test('a workspace is listed whole, and what cannot be seen is a warning', async () => {
  const listed = await list('Cargo.toml');
  expect(listed['standard-harnesses']).toEqual({
    'shapes/src/checks/all.rs': ['verify::one', 'verify::two'],
    'shapes/src/checks/deeper.rs': ['verify::deeper::imported'],
    'shapes/src/square.rs': ['square::round'],
    'tool/src/main.rs': ['main'],
    'tool/src/shared.rs': ['shared::once'],
    'tool/tests/it.rs': ['integration'],
  });
  const file = 'shapes/src/square.rs';
  expect(listed.contracts).toEqual([
    { function: 'square::Square::area', file, harnesses: ['verify::area'], contracts: 2 },
    { function: 'square::Square::bare', file, harnesses: ['verify::bare'], contracts: 0 },
  ]);
  expect(listed['cfg-attr-harnesses']).toEqual({ [file]: ['square::round'] });
  expect(listed.warnings.sort()).toEqual([
    '  also at shapes/src/odd.rs:1',
    expect.stringMatching(/lib.rs:10: .*macros of other crates.*`make!`/),
    expect.stringMatching(/lib.rs:8: .*not listed: 1 harness /),
    expect.stringMatching(/lib.rs:9: .*module `absent`/),
  ]);
});

test("a root file has its package's features, and a module that is named too appears once", async () => {
  const flags = ['--tests', '--no-default-features', '-F', 'odd'];
  const listed = await list('shapes/src/lib.rs', 'shapes/src/odd.rs', ...flags);
  expect(Object.values(listed['standard-harnesses']).flat().sort()).toEqual([
    ...['odd::odd', 'tests::in_tests', 'verify::deeper::imported', 'verify::one', 'verify::two'],
  ]);
});

test('a file that rustc cannot parse is listed from its text, with a warning', async () => {
  project.write({ 'broken.rs': `${proof('seen')}fn open( {` });
  const listed = await list('broken.rs');
  expect(listed['standard-harnesses']).toEqual({ 'broken.rs': ['seen'] });
  expect(listed.warnings.join()).toContain('this file alone is listed');
});

test('the harnesses of doc comments are listed with those of the crate', async () => {
  project.write({
    'docs/Cargo.toml': manifest('docs', '[workspace]'),
    'docs/src/lib.rs': `//! \`\`\`\n//! ${proof('shown')}//! \`\`\`\n#[cfg(kani)] ${proof('own')}`,
  });
  expect((await list('docs/Cargo.toml'))['standard-harnesses']).toEqual({
    'docs/src/lib.rs': ['own'],
    'docs/src/lib.rs:1': ['shown'],
  });
});

test('`-p` chooses among the members', async () => {
  const files = Object.keys((await list('shapes/Cargo.toml', '-p', 'tool'))['standard-harnesses']);
  expect(files.sort()).toEqual(['tool/src/main.rs', 'tool/src/shared.rs', 'tool/tests/it.rs']);
});
