import { stripVTControlCharacters } from 'node:util';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { shellCommand } from '../../src/support/shell-words.js';
import { findProgram } from '../../src/support/find-program.js';
import { picky, projectOf } from '../helpers/picky-tool.js';
import { block, CLI, type Project } from '../helpers/project.js';
import { filesUnder, withoutAnchor } from '../props/helpers.js';

/** Runs the review in a pseudo-terminal, and types each answer once its prompt has appeared. */
async function review(project: Project, ...dialogue: [prompt: string, keys: string][]) {
  const command = `stty cols 120 rows 40; ${shellCommand([process.execPath, CLI, 'props', 'review'])}`;
  const child = execa('script', ['-qec', command, '/dev/null'], {
    cwd: project.folder,
    env: project.env,
    reject: false,
  });
  let unread = '';
  child.stdout.on('data', (data) => (unread += data));
  for (const [prompt, keys] of dialogue) {
    await expect
      .poll(() => stripVTControlCharacters(unread), { timeout: 60_000 })
      .toMatch(new RegExp(prompt, 's'));
    unread = '';
    child.stdin.write(keys);
  }
  const { exitCode } = await child;
  const files = Object.entries(filesUnder(project, 'configs/books/Book/One'));
  return { exitCode, props: Object.fromEntries(files.map(([name, text]) => [name, withoutAnchor(text)])) };
}

const hasScript = process.platform === 'linux' && findProgram('script') !== undefined;

test.runIf(hasScript)(
  'a review names, links, blesses, ignores and skips, and quitting keeps that',
  async () => {
    const blocks = ['1 << 2;', '3 << 4;', '1 % 2;', '1 ^ 2;', '1 + 2;'].map((code) => block(code));
    const project = projectOf(blocks, `[tools.mine]\nscope = "parse"\ncheck = ${picky('<<|%|\\^')}`);
    project.write({ 'configs/books/Book/One/17.props': '// mine-check-fail\n// mine-gap: sums\n' });
    await project.run('--tool', 'mine', '--reduce');

    const first = await review(
      project,
      ['Gap 1 of 3.*fn main\\(\\) \\{ a << a \\}.*quit', 'r'],
      ['Name of the gap', 'shifts\r'],
      ['2 new failures of shifts.*quit', 'l'],
      ['Address of the issue', 'https://example.org/7\r'],
      ['2 new failures of shifts.*quit', 'b'],
      ['Gap 2 of 3.*quit', 'i'],
      ['Gap 3 of 3.*quit', 'q'],
    );
    const blessed =
      '// mine-gap: shifts\n// mine-issue: https://example.org/7\n// mine-check-fail\n// reason: error: cannot read this\n';
    expect(first).toEqual({
      exitCode: 0,
      props: {
        '1.props': blessed,
        '5.props': blessed,
        '9.props': '// mine-ignore\n// mine-reason: `a % a`\n',
        '17.props': '// mine-check-fail\n// mine-gap: sums\n',
      },
    });

    await project.run('--tool', 'mine');
    const second = await review(
      project,
      ['Gap 1 of 1.*1 \\^ 2;.*quit', 's'],
      ['Progress under mine.*quit', 'b'],
    );
    expect(Object.keys(second.props).sort()).toEqual(['1.props', '5.props', '9.props']);
  },
);

test('without a terminal, it names what a script can use', async () => {
  const { exitCode, stderr } = await projectOf([], '').run('props', 'review');
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('props bless --gap')]);
});
