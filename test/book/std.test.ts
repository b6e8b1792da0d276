import { cpSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execaSync } from 'execa';
import { beforeAll, expect, test } from 'vitest';
import { Project } from '../helpers/project.js';

const example = (tags: string, ...lines: string[]) =>
  [`\`\`\`${tags}`, ...lines, '```'].map((line) => `/// ${line}\n`).join('');

// A tiny library of the same name, which the real rustdoc renders.
const LIBRARY = `#![doc(html_playground_url = "https://example.com/")]
#![feature(doc_cfg)]
${example('no_run', 'panic!("ran");')}pub fn dangerous() {}
${example('', 'panic!("ran");')}pub fn twin() {}
${example('', '# let text = "a', '#   b";', 'assert_eq!(text.len(), 5);', 'Ok::<(), ()>(())', '// The end.')}pub fn hidden() {}
${example('compile_fail,E0308', 'let a: u8 = "";')}pub fn rejected() {}
#[doc = include_str!("outside.md")]
pub fn outside() {}
#[cfg_attr(all(), doc = "\`\`\`no_run")]
#[cfg_attr(any(), doc = "\`\`\`ignore")]
/// loop {}
/// \`\`\`
pub fn chosen() {}
#[doc(cfg(windows))]
${example('', 'use std::os::windows;')}pub fn foreign() {}
macro_rules! numbers {
    ($($name:ident $bits:literal $tags:literal)*) => {$(
        pub struct $name;
        #[doc(test(attr(feature(never_type))))]
        impl $name {
            /// \`\`\`
            #[doc = concat!("let _: Option<!> = None; assert_eq!(u", $bits, "::BITS, ", $bits, ");")]
            /// \`\`\`
            pub fn bits() {}
            #[doc = concat!("\`\`\`", $tags)]
            #[doc = concat!("std::process::exit(", $bits, ");")]
            /// \`\`\`
            pub fn quit() {}
        }
    )*};
}
pub mod numbers {
    numbers!(Byte 8 "no_run" Word 16 "no_run");
}
#[doc(inline)]
pub use numbers::Byte;
`;

const project = new Project({ 'lib.rs': LIBRARY, 'outside.md': '```no_run\nstd::process::abort();\n```\n' });
const lineOf = (text: string) => LIBRARY.split('\n').findIndex((line) => line.includes(text)) + 1;
const named = (item: string) =>
  project.results().examples.filter(({ chapters }) => chapters.join('::') === item);

beforeAll(async () => {
  execaSync('rustdoc', ['lib.rs', '--crate-name=std', '--edition=2021', '-o', 'html'], {
    cwd: project.folder,
    env: { RUSTC_BOOTSTRAP: '1' },
  });
  await project.run('html/std');
}, 60_000);

test('each example comes once, under its item, with the tags of its own fence', () => {
  const found = project
    .results()
    .examples.map(({ chapters, tags, results }) => [chapters.join('::'), tags, results.rustc.outcome]);
  const unknown = 'no_run (its tags are unknown)';
  expect(found).toEqual([
    ['std::Byte::bits', '', 'passed'],
    ['std::Byte::quit', unknown, 'passed'],
    ['std::chosen', 'no_run', 'passed'],
    ['std::dangerous', 'no_run', 'passed'],
    ['std::foreign', '', 'ignored'],
    ['std::hidden', '', 'passed'],
    ['std::numbers::Word::bits', '', 'passed'],
    ['std::numbers::Word::quit', unknown, 'passed'],
    ['std::outside', unknown, 'passed'],
    ['std::rejected', 'compile_fail,E0308', 'passed'],
    ['std::twin', '', 'failed'],
  ]);
});

test('an example has the line of its fence, a link to its item, and its hidden lines', () => {
  expect(named('std::Byte::bits')).toMatchObject([
    {
      id: `The Rust Standard Library/std/Byte/bits/${lineOf('Option<!>') - 1}`,
      url: 'https://doc.rust-lang.org/std/struct.Byte.html#method.bits',
    },
  ]);
  expect(named('std::hidden')[0].hiddenLines).toHaveLength(2);
});

test('an example whose tags are unknown is built, not run, and reported', () => {
  expect(named('std::outside')[0].results.rustc.stages.map(({ stage }) => stage)).toEqual([
    'check',
    'codegen',
  ]);
  expect(project.results().problems.map(({ code }) => code)).toEqual(['unknown-tags', 'unknown-tags']);
});

test('a filter may be a Rust path', async () => {
  expect((await project.run('list', 'html/std', '--filter', 'Word::bits')).stdout).toMatch(
    /^.*Word\/bits.*$/,
  );
});

test("a Rust path does not match the titles of a book's chapters", async () => {
  const book = new Project({ 'docs/Word/bits.md': '```rust\n1;\n```\n' });
  expect((await book.run('list', 'docs', '--skip', 'Word::bits')).stdout).toContain('Word/bits');
});

test('the cached examples are those that were read', async () => {
  const { stdout } = await project.run('list', 'html/std');
  expect(stdout).toContain('std/twin');
  expect(stdout).toBe((await project.run('list', 'html/std', '--no-cache')).stdout);
});

test.each([
  ['an edit that keeps the size and time of a page', 'copy', undefined],
  [
    'a new release from rustup',
    'sysroot/share/doc/rust/html',
    'sysroot/lib/rustlib/multirust-channel-manifest.toml',
  ],
])('%s renews the cached examples', async (_, docs, manifest) => {
  cpSync(join(project.folder, 'html'), join(project.folder, docs), { recursive: true });
  const listed = async () => (await project.run('list', `${docs}/std`)).stdout;
  if (manifest) project.write({ [manifest]: 'one' });
  const before = await listed();
  expect(before).toContain('E0308');

  const page = join(project.folder, docs, 'src/std/lib.rs.html');
  const { atime, mtime } = statSync(page);
  writeFileSync(page, readFileSync(page, 'utf8').replace('compile_fail,E0308', 'compile_fail,E0277'));
  utimesSync(page, atime, mtime);
  if (manifest) project.write({ [manifest]: 'two' });
  expect(await listed()).toBe(before.replace('E0308', 'E0277'));
});
