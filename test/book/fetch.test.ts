// Every repository here is local: git may use no other protocol, and the official addresses are redirected.
import { chmodSync, existsSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { delimiter } from 'node:path';
import { execaSync } from 'execa';
import { beforeAll, expect, test, vi } from 'vitest';
import { type Fetched, fetchBooks } from '../../src/book/fetch/fetch.js';
import { Snapshot } from '../../src/book/fetch/git.js';
import { sourcesOf } from '../../src/book/fetch/source.js';
import { loadConfig } from '../../src/config/load.js';
import { type Files, Project } from '../helpers/project.js';
import { bookOf, filesUnder } from '../props/helpers.js';

const host = new Project();
const git = (name: string, ...args: string[]) => execaSync('git', args, { cwd: host.path(name) }).stdout;
const under = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

function commit(name: string, files: Files, submodules: Record<string, string> = {}) {
  host.write(under(name, files));
  if (!existsSync(host.path(`${name}/.git`))) git(name, 'init', '--quiet');
  git(name, 'add', '--all');
  for (const [path, pin] of Object.entries(submodules))
    git(name, 'update-index', '--add', '--cacheinfo', `160000,${pin},${path}`);
  git(name, 'commit', '--quiet', '--message', 'Change');
  return git(name, 'rev-parse', 'HEAD');
}

function useCompiler(hash: string) {
  host.write({ 'bin/rustc': `#!/bin/sh\necho "commit-hash: ${hash}"\necho "release: 1.63.0"\n` });
  chmodSync(host.path('bin/rustc'), 0o755);
}

async function fetch(project: Project, ...names: string[]) {
  const config = loadConfig(project.path('bookrunner.toml'));
  const all: Fetched[] = [];
  for await (const fetched of fetchBooks(await sourcesOf(names, config), config)) all.push(fetched);
  return all;
}

const projectOf = (config: string) => new Project({ 'bookrunner.toml': config });
const PINNED = ['reference', 'nomicon', 'rust-by-example'];
let release: string;

beforeAll(() => {
  host.write({
    gitconfig: `[url "file://${host.folder}/"]\ninsteadOf = https://github.com/rust-lang/\n[user]\nname = Test\nemail = test@example.org\n[uploadpack]\nallowFilter = true\n`,
  });
  vi.stubEnv('GIT_ALLOW_PROTOCOL', 'file');
  vi.stubEnv('GIT_CONFIG_GLOBAL', host.path('gitconfig'));
  vi.stubEnv('GIT_CONFIG_NOSYSTEM', '1');
  vi.stubEnv('PATH', `${host.path('bin')}${delimiter}${process.env.PATH}`);

  const pins = PINNED.map((name) => [
    `src/doc/${name}`,
    commit(`${name}.git`, bookOf({ A: [`${name} pinned`] })),
  ]);
  for (const name of PINNED) commit(`${name}.git`, bookOf({ A: [`${name} newest`] }));
  const urlOf = (name: string) => `${name === 'nomicon' ? '..' : 'https://github.com/rust-lang'}/${name}.git`;
  const modules = PINNED.map(
    (name) => `[submodule "src/doc/${name}"]\npath = src/doc/${name}\nurl = ${urlOf(name)}\n`,
  );
  const unstable = (code: string) => under('src/doc/unstable-book', bookOf({ A: [`unstable-book ${code}`] }));
  const files = { '.gitmodules': modules.join(''), 'compiler/lib.rs': 'large', ...unstable('pinned') };
  release = commit('rust.git', files, Object.fromEntries(pins));
  git('rust.git', 'tag', '1.63.0');
  commit('rust.git', unstable('newest'));
  useCompiler(release);
  return () => vi.unstubAllEnvs();
});

test('the official books come at the revision of the compiler, and are then the ones that are read', async () => {
  const project = new Project();
  const run = await project.run('fetch');
  expect(run.exitCode, run.all).toBe(0);
  expect(readdirSync(project.path('books'))).toEqual([
    'nomicon',
    'reference',
    'rust-by-example',
    'unstable-book',
  ]);
  for (const name of readdirSync(project.path('books'))) {
    expect(project.read(`books/${name}/src/a.md`)).toContain(`${name} pinned`);
    expect(readdirSync(project.path(`books/${name}`))).toEqual([
      '.bookrunner-fetch.json',
      'book.toml',
      'src',
    ]);
  }
  expect((await project.run('list', 'nomicon')).stdout).toContain('books/nomicon/src/a.md:1');
});

test('no history and no file outside the folder is downloaded', async () => {
  const scratch = new Project({ 'book/.keep': '' });
  const snapshot = await Snapshot.fetch(`file://${host.path('rust.git')}`, 'HEAD', scratch.folder);
  await snapshot.extract((await snapshot.entry('src/doc/unstable-book'))!.object, scratch.path('book'));
  const clone = scratch.path(readdirSync(scratch.folder).find((name) => name.startsWith('git-'))!);
  const objects = execaSync('git', ['cat-file', '--batch-all-objects', '--batch-check'], {
    cwd: clone,
  }).stdout;
  expect(objects).toContain(git('rust.git', 'rev-parse', 'HEAD:src/doc/unstable-book/src/a.md'));
  expect(objects).not.toContain(git('rust.git', 'rev-parse', 'HEAD:compiler/lib.rs'));
  expect(objects).not.toContain(release);
});

test('a compiler that knows no commit gives the tag of its release', async () => {
  useCompiler('unknown');
  const fetched = await fetch(projectOf(''), 'unstable-book').finally(() => useCompiler(release));
  expect(fetched).toMatchObject([{ state: 'fetched', commit: release }]);
});

test('`git`, `rev` and `dir` override the default, and a local book is left out', async () => {
  const project = projectOf(`
    books.nomicon.rev = "HEAD"
    books.unstable-book.git = "${host.path('rust.git')}"
    books.mine = { git = "${host.path('rust.git')}", rev = "1.63.0", dir = "./src/doc/reference/src/" }
    books.local = {}`);
  expect((await fetch(project)).map(({ state }) => state)).toEqual(['fetched', 'fetched', 'fetched']);
  expect(project.read('books/nomicon/src/a.md')).toContain('newest');
  expect(project.read('books/unstable-book/src/a.md')).toContain('newest');
  expect(project.read('books/mine/a.md')).toContain('reference pinned');
  await expect(fetch(project, 'local')).rejects.toThrow('no `git` address');
  await expect(fetch(project, 'nomicn')).rejects.toThrow('did you mean `nomicon`');
});

test('an update replaces the copy whole, unless it has local edits', async () => {
  commit('own', bookOf({ A: ['one'], B: ['dropped'] }));
  const project = projectOf(`books.own.git = "${host.path('own')}"`);
  await fetch(project);
  const original = project.read('books/own/src/a.md');
  project.write({ 'books/own/src/a.md': 'mine', 'books/own/notes.txt': 'mine too' });
  expect(await fetch(project)).toMatchObject([{ state: 'current', isEdited: true }]);

  rmSync(host.path('own/src/b.md'));
  commit('own', bookOf({ A: ['two'] }));
  const edited = filesUnder(project, 'books');
  expect(await fetch(project)).toMatchObject([
    { state: 'failed', message: expect.stringContaining('src/a.md, notes.txt') },
  ]);
  expect(filesUnder(project, 'books')).toEqual(edited);

  rmSync(project.path('books/own/notes.txt'));
  project.write({ 'books/own/src/a.md': original });
  expect(await fetch(project)).toMatchObject([{ state: 'fetched' }]);
  expect(project.read('books/own/src/a.md')).toContain('two');
  expect(readdirSync(project.path('books/own/src'))).toEqual(['SUMMARY.md', 'a.md']);
});

test('a failed fetch leaves the copy whole, also one that was killed half way', async () => {
  const source = (rest: string) => ({
    'bookrunner.toml': `[books.own]\ngit = "${host.path('rust.git')}"\n${rest}`,
  });
  const project = new Project(source('dir = "src/doc/unstable-book"'));
  await fetch(project);
  const files = filesUnder(project, 'books');
  renameSync(project.path('books/own'), project.path('books/.bookrunner-previous-own'));
  for (const [rest, message] of [
    ['rev = "abcdef12"', 'whole hash'],
    ['rev = "--help"', 'could not get'],
    ['dir = "src/nothing"', 'has no folder'],
    ['dir = "compiler"', 'no Markdown'],
  ] as const) {
    expect(await fetch(project.write(source(rest)))).toMatchObject([
      { message: expect.stringContaining(message) },
    ]);
    expect(filesUnder(project, 'books')).toEqual(files);
  }
});

test("a folder of the user's is not touched, and the other books still come", async () => {
  const project = new Project({ 'books/nomicon/mine.md': 'mine' });
  const run = await project.run('fetch', 'nomicon', 'reference');
  expect(run).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('was not fetched by bookrunner'),
  });
  expect(filesUnder(project, 'books/nomicon')).toEqual({ 'mine.md': 'mine' });
  expect(project.read('books/reference/src/a.md')).toContain('pinned');
});

test.each([
  ['sha256', 'sha1'],
  ['sha1', 'sha256'],
])("where git's default hash is %s, a repository of %s is fetched", async (ours, theirs) => {
  vi.stubEnv('GIT_DEFAULT_HASH', theirs);
  const head = commit(`hashed-${theirs}`, { 'a.md': 'Text' });
  vi.stubEnv('GIT_DEFAULT_HASH', ours);
  const fetched = await fetch(projectOf(`[books.b]\ngit = "${host.path(`hashed-${theirs}`)}"`), 'b');
  vi.stubEnv('GIT_DEFAULT_HASH', undefined);
  expect(fetched).toMatchObject([{ state: 'fetched', commit: head }]);
  expect(head).toHaveLength(theirs === 'sha1' ? 40 : 64);
});

test("a URL's credentials appear in neither an error nor a dry run", async () => {
  const project = new Project({
    'bookrunner.toml': '[books.private]\ngit = "file://me:hunter2@/no/such/book.git"',
  });
  for (const flags of [[], ['--dry-run']]) {
    const { all } = await project.run('fetch', ...flags);
    expect(all).toContain('file:///no/such/book.git');
    expect(all).not.toContain('hunter2');
  }
});
