import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fingerprintOf } from '../../src/example/fingerprint.js';
import { formatContext, parseContext } from '../../src/props/anchor/context.js';
import { block, Project } from '../helpers/project.js';
import { bookOf, filesUnder, label, survey, sync } from './helpers.js';

type Chapters = Record<string, string[]>;

/** Where the props of each example are after the edit, as `new id: old id`. `sync` must not change that. */
async function follow(before: Chapters, after: Chapters, ids?: string[]) {
  const project = new Project(bookOf(before));
  await label(project, ids);
  project.write(bookOf(after));
  const { labels, unmatchedProps } = await survey(project);
  await sync(project);
  expect((await survey(project)).labels).toEqual(labels);
  const short = (id: string) => id.slice('Book/'.length);
  return {
    moves: Object.fromEntries(Object.entries(labels).map(([id, old]) => [short(id), short(old)])),
    unmatchedProps: unmatchedProps.map(({ entry, kind }) => `${short(entry.path)} ${kind}`),
  };
}

describe('the stored format', () => {
  test('stays as users have it', async () => {
    const project = new Project(
      bookOf({
        One: ['f();', 'let x = 1; @should_panic', 'let x = 1; @should_panic'],
        Two: ['let x = 1; @no_run'],
      }),
    );
    await label(project, ['Book/One/5']);
    expect(project.read('configs/books/Book/One/5.props')).toMatchInlineSnapshot(`
      "// reason: Book/One/5
      // example: aad7378dfeb8
      // context: page=one tags=should_panic copy=1/2 place=2/3 near=f510,aad7 others=3fc4cc:c36363 sketch=493256f30b05d127cafb3f9e
      "
    `);
  });

  test('of a fingerprint ignores indentation and blank lines, and nothing else', () => {
    const of = (code: string) => fingerprintOf(code.split('\n').map((text) => ({ text })));
    // printf 'a\nb' | sha256sum
    expect(of('  a \n\n\tb')).toBe('7e18f737311b');
    expect(of('a b')).not.toBe(of('a\nb'));
  });

  test('of a context survives any file name, and any damage', () => {
    fc.assert(
      fc.property(fc.string({ minLength: 1 }), (page) => {
        const context = {
          page,
          kind: 'no_run',
          copy: { index: 2, count: 3 },
          near: ['-', 'ab12'],
          others: [],
        };
        expect(parseContext(formatContext(context))).toEqual(context);
        const damaged = parseContext(`page=a copy=${page}`);
        expect(damaged === undefined || damaged.copy.index <= damaged.copy.count).toBe(true);
      }),
      { numRuns: 300 },
    );
  });
});

describe('props follow their example', () => {
  test('to another chapter and through new tags, and stay off the code that took its line', async () => {
    expect(await follow({ A: ['x', 'y'] }, { A: ['new'], B: ['y', 'x @no_run'] })).toEqual({
      moves: { 'B/1': 'A/5', 'B/5': 'A/1' },
      unmatchedProps: [],
    });
  });

  test('but not when it is gone', async () => {
    expect(await follow({ A: ['x'] }, { A: ['new'] })).toEqual({ moves: {}, unmatchedProps: ['A/1 gone'] });
  });

  test('with their .diff, and the defaults of a renamed chapter go along', async () => {
    const project = new Project({
      ...bookOf({ A: ['x();'], B: ['y();'] }),
      'configs/books/Book/A/1.diff': '+ 1 fn x() {}',
      'configs/books/Book/A/defaults.props': '// reason: of A\n',
    });
    await sync(project);
    project.write({
      'src/a.md': `${block('z();')}\n${block('x();')}`,
      'src/SUMMARY.md': '- [C](a.md)\n- [A](b.md)',
    });
    for (const step of ['before', 'after']) {
      const { examples, problems } = await project.load();
      expect(problems, step).toEqual([]);
      expect(examples.filter(({ source }) => source.includes('fn x')).map(({ id }) => id)).toEqual([
        'Book/C/5',
      ]);
      expect((await survey(project)).labels).toEqual({ 'Book/C/1': 'of A', 'Book/C/5': 'of A' });
      await sync(project);
    }
    expect(Object.keys(filesUnder(project, 'configs/books/Book'))).toEqual([
      'C/5.diff',
      'C/5.props',
      'C/defaults.props',
    ]);
  });

  test('into the rendered form, whose outline, lines and tags differ', async () => {
    const project = new Project({
      'book.toml': '[book]\ntitle = "Book"\n[rust]\nedition = "2021"',
      'src/some-part.md': '',
      'src/some-part/a.md': `${block('x();')}\n${block('x();')}`,
      'src/some-part/b.md': block('x();'),
      'configs/books/Book/some-part/defaults.props': '// reason: part',
    });
    await label(project);
    await sync(project);
    const code = `<pre class="playground"><code class="language-rust edition2021"><span class="boring">#![allow(unused)]\n</span><span class="boring">fn main() {\n</span>x();\n<span class="boring">}</span></code></pre>\n`;
    const link = (file: string, title: string) =>
      `<li class="chapter-item"><a href="${file}">${title}</a></li>`;
    project.write({
      'html/index.html': '<h1 class="menu-title">Book</h1>',
      'html/toc.html': `<ol class="chapter">${link('some-part.html', 'Some part')}<li><ol class="section">${link('some-part/b.html', 'B')}${link('some-part/a.html', 'A')}</ol></li></ol>`,
      'html/some-part.html': '<main></main>',
      'html/some-part/a.html': `<main>\n${code}${code}</main>`,
      'html/some-part/b.html': `<main>\n${code}</main>`,
    });
    const { examples, problems } = await project.load('html');
    expect(problems).toEqual([]);
    expect(examples.map(({ id, directives }) => [id, ...directives.map(({ text }) => text)])).toEqual([
      ['Book/Some part/B/2', 'reason: part', 'reason: Book/some-part/b/1'],
      ['Book/Some part/A/2', 'reason: part', 'reason: Book/some-part/a/1'],
      ['Book/Some part/A/6', 'reason: part', 'reason: Book/some-part/a/5'],
    ]);
  });
});

