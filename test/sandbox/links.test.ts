import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { guardingLinks } from '../../src/sandbox/links.js';
import { Project } from '../helpers/project.js';

test('the links and pipes that a job makes or changes are removed, and nothing else', async () => {
  const job = new Project({ 'deep/file': '' });
  for (const name of ['kept', 'changed']) symlinkSync('deep', job.path(name));
  await guardingLinks([job.folder], async () => {
    rmSync(job.path('changed'));
    for (const name of ['changed', 'deep/new']) symlinkSync('elsewhere', job.path(name));
    execFileSync('mkfifo', [job.path('pipe')]);
  });
  expect(readdirSync(job.folder).sort()).toEqual(['deep', 'kept']);
  expect(readdirSync(job.path('deep'))).toEqual(['file']);
});
