// Every file and server that these books reach for is one that the test has set up.
import { chmodSync, chownSync, existsSync, mkdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runBooks } from '../../src/index.js';
import { findProgram } from '../../src/support/find-program.js';
import { block, CLI, type Files, mdBook, Project } from '../helpers/project.js';
import { testRequiring } from '../helpers/requires.js';

const sandboxTest = testRequiring('bubblewrap', findProgram('bwrap') !== undefined);
const server = createServer((socket) => socket.destroy());
let port = 0;
beforeAll(async () => {
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  port = (server.address() as { port: number }).port;
});
afterAll(() => void server.close());

/** A book in a home folder that also has a private file, and the cache. */
function inHome(files: (home: Project) => Files) {
  const home = new Project({ 'private.txt': 'private' });
  const book = Object.entries(files(home)).map(([name, text]) => [`book/${name}`, text]);
  home.write(Object.fromEntries(book));
  const env = {
    HOME: home.folder,
    XDG_CACHE_HOME: home.path('.cache'),
    RUSTUP_HOME: process.env.RUSTUP_HOME ?? join(homedir(), '.rustup'),
    CARGO_HOME: home.path('.cargo'),
    TEST_TOKEN: 'private',
  };
  const run = (...args: string[]) =>
    execa(process.execPath, [CLI, ...args], { cwd: home.path('book'), env, reject: false, all: true });
  const results = () =>
    Object.fromEntries(
      home
        .results('book/reports')
        .examples.map(({ chapters, results }) => [chapters[0], Object.values(results)[0]]),
    );
  return { home, run, results };
}

/** Rust statements that panic outside the sandbox. */
const isConfined = (home: Project) => `
  assert!(std::fs::read("${home.path('private.txt')}").is_err(), "reads the home folder");
  assert!(std::net::TcpStream::connect("127.0.0.1:${port}").is_err(), "has the network");
  assert!(std::fs::write("${home.path('book/written')}", "").is_err(), "writes to the book");
  assert!(std::env::var("TEST_TOKEN").is_err(), "has a token");`;

/** The same for a shell, without the network. */
const shellIsConfined = (home: Project) =>
  `test ! -e ${home.path('private.txt')} && ! touch ${home.path('book/written')} 2>/dev/null && test -z "$TEST_TOKEN"`;

