// The folder `1` holds what a user of format version 1 has stored. It must keep opening, so never regenerate it.
import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readResults } from '../../src/index.js';
import { Project, ROOT } from '../helpers/project.js';

const project = new Project();
cpSync(`${ROOT}test/stored/1`, project.folder, { recursive: true });

test('results open whole', () => {
  expect(readResults(project.path('stored'))).toMatchObject(project.results('stored'));
});

test('the config opens, and anchored props follow their examples down the page', async () => {
  project.write({ 'notes.md': `A new first line.\n\n${project.read('notes.md')}` });
  const { stdout } = await project.run('--baseline', 'stored');
  expect(stdout).toContain('2 passed (1 known failure), 1 failed');
  expect(project.results()).toMatchObject({ problems: [], changes: { entries: [], unchanged: 3 } });
});

test('coverage files open', async () => {
  const files = ['stored/coverage/rustc_kanimap.json', '--profile', 'stored/coverage/rustc_kanicov.json'];
  const { stdout } = await project.run('cov', 'report', ...files);
  expect(stdout).toMatch(/0\| +```unreachable!/);
});
