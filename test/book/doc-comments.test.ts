import { describe, expect, test, vi } from 'vitest';
import { parseListing } from '../../src/book/doc-comments/listing.js';
import { locateBooks } from '../../src/book/locate.js';
import { loadConfig } from '../../src/config/load.js';
import type { Problem } from '../../src/model/problem.js';
import { crate, projectOf, resultsById } from '../helpers/packages.js';
import { block } from '../helpers/project.js';

const LIBRARY = `//! Before the README.
#![doc = include_str!("../README.md")]
//! \`\`\`
//! assert!(std::path::Path::new("README.md").exists());
//! \`\`\`
pub struct Pair<T>(pub T);
impl Pair<std::fmt::Error> {
    /**
     * \`\`\`
     * # let hidden = 1;
     * assert_eq!(hidden, 2);
     * \`\`\`
     */
    fn private() {}
}
macro_rules! documented { ($($n:literal)*) => { $(
    /// \`\`\`
    #[doc = concat!("assert!(", $n, " > 0);")]
    /// \`\`\`
)* pub fn made() {} } }
documented!(1 2);
#[cfg(windows)]
/// \`\`\`
/// panic!()
/// \`\`\`
pub fn elsewhere() {}
#[cfg(all(doctest, feature = "guide"))]
#[doc = include_str!("../GUIDE.md")]
mod guide {}
/// \`\`\`compile_fail,E0554
/// #![feature(never_type)]
/// \`\`\`
pub fn stable() {}
`;

describe('the doc comments of a workspace', () => {
  const project = projectOf({
    'Cargo.toml': '[workspace]\nmembers = ["my-lib", "macros", "quiet"]\nresolver = "2"',
    ...crate('my-lib', LIBRARY, '[features]\nguide = []'),
    'my-lib/README.md': `# Title\n\n${block('let _ = my_lib::Pair(include_str!("lib.rs"));')}`,
    'my-lib/GUIDE.md': block('assert!(true);'),
    ...crate(
      'macros',
      '/// ```\n/// assert_eq!(macros::one!(), 1);\n/// ```\n#[proc_macro]\npub fn one(_: proc_macro::TokenStream) -> proc_macro::TokenStream { "1".parse().unwrap() }',
      '[lib]\nproc-macro = true',
    ),
    ...crate('quiet', ''),
  });

  test('are a book for each member, with each example at its true place', async () => {
    const { stdout } = await project.run('Cargo.toml', '--all-features');
    const { books, examples } = project.results();
    expect(books.map(({ name, source }) => `${name} ${source}`)).toEqual([
      'my-lib doc-comments',
      'macros doc-comments',
    ]);
    expect(examples.map(({ id, file, results }) => `${id} ${file} ${results.rustc.outcome}`)).toEqual([
      'my-lib/3 README.md passed',
      'my-lib/3-2 src/lib.rs passed',
      'my-lib/Pair_std__fmt__Error_/private/9 src/lib.rs failed',
      'my-lib/made/21 src/lib.rs passed',
      'my-lib/made/21-2 src/lib.rs passed',
      'my-lib/guide/1 GUIDE.md passed',
      'my-lib/stable/30 src/lib.rs passed',
      'macros/one/1 src/lib.rs passed',
    ]);
    expect(stdout).toContain('(at my-lib/src/lib.rs:11)');
    expect(examples[2].hiddenLines).toHaveLength(1);
  });

  test('take props, for an example and for an item', async () => {
    expect((await project.run('props', 'bless')).stderr).toBe('');
    project.write({
      'configs/books/my-lib/made/defaults.props': '// ignore',
      'my-lib/GUIDE.md': block('assert!(false);'),
    });
    await project.run('Cargo.toml', '--all-features');
    const results = resultsById(project);
    expect(results['my-lib/Pair_std__fmt__Error_/private/9']).toMatchObject({
      outcome: 'passed',
      known: true,
    });
    expect(results['my-lib/made/21'].outcome).toBe('ignored');
    // Only rustdoc reads that file, so nothing was rebuilt.
    expect(results['my-lib/guide/1'].outcome).toBe('failed');
  });

  test('of a package without examples say so', async () => {
    const { exitCode, stderr } = await project.run('quiet/Cargo.toml');
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('there are no examples in quiet')]);
  });

  test("of a crate that does not build are one error, with Cargo's output", async () => {
    const { exitCode, all } = await project.write(crate('quiet', 'fn f() -> u8 { "" }')).run('Cargo.toml');
    expect(exitCode).not.toBe(0);
    expect(all.match(/the crate does not build/g)).toHaveLength(1);
    expect(all).toContain('error[E0308]: mismatched types');
  });

  test('are mentioned where there is no book', async () => {
    const problems: Problem[] = [];
    vi.spyOn(process, 'cwd').mockReturnValue(project.folder);
    await locateBooks([], loadConfig(), problems).finally(() => vi.restoreAllMocks());
    expect(problems.map(({ message }) => message).join()).toContain('`bookrunner Cargo.toml`');
  });
});

test.each([
  ['{"format_version":3,"doctests":[]}', 'format 3'],
  ['{"format_version":2,"doctests":[{}]}', 'an unknown format'],
  ['<html>', 'an unknown format'],
])('the listing %s is an error that names the versions', (text, format) => {
  expect(parseListing(text, 'rustc 1.99.0').error).toMatch(
    new RegExp(`rustc 1.99.0 lists examples in ${format}.* reads format 2`),
  );
});
