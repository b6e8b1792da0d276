import { describe, expect, test } from 'vitest';
import type { Stage } from '../../../src/model/stage.js';
import { changeLines } from '../../../src/report/wording/changes.js';
import { renderChangesMarkdown } from '../../../src/report/github/changes.js';
import { changesSince } from '../../../src/results/compare/changes.js';
import { type Results, resultsSchema } from '../../../src/results/schema.js';
import { Project } from '../../helpers/project.js';
import { bookOf } from '../../props/helpers.js';

/** Each row is `id code state`. A state is `pass`, `ignored`, or `fail`, `known` or `outdated` with `:stage`. */
function resultsOf(rows: string[], more: Partial<Results> = {}, tool = 'rustc'): Results {
  const examples = rows.map((row) => {
    const [id = '', code, state = ''] = row.split(' ');
    const [word, stage] = state.split(':') as [string, Stage?];
    const [book, file, line] = id.split('/');
    const result = {
      outcome: word === 'ignored' ? word : word === 'pass' || word === 'known' ? 'passed' : 'failed',
      known: word === 'known' || undefined,
      stages: stage ? [{ stage, expected: 'success', status: 'failure' }] : [],
      cause:
        word === 'outdated' ? { kind: 'unexpected-success', key: 'known-failure', message: '' } : undefined,
    };
    return {
      id,
      book,
      file,
      line: Number(line),
      fingerprint: code === '?' ? undefined : code,
      results: { [tool]: result },
    };
  });
  const books = [...new Set(examples.map(({ book }) => book))].map((name) => ({ name, source: 'markdown' }));
  return resultsSchema.parse({
    formatVersion: 1,
    tools: [{ name: tool, version: '1' }],
    books,
    problems: [],
    examples,
    ...more,
  });
}

const diff = (older: Results, newer: Results) => changesSince({ name: 'old.json', results: older }, newer);
const summary = (older: Results, newer: Results) =>
  diff(older, newer).entries.map(({ kind, id, regression }) => `${kind} ${id}${regression ? '!' : ''}`);

test.each([
  ['pass', 'fail:check', 'newly-failing B/a/9!'],
  ['ignored', 'fail:check', 'newly-failing B/a/9!'],
  ['known:verify', 'fail:check', 'newly-failing B/a/9!'],
  ['fail:check', 'pass', 'newly-passing B/a/9'],
  ['known:check', 'pass', 'newly-passing B/a/9'],
  ['fail:check', 'known:check', 'newly-known B/a/9'],
  ['known:check', 'outdated:check', 'outdated-props B/a/9'],
  ['pass', 'ignored', 'newly-ignored B/a/9'],
  ['fail:verify', 'fail:check', 'changed-stage B/a/9!'],
  ['fail:check', 'fail:verify', 'changed-stage B/a/9'],
  ['fail:check', 'fail:check', ''],
  ['outdated:check', 'outdated:check', ''],
])('an example that moves and goes from %s to %s', (before, after, change) => {
  expect(summary(resultsOf([`B/a/1 x ${before}`]), resultsOf([`B/a/9 x ${after}`])).join()).toBe(change);
});

describe('matching', () => {
  test('other code on the same line is added, and the old removed', () => {
    expect(
      summary(resultsOf(['B/a/1 x fail:check']), resultsOf(['B/a/1 y fail:check', 'B/a/5 z pass'])),
    ).toEqual(['added B/a/1!', 'added B/a/5', 'removed B/a/1']);
  });

  test('twins keep their order and their chapter, and a book may change its title', () => {
    const older = resultsOf(['B/a/1 t pass', 'B/a/5 t fail:check', 'B/b/1 t fail:verify', 'C/a/1 t ignored']);
    const newer = resultsOf(['B/c/1 t fail:verify', 'B/a/5 t pass', 'B/a/9 t fail:check', 'D/a/1 t ignored']);
    expect(diff(older, newer)).toMatchObject({ entries: [], unchanged: 4, notes: [] });
  });

  test('a new copy of a failing example is a new failure', () => {
    const older = resultsOf(['B/a/1 t fail:check']);
    expect(summary(older, resultsOf(['B/a/1 t fail:check', 'B/a/5 t fail:check']))).toEqual(['added B/a/5!']);
  });

  test('results with only the fixed fields are matched by id', () => {
    const [older, newer] = [resultsOf(['B/a/1 ? pass']), resultsOf(['B/a/1 x fail:check'])];
    expect(summary(older, newer)).toEqual(['newly-failing B/a/1!']);
    expect(diff(older, newer).notes.join()).toContain('matched by id');
  });
});

