// The flags and variables of `mdbook test`.
import { execaSync } from 'execa';
import { afterEach, expect, test, vi } from 'vitest';
import { block, mdBook, Project } from '../helpers/project.js';
import { loadIn } from './helpers.js';

afterEach(() => void vi.unstubAllEnvs());

test('`-L` finds a library, and no cached pass survives its change', async () => {
  const project = new Project({
    ...mdBook({
      Uses: block('extern crate widget;\nassert_eq!(widget::seven(), 7);'),
      Plain: block('let crate_name = module_path!();\nassert_eq!(crate_name, "rust_out");'),
    }),
    'other/empty': '',
  });
  const build = (value: number) =>
    execaSync('rustc', ['-', '--crate-name=widget', '--crate-type=rlib', '--out-dir=deps'], {
      cwd: project.folder,
      input: `pub fn seven() -> u8 { ${value} }`,
    });
  const outcomes = () => project.results().examples.map(({ results }) => results.rustc.outcome);

  build(7);
  await project.run('-L', 'other,deps');
  expect(outcomes()).toEqual(['passed', 'passed']);
  expect(project.results().invocation?.flags).toEqual(['-L', 'other', '-L', 'deps']);
  build(8);
  const { stdout } = await project.run('-L', 'other,deps');
  expect(outcomes()).toEqual(['failed', 'passed']);
  expect(stdout).toContain('1 cached');
});

test('library paths in the config start at the config, and a missing one is reported', async () => {
  const project = new Project({
    ...mdBook({ A: block('1;') }),
    'ci/deps/empty': '',
    'ci/config.toml':
      '[books.b]\npath = ".."\nlibrary-path = ["deps", "gone"]\n[tools.rustc]\nflags = ["-L", "deps", "-Lnative=c", "-O"]',
  });
  const { books, config, codes } = await loadIn(project, { config: 'ci/config.toml' });
  expect(books[0].libraryPaths).toEqual([project.path('ci/deps'), project.path('ci/gone')]);
  expect(config.tools.rustc.flags).toEqual([
    '-L',
    project.path('ci/deps'),
    `-Lnative=${project.path('ci/c')}`,
    '-O',
  ]);
  expect(codes).toEqual(['ci/gone:1 missing-library-path']);
});

test('`--chapter` takes an exact title or path, without the chapters below it', async () => {
  const project = new Project({
    ...mdBook({ Traits: block('1;'), 'Traits too': block('2;'), Prose: 'No code.' }),
    'src/SUMMARY.md': '- [Traits](traits.md)\n  - [Traits too](traits-too.md)\n- [Prose](prose.md)',
  });
  for (const name of ['Traits', 'traits.md', 'src/traits.md']) {
    expect((await loadIn(project, { chapters: [name] })).ids).toEqual(['Book/Traits/1']);
  }
  expect((await loadIn(project, { chapters: ['Prose'] })).ids).toEqual([]);
  await expect(loadIn(project, { chapters: ['Trait'] })).rejects.toThrow('did you mean `Traits`');
});

test('`MDBOOK_*` variables replace keys of book.toml', async () => {
  const project = new Project({
    ...mdBook({ A: block('1;') }, '2015'),
    'de/SUMMARY.md': '- [B](b.md)',
    'de/b.md': block('2;'),
  });
  vi.stubEnv('MDBOOK_LOG', 'debug');
  vi.stubEnv('MDBOOK_RUST__EDITION', '2021');
  vi.stubEnv('MDBOOK_BOOK', '{"title": "Buch", "src": "gone"}');
  vi.stubEnv('MDBOOK_BOOK__SRC', 'de');
  expect((await loadIn(project)).examples).toMatchObject([{ id: 'Buch/B/1', edition: '2021' }]);

  vi.stubEnv('MDBOOK_RUST__EDITION', '2020');
  expect((await loadIn(project)).problems).toMatchObject([
    { severity: 'error', message: expect.stringContaining('as MDBOOK_RUST__EDITION sets it') },
  ]);
});

test('`bookrunner test` points the way, unless a book has that name', async () => {
  const project = new Project();
  await expect(loadIn(project, { books: ['test'] })).rejects.toThrow('`bookrunner` alone');
  expect((await loadIn(project.write({ 'test/a.md': block('1;') }), { books: ['test'] })).ids).toEqual([
    'test/a/1',
  ]);
});
