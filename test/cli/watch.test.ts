import { expect, test, vi } from 'vitest';
import { block, mdBook, Project } from '../helpers/project.js';

test('--watch names the change and the verdict of the edited example, until it is interrupted', async () => {
  const project = new Project(mdBook({ A: block('1', 'ignore') + block('2', 'ignore') }));
  const watching = project.run('--watch');
  let stdout = '';
  watching.stdout.on('data', (chunk) => (stdout += chunk));
  const idleAfter = (runs: number) =>
    vi.waitUntil(() => stdout.split('Watching for changes').length > runs, { timeout: 60_000 });
  try {
    await idleAfter(1);
    project.write({ 'src/a.md': `\n${block('1', 'ignore')}${block('let edited = 2;')}` });
    await idleAfter(2);
  } finally {
    watching.kill('SIGINT');
  }
  expect(stdout).toMatch(
    /Changed: src\/a\.md\n {2}passed {2}src\/a\.md:5\n[^]*Since the last run\n {2}passed {2}src\/a\.md:5\n\n/,
  );
  expect(project.results().examples[1].results.rustc.outcome).toBe('passed');
  expect((await watching).exitCode).toBe(130);
});
