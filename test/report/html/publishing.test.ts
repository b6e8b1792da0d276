// A report that others read: it links to the published book, and does not show its maker's home folder.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterEach, expect, test, vi } from 'vitest';
import type { Example } from '../../../src/example/example.js';
import { publishedUrlOf } from '../../../src/example/published-url.js';
import { rerunCommand } from '../../../src/report/html/page/rerun.js';
import { hideInCommand, withoutHome } from '../../../src/report/wording/home.js';
import { shellCommand } from '../../../src/support/shell-words.js';
import { block, mdBook, Project } from '../../helpers/project.js';
import { resultsOf } from '../../helpers/results.js';

afterEach(() => void vi.unstubAllEnvs());

test.each([
  ['ffi.md', 'callbacks', 'https://example.org/book/ffi.html#callbacks'],
  ['a b/README.md', undefined, 'https://example.org/book/a%20b/index.html'],
  ['ffi.html', 'größe', 'https://example.org/book/ffi.html#gr%C3%B6%C3%9Fe'],
  ['src/lib.rs', 'examples', undefined],
])('%s at the heading %s is published at %s', (file, anchor, url) => {
  const example = { book: { url: 'https://example.org/book/' }, file, heading: anchor && { anchor } };
  expect(publishedUrlOf(example as Example)).toBe(url);
});

test.each(['/home/someone', "/home/some one's $x"])(
  'with the home %s, a command says $HOME and does the same',
  async (home) => {
    vi.stubEnv('HOME', home);
    const words = [home, `${home}/a b`, `-L${home}/a`, `--at=${home}/it's`, `${home}/a:${home}/b`];
    const command = hideInCommand(shellCommand(['printf', '%s\\n', ...words]));
    expect(command).not.toContain('some');
    expect(hideInCommand(command)).toBe(command);
    expect((await execa('sh', ['-c', command])).stdout.split('\n')).toEqual(words);
  },
);

test('only the home folder itself is hidden, and the commands of the page lead back to it', () => {
  vi.stubEnv('HOME', '/home/al');
  const problems = [
    { severity: 'error', file: '/home/al/a.md', message: '/home/alt /mnt/home/al `/home/al`.' },
  ];
  const invocation = { program: ['bookrunner'], books: ['/home/al/my book'], configs: '/home/al' };
  const results = withoutHome(resultsOf([], { problems, invocation }));
  expect(results.problems).toMatchObject([{ file: '~/a.md', message: '/home/alt /mnt/home/al `~`.' }]);
  expect(rerunCommand(results.invocation, 'id', 'rustc')).toBe(
    `bookrunner run "$HOME"'/my book' --configs "$HOME" --tool rustc --filter id`,
  );
});

test('no report of a run or a merge shows the home folder, and their commands run', async () => {
  const home = new Project({
    ...mdBook({ A: `# A\n\n## The part\n\n${block('mod part;')}${block('{{#include gone.rs}}')}` }),
    'check.sh': 'echo "$0 rejects $(grep mod "$1")"; exit 1',
  });
  const tool = `[tools.own]\nverify = ["sh", "${home.path('check.sh')}", "{source}"]\n`;
  const project = new Project({ 'bookrunner.toml': tool });
  project.env.HOME = home.folder;
  await project.run(home.folder, '--tool', 'own', '--out', home.path('first run'));
  const merged = await project.run('merge', home.path('first run'), '--out', home.path('second'));
  expect(merged.stdout).not.toContain('~/src');

  for (const out of ['first run', 'second']) {
    for (const entry of readdirSync(home.path(out), { recursive: true, withFileTypes: true })) {
      const text = entry.isFile() ? readFileSync(join(entry.parentPath, entry.name), 'utf8') : '';
      expect(text.includes(home.folder.split('/').at(-1)!), `${out}: ${entry.name}`).toBe(false);
    }
    const [{ heading, results }] = home.results(out).examples;
    const { command = '' } = results.own.stages.at(-1)!;
    expect(heading).toBe('The part');
    expect(command).toContain(`${out}/books`);
    const { stdout } = await execa('sh', ['-c', command], { env: project.env, reject: false });
    expect(stdout).toContain('rejects mod part;');
  }
});
