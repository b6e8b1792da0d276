// A build of commit 83a9052 wrote the props, results, coverage and history in the folder of that name. They must keep
// opening, so never regenerate them.
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readResults } from '../../src/index.js';
import { Project, ROOT } from '../helpers/project.js';

const project = new Project();
cpSync(`${ROOT}test/stored/83a9052`, project.folder, { recursive: true });

test('results open whole, with their history and changes', () => {
  const stored = project.results('stored');
  expect(stored).toMatchObject({ history: [{}, {}], changes: { unchanged: 8 } });
  expect(readResults(project.path('stored'))).toMatchObject(stored);
});

test('the config, props and history still apply after the examples have moved', async () => {
  project.write({ 'book/src/basics.md': `One\nmore\nparagraph.\n\n${project.read('book/src/basics.md')}` });
  const { stdout } = await project.run('--baseline', 'stored', '--history', 'history');
  expect(stdout).toContain('4 passed, 1 known failure, 1 failed, 1 ignored');

  const { problems, changes, history, examples } = project.results();
  expect(problems).toMatchObject([{ code: 'unlisted-chapter', file: 'book/src/unlisted.md' }]);
  expect(changes).toMatchObject({ entries: [], unchanged: 7 });
  expect(history?.slice(0, 2).map(({ label }) => label)).toEqual(['first', 'second']);
  // The first twin now stands on line 23, where the props of the second were written.
  const failing = examples.filter(({ results }) => results.rustc.trend?.failsSince !== undefined);
  expect(
    failing.map(({ line, results: { rustc } }) => [line, rustc.outcome, rustc.trend?.failsSince]),
  ).toEqual([
    [23, 'failed', 0],
    [27, 'passed', 0],
  ]);
});

test('coverage files open', async () => {
  const files = ['stored/coverage/rustc_kanimap.json', '--profile', 'stored/coverage/rustc_kanicov.json'];
  const { stdout } = await project.run('cov', 'report', ...files);
  expect(stdout).toMatch(/0\| +```unreachable!/);
});