describe('runs that differ in extent', () => {
  const whole = resultsOf(['B/a/1 t pass', 'B/a/5 t fail:check', 'B/a/9 x pass']);

  test.each([{ filtered: true }, { partial: true }, { shard: { index: 2, count: 3 } }])(
    '%j removes nothing',
    (gap) => {
      const part = resultsOf(['B/a/5 t fail:check'], gap);
      expect(diff(whole, part)).toMatchObject({ entries: [], unchanged: 1, notes: [expect.any(String)] });
      expect(summary(part, whole)).toEqual(['added B/a/1', 'added B/a/9']);
    },
  );

  test('a book that was not run is not removed', () => {
    expect(diff(resultsOf(['B/a/1 x pass', 'C/a/1 y pass']), resultsOf(['B/a/1 x pass']))).toMatchObject({
      entries: [],
      notes: ['Only in the baseline: C.'],
    });
  });

  test('two single tools are compared with each other, and several by name', () => {
    const [rustc, kani] = [resultsOf(['B/a/1 x pass']), resultsOf(['B/a/1 x fail:verify'], {}, 'kani')];
    expect(summary(rustc, kani)).toEqual(['newly-failing B/a/1!']);
    const results = { ...rustc.examples[0]!.results, ...kani.examples[0]!.results };
    const both = {
      ...rustc,
      tools: [...rustc.tools, ...kani.tools],
      examples: [{ ...rustc.examples[0]!, results }],
    };
    expect(diff(rustc, both)).toMatchObject({
      entries: [{ kind: 'added', tool: 'kani', regression: true }],
      unchanged: 1,
    });
    expect(diff(both, kani)).toMatchObject({ entries: [], notes: ['Only in the baseline: rustc.'] });
  });
});

test("a book's text becomes neither markup nor a terminal's escape, and a comment stays within GitHub's limit", () => {
  const rows = Array.from({ length: 3000 }, (_, index) => `B/<b>|\`@x\u001b/${index} c${index} fail:check`);
  const changes = diff(resultsOf([]), resultsOf(rows));
  const markdown = renderChangesMarkdown(changes);
  expect(markdown).toContain('| ❌ `` B/<b>\\|`@x\\u{1b}/0 `` | `rustc` | failed at check |');
  expect(markdown).toMatch(/And \d+ more/);
  expect(markdown.length).toBeLessThan(65_536);
  expect(changeLines(changes).join()).not.toContain('\u001b');
});

test('run --baseline exits 1 only for what got worse, and reports the changes first', async () => {
  const project = new Project(bookOf({ A: ['old_failure();', 'let x = 1;'] }));
  expect((await project.run('--out', 'old')).exitCode).toBe(1);
  project.write(bookOf({ A: ['let y = 2;', 'old_failure();', 'let x = 1;'] }));
  const same = await project.run('--baseline', 'old');
  expect(same.exitCode, same.all).toBe(0);
  expect(same.stdout).toMatch(/^Changes since old: 0 regressions, 1 other change, 2 unchanged/);
  expect(project.read('reports/bookrunner.txt')).toMatch(/^# of tests: 3\t✔️ 2\t❌ 1\nChanges since old/);

  project.write({ 'configs/books/Book/A/9.diff': '+ 1 new_failure();' });
  expect((await project.run('--baseline', 'reports/results.json')).exitCode).toBe(1);
  const listed = await project.run('diff', 'old', 'reports', '--format', 'json');
  expect(listed.exitCode).toBe(1);
  expect(JSON.parse(listed.stdout).entries[0]).toMatchObject({
    kind: 'newly-failing',
    id: 'Book/A/9',
    oldId: 'Book/A/5',
  });

  const withError = { ...project.results('old'), problems: [{ severity: 'error', file: 'a', message: 'b' }] };
  project.write({ 'broken.json': JSON.stringify(withError) });
  expect((await project.run('merge', 'broken.json', '--baseline', 'broken.json')).exitCode).toBe(1);
  expect((await project.run('merge', 'old', '--baseline', 'old')).exitCode).toBe(0);
});
