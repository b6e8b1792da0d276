import { beforeAll, expect, test } from 'vitest';
import { mergeResults } from '../../src/results/merge.js';
import type { Results } from '../../src/results/schema.js';
import { block, mdBook, Project } from '../helpers/project.js';

const blocks = (count: number) =>
  Array.from({ length: count }, (_, n) => block(`assert_ne!(${n}, 3);`)).join('');
const project = new Project(mdBook({ A: blocks(5), B: block('1;') + block('2;') + block('1', 'ignore') }));
let shards: { name: string; results: Results }[];

beforeAll(async () => {
  await project.run('--out', 'whole');
  await Promise.all([1, 2, 3].map((index) => project.run('--shard', `${index}/3`, '--out', `shard${index}`)));
  shards = [1, 2, 3].map((index) => ({ name: `shard${index}`, results: project.results(`shard${index}`) }));
});

test('shards are even, and merge in any order into the reports of a single run', async () => {
  expect(shards.map(({ results }) => results.examples.length)).toEqual([3, 3, 2]);
  const { exitCode } = await project.run(
    'merge',
    'shard3',
    'shard1/results.json',
    'shard2',
    '--out',
    'merged',
  );
  expect(exitCode).toBe(1);
  expect(project.read('merged/bookrunner.txt')).toBe(project.read('whole/bookrunner.txt'));
  expect(project.read('merged/books/Book/A/1.rs')).toBe(project.read('whole/books/Book/A/1.rs'));
  const single = project.read('whole/results.json').replaceAll('whole', 'merged');
  expect(project.results('merged')).toEqual(JSON.parse(single));
});

test.each<[string, (third: Results) => Partial<Results>, string]>([
  ['a repeated shard', () => ({ shard: { index: 1, count: 3 } }), '`shard1` and `shard3` are both shard 1/3'],
  ['another split', () => ({ shard: { index: 3, count: 4 } }), '`shard3` split'],
  ['other examples', () => ({ selection: 'other' }), '`shard3` does not match'],
  [
    'another compiler',
    () => ({ tools: [{ name: 'rustc', version: 'old' }] }),
    '`shard3` have different versions',
  ],
  [
    'other flags',
    () => ({ invocation: { program: [], books: [], flags: ['--fail-uncoverable'] } }),
    '`shard3` were run with different flags',
  ],
  ['an interrupted shard', () => ({ partial: true }), '`shard3` is from an interrupted run'],
])('%s is refused by name', (_, change, message) => {
  const third = { name: 'shard3', results: { ...shards[2].results, ...change(shards[2].results) } };
  expect(() => mergeResults([shards[0], shards[1], third])).toThrow(message);
});

test('a missing shard, or a file that holds no results, is refused by name', async () => {
  expect(() => mergeResults([shards[1]])).toThrow('shard 1/3, 3/3');
  expect(await project.run('merge', 'book.toml')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining('`book.toml` is not valid JSON'),
  });
});

test('runs of different tools merge into a column each', () => {
  const other: Results = JSON.parse(project.read('whole/results.json').replaceAll('"rustc"', '"other"'));
  const { tools, examples } = mergeResults([...shards, { name: 'other', results: other }]);
  expect(tools.map(({ name }) => name)).toEqual(['rustc', 'other']);
  expect(examples.map(({ results }) => Object.keys(results))).toEqual(Array(8).fill(['rustc', 'other']));
});
