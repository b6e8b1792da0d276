import { chmodSync, symlinkSync } from 'node:fs';
import { execa } from 'execa';
import { beforeAll, describe, expect, test } from 'vitest';
import { block, CLI, mdBook, Project } from '../helpers/project.js';

describe('a book with failures', () => {
  const project = new Project({
    ...mdBook({
      Good: block('# let a = 1;\nassert_eq!(a, 1);') + block('1', 'ignore'),
      Bad: `text\n\n${block('let fine = 1;\n{{#include part.rs}}')}`,
    }),
    'src/part.rs': '// first\nassert_eq!(fine, 2);\n',
  });
  let run: Awaited<ReturnType<Project['run']>>;
  beforeAll(async () => void (run = await project.run()));

  test("the terminal gives the book's line, the cause, the stages and the report", () => {
    expect(run.exitCode).toBe(1);
    expect(run.stdout).toContain('FAILED src/bad.md:3  Book/Bad/3');
    expect(run.stdout).toMatch(/verify: panicked: assertion .* \(at src\/part\.rs:2\)/);
    expect(run.stdout).toMatch(/Failures by stage +check 0, codegen 0, verify 1/);
    expect(run.stdout).toContain('1 passed, 1 failed, 1 ignored');
    expect(run.stdout).toContain('Report: reports/index.html');
    expect(run.stderr).toMatch(/^1\/2 done.*\n2\/2 done, 1 failed$/);
  });

  test('the files keep to the contract', () => {
    expect(project.read('reports/bookrunner.txt')).toMatch(
      /^# of tests: 2\t✔️ 1\t❌ 1\nValid code handled: 50.0% .*\nThe gaps are ranked .*\n\nBook .*\n {2}Good .*\n {2}Bad .*\n {4}❌ 3 verify: /,
    );
    expect(project.read('reports/books/Book/Good/1.rs')).toBe(
      '// compile-flags: --edition 2021\n#![allow(unused)]\nfn main() {\nlet a = 1;\nassert_eq!(a, 1);\n}\n',
    );
    expect(project.results()).toMatchObject({
      formatVersion: 1,
      tools: [{ name: 'rustc', version: expect.stringMatching(/^rustc 1\./) }],
      books: [{ name: 'Book', source: 'markdown' }],
      problems: [],
      examples: [
        {
          id: 'Book/Good/1',
          book: 'Book',
          file: 'good.md',
          line: 1,
          results: { rustc: { outcome: 'passed' } },
        },
        { id: 'Book/Good/5', results: { rustc: { outcome: 'ignored', stages: [] } } },
        { id: 'Book/Bad/3', results: { rustc: { outcome: 'failed' } } },
      ],
    });
  });

  test('the command in the report reproduces the failure, and `show` gives the same', async () => {
    const command = project.results().examples[2].results.rustc.stages[2].command ?? '';
    expect(await execa('sh', ['-c', command], { cwd: project.folder, reject: false })).toMatchObject({
      exitCode: 101,
    });
    const { stdout } = await project.run('show', 'Book/Bad/3');
    expect(stdout).toContain(command);
    expect(stdout).toContain('assert_eq!(fine, 2);');
  });

  test.each([
    [['--filter', 'bad.md:5', '--filter', 'good.md:7'], 'Book/Good/5 Book/Bad/3'],
    [['--filter', 'good'], 'Book/Good/1 Book/Good/5'],
    [['--filter', 'good.md:3', '--filter', 'src/part.rs:2'], 'Book/Good/1 Book/Bad/3'],
  ])('list %j', async (args, ids) => {
    expect((await project.run('list', ...args)).stdout.match(/^\S+/gm)?.join(' ')).toBe(ids);
  });

  test.each([
    [['--filter', 'nothing'], 'no example matches the filter `nothing`'],
    [['--jobs', '0'], 'at least 1'],
    [['--shard', '3/2'], 'I from 1 to N'],
    [['--no-cahce'], 'no-cache'],
    [['--tool', 'rustcc'], 'did you mean `rustc`'],
    [['--config', 'gone.toml'], 'gone.toml: the file does not exist'],
    [['--out', 'src/reports'], 'inside the sources'],
    [['nomicom'], 'did you mean `nomicon`'],
    [['lsit'], 'did you mean `list`'],
    [['show', 'Good'], 'matches 2 examples'],
  ])('%j is one clear message and exit 2', async (args, message) => {
    const { exitCode, stderr, stdout } = await project.run(...args);
    expect({ exitCode, stdout, stderr }).toEqual({
      exitCode: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(stderr).not.toMatch(/\n\s+at |bug/);
  });
});

test('an error in the book is exit 1, and everything else still runs', async () => {
  const project = new Project({
    ...mdBook({ A: block('1;') }),
    'src/SUMMARY.md': '- [A](a.md)\n- [Gone](gone.md)\n',
  });
  const { exitCode, stdout } = await project.run();
  expect(exitCode).toBe(1);
  expect(stdout).toContain('src/SUMMARY.md:2: error: the chapter `gone.md` does not exist');
  expect(stdout).toContain('1 passed, 0 failed');
});

test('without rustc, the message says how to get it', async () => {
  const project = new Project(mdBook({ A: block('1;') }));
  project.env.PATH = project.folder;
  expect(await project.run()).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('rustup.rs') });
});

