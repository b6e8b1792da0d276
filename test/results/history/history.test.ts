import { readdirSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { addToHistory, prepareHistory } from '../../../src/pipeline/output/history.js';
import { recordOf } from '../../../src/results/history/record.js';
import { withHistory } from '../../../src/results/history/trends.js';
import type { Results } from '../../../src/results/schema.js';
import { block, mdBook, Project } from '../../helpers/project.js';
import { failed, ignored, passed, resultsOf } from '../../helpers/results.js';

const RESULTS = { p: passed(), f: failed('check'), i: ignored() };

/** `a=p b=f` is a run in which the code `a` passes and `b` fails. A capital is the code of another book. */
function runOf(text: string, more = {}) {
  const examples = text.split(' ').map(([fingerprint, , mark]) => ({
    fingerprint,
    book: fingerprint < 'a' ? 'Other' : 'Book',
    results: { rustc: RESULTS[mark as 'p'] },
  }));
  const books = [...new Set(examples.map(({ book }) => book))].map((name) => ({ name, source: 'markdown' }));
  return resultsOf(examples, { books, ...more });
}

function historyOf(...runs: string[]) {
  const project = new Project();
  let count = 0;
  const add = (results: Results) =>
    addToHistory(results, { history: project.folder, label: `run ${count++}` });
  return { project, add, last: runs.map((text) => add(runOf(text))).at(-1)! };
}

const curveOf = ({ history }: Results) =>
  history?.map(({ tools: [tool] }) => tool && `${tool.passed}/${tool.counted}`);

test('an example is followed as it moves, and shows since when it fails', () => {
  const { last } = historyOf(
    'a=p b=f c=p d=p',
    'b=f a=f c=f d=p',
    'e=f c=p b=i a=f d=p',
    'a=f b=f c=p d=p e=f',
  );
  expect(last.history?.map(({ label }) => label)).toEqual(['run 0', 'run 1', 'run 2', 'run 3']);
  expect(curveOf(last)).toEqual(['3/4', '1/4', '2/4', '2/5']);
  expect(last.examples.map(({ results }) => results.rustc.trend)).toEqual([
    { failsSince: 1, passedBefore: true, recent: [true, false, false, false] },
    { failsSince: 0, recent: [false, false, false] },
    { recent: [true, false, true, true] },
    undefined,
    { failsSince: 2, recent: [false, false] },
  ]);
});

test('a long history keeps the start of a failure, and only the latest outcomes', () => {
  const records = ['a=p b=f', ...Array(39).fill('a=f b=p')].map((text) => recordOf(runOf(text), new Date()));
  expect(withHistory(runOf('a=f b=p'), records).examples.map(({ results }) => results.rustc.trend)).toEqual([
    { failsSince: 1, passedBefore: true, recent: Array(30).fill(false) },
    undefined,
  ]);
});

test.each([{ filtered: true }, { partial: true }, { shard: { index: 1, count: 2 } }])(
  'a run with %j shows the history, and is not added to it',
  (more) => {
    const { project, add } = historyOf('a=p b=f');
    const results = add(runOf('b=p', more));
    expect(curveOf(results)).toEqual(['1/2']);
    expect(results.examples[0].results.rustc.trend?.failsSince).toBeUndefined();
    expect(results.problems).toMatchObject([{ severity: 'warning', code: 'unrecorded-run' }]);
    expect(readdirSync(project.folder)).toHaveLength(1);
  },
);

test('a run that leaves a book out does not bend the curve, and a new book does not end it', () => {
  const { add, last } = historyOf('a=p', 'a=p A=f', 'a=f', 'a=p A=f');
  expect(curveOf(last)).toEqual(['1/1', '1/2', undefined, '1/2']);
  expect(curveOf(add(runOf('a=p')))).toEqual(['1/1', '1/1', '0/1', '1/1', '1/1']);
});

test('a damaged record is skipped with a warning that names it', () => {
  const { project, add } = historyOf('a=p');
  const whole = project.read(readdirSync(project.folder)[0]);
  const files = {
    'a.json': whole.slice(0, 50),
    'b.json': whole.replace('"p"', '"pp"'),
    'c.json': 'null',
    'd.json': '{"historyVersion":2}',
  };
  project.write({ ...files, 'README.md': 'Not a record.' });
  const results = add(runOf('a=f'));
  expect(curveOf(results)).toEqual(['1/1', '0/1']);
  expect(results.problems).toMatchObject(
    Object.keys(files).map((name) => ({
      severity: 'warning',
      code: 'damaged-history',
      file: expect.stringContaining(name),
    })),
  );
  expect(results.problems[3].message).toContain('newer bookrunner');
});

test('this run comes last, also after a record from a clock that was ahead', () => {
  const { project, add } = historyOf();
  project.write({ 'ahead.json': JSON.stringify(recordOf(runOf('a=p'), new Date('2999-01-01'), 'ahead')) });
  add(runOf('a=p'));
  expect(add(runOf('a=p')).history?.map(({ label }) => label)).toEqual(['ahead', 'run 0', 'run 1']);
});

test('500 records of 1,300 examples under three tools fill less than 10 MB of 4 KiB blocks', () => {
  const { project, add } = historyOf();
  add(
    resultsOf(Array.from({ length: 1300 }, () => ({ results: { a: passed(), b: passed(), c: RESULTS.f } }))),
  );
  const { size } = statSync(project.path(readdirSync(project.folder)[0]));
  expect(500 * Math.ceil(size / 4096) * 4096).toBeLessThan(10e6);
});

test('a history that cannot be used is refused', () => {
  const project = new Project({ file: '' });
  const out = project.path('reports');
  expect(() => prepareHistory({ history: project.path('file') }, out)).toThrow('needs a folder to write to');
  expect(() => prepareHistory({ history: out }, out)).toThrow('a folder of its own');
  expect(() => prepareHistory({ label: 'a' }, out)).toThrow('give `--history DIR` too');
});

test('run and merge add to the same history, and merge alone keeps it', async () => {
  const project = new Project(mdBook({ A: block('1;') }));
  const labelsIn = (out: string) => project.results(out).history?.map(({ label }) => label);
  await project.run('--history', 'runs', '--label', 'first');
  await project.run('merge', 'reports', '--history', 'runs', '--label', 'second', '--out', 'merged');
  await project.run('merge', 'merged', '--out', 'again');
  expect(['reports', 'merged', 'again'].map(labelsIn)).toEqual([
    ['first'],
    ['first', 'second'],
    ['first', 'second'],
  ]);
  expect(project.read('again/badge.svg')).toContain('rustc 100%');
});