describe('in the sandbox', () => {
  sandboxTest(
    'programs and compilers are confined, in a batch or alone, and results are cached apart',
    async () => {
      const { home, run, results } = inHome((home) => ({
        ...mdBook({
          Confined: block(isConfined(home)),
          Loopback: block(`let own = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
          std::net::TcpStream::connect(own.local_addr().unwrap()).unwrap();`),
          Own: block('std::fs::write("a", "").unwrap(); std::fs::write("/tmp/a", "").unwrap();'),
          Neighbours: block('assert!(std::fs::write("../../a", "").is_err());'),
          Cache: block(`assert!(std::fs::read_dir("${home.path('.cache')}").is_err());`),
          Include: block(`include_str!("${home.path('private.txt')}");`, 'rust,compile_fail'),
          Chapter: block('assert_eq!(include_str!("n.txt"), "1");'),
          Aborts: block('std::process::abort();'),
          // Enough compilations for the later ones to go through a fork server.
          Served: block(`include_str!("${home.path('private.txt')}");`, 'rust,compile_fail').repeat(14),
        }),
        'src/n.txt': '1',
      }));
      await run('--filter', 'Book/Confined', '--filter', 'Book/Include');
      expect(Object.values(results()).map(({ outcome }) => outcome)).toEqual(['failed', 'failed']);

      const { all } = await run('--sandbox', '--jobs=1');
      expect(all).toMatch(/ 0 cached, [1-9]\d* batched/);
      const failed = home
        .results('book/reports')
        .examples.filter(({ results }) => results.rustc.outcome !== 'passed');
      expect(failed.map(({ chapters }) => chapters[0])).toEqual(['Aborts']);
      expect(JSON.stringify(results().Aborts)).toContain('was ended by SIGABRT');

      home.write({ 'book/bookrunner.toml': 'sandbox = true\nsandbox-read = ["~/private.txt"]' });
      await run('--filter', 'Book/Include');
      expect(results().Include.outcome).toBe('failed');
    },
  );

  sandboxTest('build scripts and proc macros are confined, and a path dependency is seen', async () => {
    const manifest = (name: string) => `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n`;
    const { home, run } = inHome((home) => ({
      'Cargo.toml': `${manifest('top')}[dependencies]\nmacros = { path = "../macros" }`,
      'build.rs': `fn main() { ${isConfined(home)} }`,
      'src/lib.rs': '//! ```\n//! macros::check!();\n//! ```\nmacros::check!();',
      '../macros/Cargo.toml': `${manifest('macros')}[lib]\nproc-macro = true`,
      '../macros/src/lib.rs': `use proc_macro::TokenStream;
        #[proc_macro] pub fn check(input: TokenStream) -> TokenStream { ${isConfined(home)} input }`,
    }));
    const { exitCode, all } = await run('Cargo.toml', '--sandbox');
    expect(exitCode, all).toBe(0);
    expect(home.results('book/reports').examples).toHaveLength(1);
    expect((await run('Cargo.toml')).all).toContain('reads the home folder');
  });

  sandboxTest("tools and preprocessors are confined, and a job's link is not followed", async () => {
    const { home, run, results } = inHome((home) => ({
      ...mdBook({ A: block('fn main() {}'), Link: block('link', 'rust,compile_fail') }),
      'book.toml': '[book]\ntitle = "Book"\n[preprocessor.check]\ncommand = "sh preprocess.sh"',
      // Exit code 1 declines the book, and any other is reported.
      'preprocess.sh': `${shellIsConfined(home)} && exit 1; exit 7`,
      // After a rejection that names no line, bookrunner writes another source to the same file.
      '../tool.sh': `${shellIsConfined(home)} || exit 9
        if grep -qs link "$1"; then ln -sf ${home.path('private.txt')} "$1"; exit 1; fi`,
      'bookrunner.toml': `[tools.mine]\nversion = ["sh", "${home.path('tool.sh')}"]
        check = ["sh", "${home.path('tool.sh')}", "{source}"]\nverify = ["true"]`,
    }));
    const { exitCode, all } = await run('--sandbox', '--tool=mine', '--preprocess', '--deny-warnings');
    expect(exitCode, all).toBe(0);
    expect(results().A.outcome).toBe('passed');
    expect(home.read('private.txt')).toBe('private');
    expect((await run('list', '--preprocess')).all).toContain('exit code 7');
  });

  sandboxTest('overlapping calls of the library each keep their own setting', async () => {
    const secret = new Project({ 'private.txt': '' }).path('private.txt');
    const project = new Project(mdBook({ A: block(`std::fs::read("${secret}").unwrap();`) }));
    const outcome = async (sandbox: boolean) => {
      const options = { books: [project.folder], out: project.path(`out-${sandbox}`), cache: false, sandbox };
      return (await runBooks(options)).examples[0].results.rustc.outcome;
    };
    expect(await Promise.all([outcome(true), outcome(false)])).toEqual(['failed', 'passed']);
  });

  // Only root can become another user. Under an ordinary user, the tests above are this test.
  (process.getuid?.() === 0 ? sandboxTest : test.skip)(
    'an ordinary user is confined as root is',
    async () => {
      const nobody = 65534;
      const { home } = inHome((home) => ({
        'a.md': block('fn main() {}'),
        'tool.sh': shellIsConfined(home),
        'bookrunner.toml': '[tools.mine]\nverify = ["sh", "{config-dir}/tool.sh"]',
      }));
      // The user may not be able to reach this checkout or the temporary folder, so both are mounted for it.
      const root = dirname(dirname(dirname(CLI)));
      for (const name of ['', 'book']) chownSync(home.path(name), nobody, nobody);
      const asNobody = (...args: string[]) =>
        execa(
          'bwrap',
          [
            ...['--dev-bind', '/', '/', '--perms', '1777', '--tmpfs', '/tmp'],
            ...home.folder
              .split('/')
              .slice(2, -1)
              .flatMap((_, index, names) => ['--dir', join('/tmp', ...names.slice(0, index + 1))]),
            ...[
              '--bind',
              home.folder,
              home.folder,
              '--ro-bind',
              root,
              '/tmp/bookrunner',
              '--ro-bind',
              process.execPath,
              '/tmp/node',
            ],
            ...['setpriv', `--reuid=${nobody}`, `--regid=${nobody}`, '--clear-groups'],
            ...['/tmp/node', '/tmp/bookrunner/dist/bin/bookrunner.js', 'a.md', '--tool=mine', ...args],
          ],
          {
            cwd: home.path('book'),
            env: { HOME: home.folder, PATH: '/usr/bin:/bin' },
            extendEnv: false,
            reject: false,
            all: true,
          },
        );
      const { exitCode, all } = await asNobody('--sandbox');
      expect(exitCode, all).toBe(0);
      expect((await asNobody()).exitCode).toBe(1);
    },
  );
});

test.each([
  ['is missing', undefined, '`bwrap` was not found'],
  [
    'cannot start',
    '#!/bin/sh\necho "bwrap: no namespaces" >&2; exit 1',
    'cannot start: bwrap: no namespaces',
  ],
])('if bubblewrap %s, nothing runs', async (_, script, message) => {
  const project = new Project({ 'a.md': block('fn main() {}'), 'bookrunner.toml': 'sandbox = false' });
  mkdirSync(project.path('bin'));
  if (script) chmodSync(project.write({ 'bin/bwrap': script }).path('bin/bwrap'), 0o755);
  project.env.PATH = project.path('bin');
  expect(await project.run('a.md', '--sandbox')).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(project.path('reports'))).toBe(false);
});