test('a checkout wins over the installed book, and a book that is absent says how to get it', async () => {
  const project = new Project({
    'bookrunner.toml': '[books.nomicon]\n[books.reference]',
    'books/nomicon/a.md': block('1', 'ignore'),
  });
  expect((await project.run('list', 'nomicon')).stdout).toContain('books/nomicon/a.md:1');
  project.env.PATH = project.folder;
  const { exitCode, stdout, stderr } = await project.run('list');
  expect([exitCode, stdout, stderr]).toEqual([
    1,
    expect.stringContaining('nomicon/a/1'),
    expect.stringContaining('rustup component add rust-docs'),
  ]);
});

test('a book that rustup installed gets no warnings, and the same book named by its path does', async () => {
  const page = 'share/doc/rust/html/nomicon';
  const project = new Project({
    'bin/rustc': '#!/bin/sh\npwd\n',
    [`${page}/toc.html`]: '<ol class="chapter"><li class="chapter-item"><a href="a.html">A</a></li></ol>',
    [`${page}/index.html`]: '<h1 class="menu-title">Book</h1>',
    [`${page}/a.html`]:
      '<main><pre><code class="language-rust">1;</code></pre><pre><code class="language-Rust">1;</code></pre></main>',
  });
  chmodSync(project.path('bin/rustc'), 0o755);
  project.env.PATH = project.path('bin');
  expect(await project.run('list', 'nomicon')).toMatchObject({ exitCode: 0, stderr: '' });
  expect((await project.run('list', page)).stderr).toContain('[near-miss-tag]');
});

test('through `npm run` from a subfolder, a typed path starts there and a scripted one at the package', async () => {
  const scripts = { typed: `node ${CLI} list`, scripted: `node ${CLI} list notes` };
  const project = new Project({
    'package.json': JSON.stringify({ scripts }),
    'notes/outer.md': block('1'),
    'sub/notes/inner.md': block('1'),
  });
  const npm = (...args: string[]) => execa('npm', ['run', '-s', ...args], { cwd: project.path('sub') });
  expect((await npm('typed', '--', 'notes')).stdout).toBe('notes/inner/1\tnotes/inner.md:1\trust');
  expect((await npm('scripted')).stdout).toBe('notes/outer/1\t../notes/outer.md:1\trust');
});

test('a missing linker never satisfies compile_fail', async () => {
  const project = new Project({ ...mdBook({ A: block('let valid = 1;', 'compile_fail') }), 'bin/.keep': '' });
  const { stdout: sysroot } = await execa('rustc', ['--print', 'sysroot']);
  symlinkSync(`${sysroot}/bin/rustc`, project.path('bin/rustc'));
  project.env.PATH = project.path('bin');
  expect((await project.run()).exitCode).toBe(1);
  expect(project.results().examples[0].results.rustc.stages[1]).toMatchObject({
    status: 'crash',
    cause: { message: 'linker `cc` not found' },
  });
});
