import { chmodSync, cpSync, mkdirSync, rmSync, symlinkSync, utimesSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findProgram } from '../../src/support/find-program.js';
import { crate, projectOf } from '../helpers/packages.js';
import { block, mdBook, Project } from '../helpers/project.js';

async function run(project: Project, ...args: string[]) {
  const { stdout } = await project.run(...args);
  const outcomes = project.results().examples.map(({ results }) => results.rustc.outcome[0]);
  return `${outcomes.join('')}, ${/\d+ cached/.exec(stdout)}`;
}

function install(folder: Project, name: string, script: string) {
  folder.write({ [name]: `#!/bin/sh\n${script}\n` });
  chmodSync(folder.path(name), 0o755);
}

/** The same files at the same path with new times, and a PATH with other folders that finds the same programs. */
function moveToNewMachine(project: Project) {
  const other = new Project();
  for (const folder of [project.folder, project.env.XDG_CACHE_HOME]) {
    cpSync(folder, other.path('copy'), { recursive: true, verbatimSymlinks: true });
    rmSync(folder, { recursive: true });
    cpSync(other.path('copy'), folder, { recursive: true, verbatimSymlinks: true });
    rmSync(other.path('copy'), { recursive: true });
  }
  mkdirSync(other.path('links'));
  symlinkSync(findProgram('cc')!, other.path('links/cc'));
  project.env.PATH = `${other.path('links')}:${other.path('missing')}:${project.env.PATH ?? process.env.PATH}`;
}

test("a book's results hold on another machine, but not for another compiler, linker or program", async () => {
  const project = new Project(
    mdBook({
      Plain: block('assert!(std::process::Command::new("true").status().unwrap().success());'),
      Reads: block('assert!(!env!("PATH").contains("/missing:"));'),
    }),
  );
  const tools = new Project();
  const compiler = `exec ${findProgram('rustc')} "$@"`;
  install(tools, 'rustc', compiler);
  project.env.PATH = `${tools.folder}:${process.env.PATH}`;
  expect(await run(project)).toBe('pp, 0 cached');

  moveToNewMachine(project);
  utimesSync(tools.path('rustc'), 1, 1);
  expect(await run(project)).toBe('pf, 1 cached');

  install(tools, 'true', 'exit 1');
  expect(await run(project)).toBe('ff, 1 cached');
  rmSync(tools.path('true'));
  install(tools, 'rustc', `${compiler} --cfg other`);
  project.env.PATH = `${tools.folder}:${process.env.PATH}`;
  expect(await run(project)).toBe('pp, 0 cached');
  install(tools, 'cc', 'exit 1');
  expect(await run(project)).toBe('ff, 0 cached');
});

test('the results of doc comments hold on another machine, where every crate is built anew', async () => {
  const project = projectOf({
    ...crate('member', '//! ```\n//! assert_eq!(member::ONE, 1);\n//! ```\npub const ONE: u8 = 1;'),
    'member/large.bin': new Uint8Array(2 ** 21),
  });
  expect(await run(project, 'member/Cargo.toml')).toBe('p, 0 cached');
  moveToNewMachine(project);
  rmSync(`${project.env.XDG_CACHE_HOME}/bookrunner/crates`, { recursive: true });
  expect(await run(project, 'member/Cargo.toml')).toBe('p, 1 cached');
  project.write({ 'member/large.bin': new Uint8Array(2 ** 21).fill(1) });
  expect(await run(project, 'member/Cargo.toml')).toBe('p, 0 cached');
});
