import { execa, execaSync } from 'execa';
import { expect, test } from 'vitest';
import { block, CLI, mdBook, Project } from '../helpers/project.js';

// Permissions do not bind root, so the folders are mounted in a namespace of the test's own.
const canMount =
  execaSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', '/mnt'], { reject: false }).exitCode === 0;

function runWithMount(options: string, ...command: string[]) {
  const project = new Project({ ...mdBook({ A: block('').repeat(3) }), 'mounted/.keep': '' });
  const script = `mount -t tmpfs -o ${options} none mounted && exec "$@"`;
  return execa('unshare', ['-rm', 'sh', '-c', script, 'sh', ...command], {
    cwd: project.folder,
    env: project.env,
    reject: false,
  });
}

test.runIf(canMount)('a read-only output folder is refused before anything runs', async () => {
  const { exitCode, stderr } = await runWithMount('ro', process.execPath, CLI, '--out', 'mounted/reports');
  expect(exitCode).toBe(2);
  expect(stderr).toMatch(/^error: the reports cannot be written to `mounted\/reports`.*`--out`$/);
});

test.runIf(canMount).each([
  ['noexec', 'lets no program start'],
  ['ro', 'cannot be written'],
])('a temporary folder that is %s is one error with its remedy', async (options, fault) => {
  const { exitCode, stderr } = await runWithMount(options, 'env', 'TMPDIR=mounted', process.execPath, CLI);
  expect(exitCode).toBe(2);
  expect(stderr).toMatch(
    new RegExp(`^error: the temporary folder \`mounted\` ${fault}.*\`TMPDIR\` to another$`),
  );
});
