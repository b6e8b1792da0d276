import { expect, test } from 'vitest';
import { Project, ROOT } from './helpers/project.js';

test('the tour passes with its props, without a problem', async () => {
  const project = new Project();
  const run = await project.run('tour', '--config', `${ROOT}bookrunner.toml`, '--configs', `${ROOT}configs`);
  expect(run.exitCode, run.all).toBe(0);
  const { problems, examples } = project.results();
  expect(problems).toEqual([]);
  expect(examples.find(({ id }) => id === 'Tour/Props/13')?.results.rustc).toMatchObject({
    known: true,
    cause: { kind: 'overflow' },
  });
});
