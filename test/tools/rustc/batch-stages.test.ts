import { expect, test } from 'vitest';
import { block, mdBook, Project } from '../../helpers/project.js';

const plain = (tags?: string) => [1, 2, 3].map((n) => block(`let _x = ${n};`, tags)).join('');

test('jobs that stop at check get no codegen from a batch', async () => {
  const project = new Project({
    ...mdBook({ A: plain() }),
    'bookrunner.toml': '[tools.checker]\nextends = "rustc"\nscope = "check"',
  });
  const run = await project.run('--tool', 'checker', '--jobs', '1');
  expect(run.stdout).toContain('3 passed, 0 failed');
});

test('rustc finds a link error even beside no_run examples, which it does not link', async () => {
  const project = new Project({
    ...mdBook({ A: plain('no_run') + block('extern "C" { fn nowhere(); }\nunsafe { nowhere() }') }),
    'bookrunner.toml': '[tools.lax]\nscope = "codegen"\ncodegen = ["true", "{source}"]',
  });
  await project.run('--tool', 'lax', '--jobs', '1');
  const outcomes = project.results().examples.map(({ results }) => results.lax.outcome);
  expect(outcomes).toEqual(['passed', 'passed', 'passed', 'failed']);
});