describe('twins', () => {
  test.each<[string, Chapters, Chapters, Record<string, string>, string[]]>([
    [
      "one takes the other's line",
      { A: ['t', 't'] },
      { A: ['new', 't', 't'] },
      { 'A/5': 'A/1', 'A/9': 'A/5' },
      [],
    ],
    [
      'with different tags trade places',
      { A: ['t', 't @no_run'] },
      { A: ['t @no_run', 't'] },
      { 'A/1': 'A/5', 'A/5': 'A/1' },
      [],
    ],
    [
      'with different tags lose the first',
      { A: ['t @edition2015', 't'] },
      { A: ['t'] },
      { 'A/1': 'A/5' },
      ['A/1 gone'],
    ],
    [
      'with different tags move together',
      { A: ['t', 't @no_run'] },
      { B: ['t @no_run', 't'] },
      { 'B/1': 'A/5', 'B/5': 'A/1' },
      [],
    ],
    ['the first is edited', { A: ['t', 't'] }, { A: ['t2', 't'] }, { 'A/5': 'A/5' }, ['A/1 gone']],
    [
      'the first is deleted',
      { A: ['t', 'x', 't'] },
      { A: ['x', 't'] },
      { 'A/1': 'A/5', 'A/5': 'A/9' },
      ['A/1 gone'],
    ],
    [
      'one of two in a row is deleted',
      { A: ['t', 't'] },
      { A: ['t'] },
      {},
      ['A/1 ambiguous', 'A/5 ambiguous'],
    ],
    [
      'a copy appears before',
      { A: ['x', 't'] },
      { A: ['t', 'y', 'x', 't'] },
      { 'A/9': 'A/1', 'A/13': 'A/5' },
      [],
    ],
    ['a copy appears in another chapter', { A: ['t'] }, { B: ['t'], A: ['x', 't'] }, { 'A/5': 'A/1' }, []],
    [
      "one's chapter is renamed",
      { A: ['t'], B: ['t'] },
      { B: ['t'], C: ['t'] },
      { 'B/1': 'B/1', 'C/1': 'A/1' },
      [],
    ],
    ["one's chapter is deleted", { A: ['t'], B: ['t'] }, { B: ['t'] }, { 'B/1': 'B/1' }, ['A/1 gone']],
    [
      'one chapter is renamed and one deleted',
      { A: ['t'], B: ['t'] },
      { C: ['t'] },
      {},
      ['A/1 ambiguous', 'B/1 ambiguous'],
    ],
    [
      'both chapters are renamed',
      { A: ['t', 'x'], B: ['t', 'y'] },
      { C: ['t', 'y'], D: ['t', 'x'] },
      { 'C/1': 'B/1', 'C/5': 'B/5', 'D/1': 'A/1', 'D/5': 'A/5' },
      [],
    ],
  ])('%s', async (_, before, after, moves, unmatchedProps) => {
    expect(await follow(before, after)).toEqual({ moves, unmatchedProps });
  });

  test.each<[Chapters, Chapters]>([
    [{ A: ['t', 't'] }, { A: ['t'] }],
    [{ A: ['t', 'x', 't'] }, { A: ['x', 't'] }],
    [{ A: ['t', 't'] }, { A: ['t2', 't'] }],
    [{ A: ['t @compile_fail', 't'] }, { A: ['t'] }],
    [
      { A: ['t'], B: ['t'] },
      { A: ['t2'], B: ['t'] },
    ],
  ])('a twin without props does not inherit those of one that is gone: %j', async (before, after) => {
    const { moves, unmatchedProps } = await follow(before, after, ['Book/A/1']);
    expect(moves).toEqual({});
    expect(unmatchedProps).toHaveLength(1);
  });

  test('in any shuffle, props stay on their code, or are reported', async () => {
    const example = fc.constantFrom('t', 't', 't @no_run', 'u', 'v', 'w');
    const chapters = fc.dictionary(
      fc.constantFrom('A', 'B', 'C'),
      fc.array(example, { minLength: 1, maxLength: 4 }),
      { minKeys: 1 },
    );
    await fc.assert(
      fc.asyncProperty(chapters, chapters, async (before, after) => {
        const project = new Project(bookOf(before));
        await label(project);
        const old = await survey(project);
        project.write(bookOf(after));
        for (const step of ['before sync', 'after sync']) {
          const { rows, labels, problems } = await survey(project);
          for (const row of rows.filter((row) => row.label)) {
            expect(old.rows.find(({ id }) => id === row.label)?.code, step).toBe(row.code);
          }
          expect(Object.keys(labels).length + problems.length, step).toBe(old.rows.length);
          await sync(project);
        }
      }),
      { numRuns: 30 },
    );
  });
});

test('an unanchored file does not displace the anchored props of the example that took its line', async () => {
  const project = new Project(bookOf({ A: ['x', 'y'] }));
  await label(project, ['Book/A/5']);
  project.write({ ...bookOf({ A: ['y'] }), 'configs/books/Book/A/1.props': '// reason: stale' });
  const before = filesUnder(project)['books/Book/A/1.props'];
  await sync(project, true);
  const { labels, problems } = await survey(project);
  expect(labels).toEqual({ 'Book/A/1': 'Book/A/5' });
  expect(problems).toMatchObject([{ severity: 'error', message: expect.stringContaining('conflicts') }]);
  expect(filesUnder(project)['books/Book/A/1.props']).toBe(before);
});
