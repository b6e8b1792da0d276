import { expect, test } from 'vitest';
import { Project } from '../helpers/project.js';

const project = new Project();

/** The help of a command and of every command below it. */
async function helpPages(command: string[]): Promise<[string, string][]> {
  const { stdout } = await project.run(...command, '--help');
  const listed = stdout.split('Commands:')[1]?.split('\n\n')[0] ?? '';
  const names = [...listed.matchAll(/^ {2}(\w+)/gm)]
    .map(([, name]) => name)
    .filter((name) => name !== 'help');
  const below = await Promise.all(names.map((name) => helpPages([...command, name])));
  return [[command.join(' '), stdout], ...below.flat()];
}

test("every command's help has an example of that command", async () => {
  const pages = await helpPages([]);
  expect(pages.map(([command]) => command)).toEqual(expect.arrayContaining(['run', 'list', 'show', 'merge']));
  for (const [command, help] of pages)
    expect(help).toMatch(new RegExp(`Examples?:\n  bookrunner ${command}`));
});

test('every flag of `run` stands under a purpose', async () => {
  const { stdout } = await project.run('run', '--help');
  expect(stdout).toMatch(/^Crates:\n {2}--manifest-path/m);
  expect(stdout).toMatch(/^Options:\n {2}-h, --help.*\n\n/m);
});
