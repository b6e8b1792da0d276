import { readdirSync, rmSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { hasEnded, isRunning, recordedPid, recordPid } from '../helpers/processes.js';
import { block, mdBook, Project } from '../helpers/project.js';

/** A book whose second example runs for as long as the file `hold` exists. */
function stuckProject() {
  const project = new Project({ hold: '', 'tmp/.keep': '' });
  project.env.TMPDIR = project.path('tmp');
  const stuck = `${recordPid(project.path('pid'))}
    while std::path::Path::new("${project.path('hold')}").exists() { std::thread::sleep(std::time::Duration::from_millis(20)) }`;
  return project.write(mdBook({ Quick: block('1;'), Stuck: block(stuck) }));
}

test('Ctrl-C ends the jobs and keeps the finished results as partial; the next run goes on from there', async () => {
  const project = stuckProject();
  const running = project.run('--jobs', '1', '--no-batch');
  const pid = await recordedPid(project.path('pid'));
  running.kill('SIGINT');
  expect(await running).toMatchObject({ exitCode: 130, stdout: expect.stringContaining('partial') });
  expect(isRunning(pid)).toBe(false);
  expect(project.results()).toMatchObject({ partial: true, examples: [{ id: 'Book/Quick/1' }] });
  expect(readdirSync(project.path('tmp'))).toEqual(['.keep']);

  rmSync(project.path('hold'));
  expect(await project.run()).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('1 cached') });
  expect(project.results().partial).toBeUndefined();
});

test('after kill -9 the jobs end, and the previous report and the cache are whole', async () => {
  const project = stuckProject();
  await project.run('--filter', 'Quick');
  const previous = project.read('reports/results.json');
  const running = project.run();
  const pid = await recordedPid(project.path('pid'));
  running.kill('SIGKILL');
  await running;
  await hasEnded(pid);
  await vi.waitFor(() => expect(readdirSync(project.path('tmp'))).toEqual(['.keep']), 30_000);
  expect(project.read('reports/results.json')).toBe(previous);
  expect((await project.run('--filter', 'Quick')).stdout).toContain('1 cached');
});
