import { cpSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { splitWords } from '../../src/support/shell-words.js';
import { block, mdBook, Project } from '../helpers/project.js';
import { bookOf, filesUnder, label, survey, sync } from '../props/helpers.js';

const WORDS = 'apple brook cloud dune ember fjord grove heath inlet jetty'.split(' ');

/** Thirty examples that resemble each other, as those of a real book do. */
const codeOf = (chapter: number, index: number) =>
  `let ${WORDS[index]} = vec![${chapter}, ${index}];\nlet total${chapter}: u32 = ${WORDS[index]}.iter().sum();\nassert_eq!(total${chapter}, ${chapter + index});`;
const chapterOf = (codes: string[]) => codes.map((code) => block(code)).join('\n');

test('30 props survive inserted text, reordered blocks, a renamed chapter and two edits', async () => {
  const [one = [], two = [], three = []] = [1, 2, 3].map((chapter) =>
    WORDS.map((_, index) => codeOf(chapter, index)),
  );
  one[7] = one[6]!;
  three[0] = two[0]!;
  const original = new Project(mdBook({ One: chapterOf(one), Two: chapterOf(two), Three: chapterOf(three) }));
  await label(original);
  const old = (await survey(original)).rows;
  expect(Object.keys(filesUnder(original))).toHaveLength(30);

  const project = new Project();
  cpSync(original.folder, project.folder, { recursive: true });
  const edit = (codes: string[], at: number) =>
    codes.with(at, codes[at]!.replace('.sum()', '.copied().sum()'));
  project.write(
    mdBook({
      // Exactly the height of a block, so that each example lands on the line of the next.
      One: `Text.\n\nMore text.\n\nYet more.\n\n${chapterOf(edit(one, 2))}`,
      Two: chapterOf(edit(two, 4).toReversed()),
      Renamed: chapterOf(three),
    }),
  );
  const expected = [
    ...old.slice(0, 10).map(({ id }, index) => (index === 2 ? '' : id)),
    ...old
      .slice(10, 20)
      .map(({ id }, index) => (index === 4 ? '' : id))
      .reverse(),
    ...old.slice(20).map(({ id }) => id),
  ];
  const labels = async () => (await survey(project)).rows.map((row) => row.label);
  expect(await labels()).toEqual(expected);

  const files = filesUnder(project);
  const check = await project.run('props', 'check');
  expect(check.exitCode).toBe(1);
  expect(check.stdout).toContain('28 moved, 2 not applied');
  expect(check.stdout).toMatch(/One\/13\.props:1: warning: .*orphaned.*probably now `Book\/One\/19`/);
  expect(check.stdout).toMatch(/Two\/25\.props:1: warning: .*orphaned.*probably now `Book\/Two\/31`/);
  expect((await project.run('props', 'sync', '--prune', '--dry-run')).stdout).toContain(
    '30 files would change',
  );
  expect(filesUnder(project)).toEqual(files);

  const synced = await project.run('props', 'sync');
  expect(synced.exitCode, synced.all).toBe(0);
  expect(await labels()).toEqual(expected);
  expect(Object.keys(filesUnder(project))).toHaveLength(30);
  for (const { id, label } of (await survey(project)).rows.filter((row) => row.label)) {
    expect(project.read(`configs/books/${id}.props`)).toContain(`reason: ${label}\n`);
  }

  const proposals = synced.stdout.match(/(?<=^ {2}bookrunner ).*/gm) ?? [];
  expect(proposals).toHaveLength(2);
  for (const command of proposals) expect((await project.run(...splitWords(command)!)).exitCode).toBe(0);
  expect(await labels()).toEqual(expected.with(2, 'Book/One/13').with(15, 'Book/Two/25'));
  expect((await project.run('props', 'check')).exitCode).toBe(0);
});

test('sync does not prune while a chapter cannot be read', async () => {
  const project = new Project(bookOf({ A: ['x'], B: ['y'] }));
  await label(project);
  await sync(project);
  rmSync(project.path('src/b.md'));
  const run = await project.run('props', 'sync', '--prune');
  expect(run.exitCode).toBe(2);
  expect(run.stderr).toContain('b.md');
  expect(Object.keys(filesUnder(project))).toHaveLength(2);
});
