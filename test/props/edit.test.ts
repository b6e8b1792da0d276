import { mkdirSync, readFileSync, rmdirSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { unsetDirectives } from '../../src/props/edit/set.js';
import { PropsText } from '../../src/props/edit/text.js';
import { commit } from '../../src/props/edit/transaction.js';
import { Project } from '../helpers/project.js';
import { bookOf, edit, filesUnder, label, set, survey, sync, TOOLS, withoutAnchor } from './helpers.js';

const FILE = 'configs/books/Book/A/1.props';
const projectWith = (props: string | Uint8Array) =>
  new Project({ ...bookOf({ A: ['x', 'y @no_run'] }), [FILE]: props });
const unset = (project: Project, ...names: string[]) =>
  edit(project, (editor, { props }) => unsetDirectives(editor, props.placementOf({ id: 'Book/A/1' }), names));

describe('set', () => {
  test('replaces lines of the same kind and tool, and keeps the rest with their line ends', async () => {
    const project = projectWith(
      '//  A note. \r\n// kani-check-fail\r\n\r\n// kani-flags: --a\r\n//timeout: 5',
    );
    await set(
      project,
      'Book/A/1',
      'kani-verify-fail',
      '// kani-flags: --b',
      'kani-flags: --c',
      'reason: why',
    );
    expect(withoutAnchor(project.read(FILE))).toBe(
      '//  A note. \r\n// kani-verify-fail\r\n\r\n// kani-flags: --b\r\n//timeout: 5\r\n// kani-flags: --c\r\n// reason: why\r\n',
    );
    expect(project.read(FILE)).toMatch(/\/\/ example: [0-9a-f]{12}\r\n\/\/ context: .*\r\n$/);
  });

  test('takes effect although a later line had decided', async () => {
    const project = projectWith('// kani-check-fail\n// ignore\n');
    await set(project, 'Book/A/1', 'kani-verify-fail');
    expect(withoutAnchor(project.read(FILE))).toBe('// ignore\n// kani-verify-fail\n');
  });

  test('keeps UTF-16', async () => {
    const project = projectWith(Buffer.from('\uFEFF// Größe\n', 'utf16le').swap16());
    await set(project, 'Book/A/1', 'ignore');
    expect(withoutAnchor(readFileSync(project.path(FILE)).swap16().toString('utf16le'))).toBe(
      '\uFEFF// Größe\n// ignore\n',
    );
  });

  test.each([
    ['Book/A/1', ['verfy-fail'], 'did you mean `verify-fail`'],
    ['Book/A/1', ['it is broken'], 'not a directive'],
    ['Book/A/1', ['miri-ignore'], 'no tool is named'],
    ['Book/A/1', ['reason: a\n// ignore'], 'one line'],
    ['Book/A/1', ['example: 0123456789ab'], 'is the anchor'],
    ['Book/A/1', ['check-fail', 'codegen-fail'], 'conflicts'],
    ['Book/A/1', ['kani-check-fail'], '`kani-expect: check-fail`'],
    ['Book/A/5', ['verify-fail'], 'no_run'],
    ['Book/A', ['ignore'], 'matches 2 examples'],
  ])('refuses %s %j and writes nothing', async (id, directives, message) => {
    const project = projectWith('// verify-fail\n');
    await expect(set(project, id, ...directives)).rejects.toThrow(message);
    expect(filesUnder(project)).toEqual({ 'books/Book/A/1.props': '// verify-fail\n' });
  });

  test('does not overwrite a file that it cannot read', async () => {
    const project = projectWith(Buffer.from('// Gr\xf6\xdfe', 'latin1'));
    await expect(set(project, 'Book/A/1', 'ignore')).rejects.toThrow('would be lost');
    expect(filesUnder(project)).toEqual({ 'books/Book/A/1.props': '// Gr\xf6\xdfe' });
  });

  test("sends on the props that still lie at its example's path", async () => {
    const project = new Project(bookOf({ A: ['x', 'y'] }));
    await label(project);
    project.write(bookOf({ A: ['new', 'x'] }));
    await set(project, 'Book/A/1', 'reason: new');
    expect((await survey(project)).labels).toEqual({ 'Book/A/1': 'new', 'Book/A/5': 'Book/A/1' });
    expect(project.read('configs/books/Book/A/5.aside.props')).toContain('reason: Book/A/5');
  });

  test('uses a folder that exists in another letter case', async () => {
    const project = new Project({
      ...bookOf({ A: ['x', 'y'] }),
      'configs/books/book/a/5.props': '// ignore',
    });
    await set(project, 'Book/A/1', 'ignore');
    expect(Object.keys(filesUnder(project))).toEqual(['books/book/a/1.props', 'books/book/a/5.props']);
  });
});

describe('unset', () => {
  test('removes lines by name, also a misspelt one, and keeps comments', async () => {
    const project = projectWith('// A note.\n// kani-flags: --a\n// verfy-fail\n// ignore\n');
    await unset(project, 'kani-flags', 'verfy-fail');
    expect(withoutAnchor(project.read(FILE))).toBe('// A note.\n// ignore\n');
    await expect(unset(project, 'ignor')).rejects.toThrow('did you mean `ignore`');
  });

  test('deletes a file with nothing left to say, unless it anchors a .diff', async () => {
    const project = projectWith('// ignore\n');
    await unset(project);
    expect(filesUnder(project)).toEqual({});
    project.write({ [FILE]: '// ignore\n', 'configs/books/Book/A/1.diff': '- 1' });
    await unset(project, 'ignore');
    expect(project.read(FILE)).toMatch(/^\/\/ example:/);
  });
});

describe('sync', () => {
  test('lets files trade places, with a .diff on only one', async () => {
    const project = new Project({ ...bookOf({ A: ['x', 'y'] }), 'configs/books/Book/A/1.diff': '+ 1 z' });
    await label(project);
    project.write(bookOf({ A: ['y', 'x'] }));
    await sync(project);
    const files = Object.entries(filesUnder(project, 'configs/books/Book/A'));
    expect(files.map(([name, text]) => [name, withoutAnchor(text)])).toEqual([
      ['1.props', '// reason: Book/A/5\n'],
      ['5.diff', '+ 1 z'],
      ['5.props', '// reason: Book/A/1\n'],
    ]);
    expect(await sync(project)).toEqual([]);
  });

  test('sets aside an orphan that is in the way, and brings it back with its example', async () => {
    const project = new Project(bookOf({ A: ['x', 'y'] }));
    await label(project);
    const original = filesUnder(project);
    project.write(bookOf({ A: ['y'] }));
    await sync(project);
    expect(Object.keys(filesUnder(project, 'configs/books/Book/A'))).toEqual(['1.aside.props', '1.props']);
    project.write(bookOf({ A: ['x', 'y'] }));
    await sync(project);
    expect(filesUnder(project)).toEqual(original);
  });

  test('does not anchor a file whose anchor may be misspelt', async () => {
    expect(await sync(projectWith('// ignore\n// exmaple: 0123456789ab\n'))).toEqual([]);
  });

  test('prunes orphans, and not props that may still have an example', async () => {
    const project = new Project(bookOf({ A: ['t', 't'], B: ['x'] }));
    await label(project);
    project.write({ ...bookOf({ A: ['t'] }), 'configs/books/Book/A/99.diff': '- 1' });
    await sync(project, true);
    expect(Object.keys(filesUnder(project))).toEqual(['books/Book/A/1.props', 'books/Book/A/5.props']);
  });
});

describe('writing', () => {
  test('changes nothing if any file cannot be written', () => {
    const project = projectWith('// old');
    const changes = new Map(
      [FILE, `${FILE}/2.props`].map((name) => [project.path(name), Buffer.from('// new')]),
    );
    expect(() => commit(project.path('configs'), changes)).toThrow();
    expect(filesUnder(project)).toEqual({ 'books/Book/A/1.props': '// old' });
  });

  test('that was cut short is completed by the next reader', async () => {
    const project = projectWith('// reason: old');
    const blocked = 'configs/books/Book/A/5.props';
    mkdirSync(project.path(blocked));
    const changes = new Map(
      [FILE, blocked].map((name) => [project.path(name), Buffer.from('// reason: new')]),
    );
    expect(() => commit(project.path('configs'), changes)).toThrow();
    rmdirSync(project.path(blocked));
    expect((await survey(project)).labels).toEqual({ 'Book/A/1': 'new', 'Book/A/5': 'new' });
    expect(Object.keys(filesUnder(project))).toHaveLength(2);
  });

  test('is not completed from a journal that names files other than props', async () => {
    const journal = JSON.stringify({ write: [], remove: ['../book.toml'] });
    const project = projectWith('').write({ 'configs/.bookrunner-pending/journal.json': journal });
    await expect(project.load()).rejects.toThrow('unfinished change');
    expect(project.read('book.toml')).toContain('Book');
  });

  test('a line and removing it leaves any file as it was', () => {
    const text = fc.string({ unit: fc.constantFrom('// ', 'a', 'é', ' ', '\n', '\r\n', '\r', 'timeout: 1') });
    fc.assert(
      fc.property(text, fc.constantFrom('utf8', 'utf16le'), (content, encoding) => {
        const bytes = Buffer.from(`\uFEFF${content}\r\n`, encoding);
        const props = new PropsText(bytes, TOOLS);
        props.add('kani-ignore');
        expect(props.remove(({ setting }) => setting?.kind === 'ignore')).toBe(true);
        expect(props.toBytes()).toEqual(bytes);
      }),
    );
  });
});
