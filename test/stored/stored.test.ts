// The folders `1` and `history-1` hold what a user of format version 1 has stored. They must keep opening, so never
// regenerate them.
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readResults } from '../../src/index.js';
import { addToHistory } from '../../src/pipeline/output/history.js';
import { Project, ROOT } from '../helpers/project.js';

const project = new Project();
cpSync(`${ROOT}test/stored/1`, project.folder, { recursive: true });

test('results open whole', () => {
  expect(readResults(project.path('stored'))).toMatchObject(project.results('stored'));
});

test('the config opens, and anchored props follow their examples down the page', async () => {
  project.write({ 'notes.md': `A new first line.\n\n${project.read('notes.md')}` });
  const { stdout } = await project.run('--baseline', 'stored');
  expect(stdout).toContain('1 passed, 1 known failure, 1 failed');
  expect(project.results()).toMatchObject({ problems: [], changes: { entries: [], unchanged: 3 } });
});

test('a history opens, and its examples are found again', async () => {
  cpSync(`${ROOT}test/stored/history-1`, project.path('history'), { recursive: true });
  const { history, examples, problems } = addToHistory(readResults(project.path('stored')), {
    history: project.path('history'),
  });
  expect(problems).toEqual([]);
  expect(history).toMatchObject([{ label: 'stored', tools: [{ name: 'rustc', passed: 1, counted: 3 }] }, {}]);
  expect(
    examples.map(({ results }) => results.rustc.trend?.failsSince).filter((run) => run !== undefined),
  ).toEqual([0, 0]);
});

test('coverage files open', async () => {
  const files = ['stored/coverage/rustc_kanimap.json', '--profile', 'stored/coverage/rustc_kanicov.json'];
  const { stdout } = await project.run('cov', 'report', ...files);
  expect(stdout).toMatch(/0\| +```unreachable!/);
});
