import { existsSync, readdirSync } from 'node:fs';
import { hostname } from 'node:os';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { publish } from '../../../src/pipeline/output/folder.js';
import { block, CLI, mdBook, Project } from '../../helpers/project.js';

const files = (entries: Record<string, string>) => new Map(Object.entries(entries));
const ignored = (count: number, code = '1') => block(code, 'ignore').repeat(count);

test("only our own stale files are removed, never the user's", async () => {
  const project = new Project({ 'notes.txt': 'mine', 'books/A/mine.rs': 'mine' });
  await publish(project.folder, files({ 'books/A/1.rs': 'old', 'books/B/1.rs': 'old' }));
  await publish(project.folder, files({ 'books/C/1.rs': 'new' }));
  expect(readdirSync(project.folder, { recursive: true }).sort()).toEqual([
    'bookrunner-files.json',
    'books',
    'books/A',
    'books/A/mine.rs',
    'books/C',
    'books/C/1.rs',
    'notes.txt',
  ]);
});

test("a user's file with a report's name is refused before anything runs", async () => {
  const project = new Project({ ...mdBook({ A: block('1;') }), 'site/index.html': 'mine' });
  const { exitCode, all } = await project.run('--out', 'site');
  expect([exitCode, all]).toEqual([
    2,
    expect.stringMatching(/^error: `site\/index.html` was not written by bookrunner/),
  ]);
  expect(project.read('site/index.html')).toBe('mine');
});

test('no name leads out of the folder, from the results or from the list of our files', async () => {
  const project = new Project({ victim: 'mine', 'out/bookrunner-files.json': '["../victim"]' });
  await expect(publish(project.path('out'), files({ 'books/../../x.rs': '' }))).rejects.toThrow(
    'not a path inside',
  );
  await publish(project.path('out'), files({ a: '' }));
  expect(project.read('victim')).toBe('mine');
});

test('the lock and the half-written files of a killed run do not block the next', async () => {
  const { stdout: pid } = await execa('sh', ['-c', 'echo $$']);
  const project = new Project({
    '.bookrunner-lock': `${pid} ${hostname()}`,
    '.bookrunner-staging/0': 'half',
  });
  await publish(project.folder, files({ a: 'whole' }));
  expect(readdirSync(project.folder).sort()).toEqual(['a', 'bookrunner-files.json']);
});

test('when the disk refuses a write, the previous report and the cache stay whole', async () => {
  const project = new Project(mdBook({ A: block('1;'), B: ignored(1) }));
  await project.run();
  const previous = ['results.json', 'books/Book/B/1.rs'].map((name) => project.read(`reports/${name}`));
  project.write({ 'src/b.md': ignored(1, 'x'.repeat(100_000)) });

  // A limit on file size stands in for a full disk: a write stops part of the way.
  const script = `ulimit -f 64; exec "$0" --import 'data:text/javascript,process.on("SIGXFSZ",()=>{})' "$1"`;
  const full = await execa('sh', ['-c', script, process.execPath, CLI], {
    cwd: project.folder,
    env: project.env,
    reject: false,
  });
  expect([full.exitCode, full.stderr.split('\n').at(-1)]).toEqual([2, expect.stringContaining('no room')]);
  expect(['results.json', 'books/Book/B/1.rs'].map((name) => project.read(`reports/${name}`))).toEqual(
    previous,
  );
  expect(await project.run()).toMatchObject({ exitCode: 0, stdout: expect.stringContaining('1 cached') });
});

test('two runs into one folder do not mix', async () => {
  const project = new Project({ 'one/a.md': ignored(300), 'two/a.md': ignored(300) });
  const runs = await Promise.all([project.run('one'), project.run('two')]);
  expect(runs.map(({ exitCode }) => exitCode)).toEqual([0, 0]);
  const [{ name }] = project.results().books;
  expect(readdirSync(project.path('reports/books'))).toEqual([name]);
  expect(project.read('reports/bookrunner.txt')).toContain(`\n${name} `);
  expect(existsSync(project.path('reports/.bookrunner-lock'))).toBe(false);
});
