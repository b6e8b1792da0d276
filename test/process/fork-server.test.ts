import { chmodSync } from 'node:fs';
import { execaSync } from 'execa';
import { afterEach, beforeAll, beforeEach, expect, test as anyTest } from 'vitest';
import type { Command } from '../../src/process/command.js';
import { ForkServers } from '../../src/process/fork-server.js';
import { runProcess } from '../../src/process/process.js';
import { Workspaces } from '../../src/run/workspaces.js';
import { findCompiler } from '../../src/tools/common/compiler.js';
import type { Compilation } from '../../src/tools/rustc/arguments.js';
import { FORK_SERVER_TARGET, forkServerFor } from '../../src/tools/rustc/fork-server.js';
import { hasEnded, recordedPid } from '../helpers/processes.js';
import { block, mdBook, Project } from '../helpers/project.js';

const compiler = await findCompiler({ name: 'rustc', program: 'rustc', flags: [], env: {} });
const test = anyTest.runIf(compiler.target === FORK_SERVER_TARGET);
const env = { PATH: process.env.PATH! };
const plain = { env, extraFlags: [], hasPackage: false } as unknown as Compilation;

let workspaces: Workspaces;
let library: string | undefined;
let ending: AbortController;
let servers: ForkServers;

const libraryFor = (compilation = plain, whose = compiler) =>
  workspaces.use((workspace) => forkServerFor(whose, compilation, workspace));

beforeAll(async () => {
  workspaces = new Workspaces(2 ** 30);
  for (let count = 0; count < 20; count++) library = await libraryFor();
  return () => workspaces.close();
});
beforeEach(() => {
  ending = new AbortController();
  servers = new ForkServers(ending.signal);
});
afterEach(() => ending.abort());

function compiling(source: string, args: string[] = [], more: Partial<Command> = {}) {
  const { folder } = new Project({ 'a.rs': source });
  return {
    program: compiler.path,
    args: ['a.rs', ...args],
    cwd: folder,
    timeoutSeconds: 60,
    forkServer: library,
    ...more,
    env: { ...env, TMPDIR: folder, ...more.env },
  };
}

function withScript(name: string, script: string) {
  const project = new Project({ [name]: `#!/bin/sh\ncd "$(dirname "$0")"\n${script}\n` });
  chmodSync(project.path(name), 0o755);
  return project;
}

test('copies give the exit code and output of a compiler that is started anew, one command after another', async () => {
  for (const [code, command] of [
    [1, compiling('fn main() { let é: u8 = ""; }', ['--error-format=json'])],
    [0, compiling('fn main() { let unused = 1; }')],
    [1, compiling('fn main() {}', ['--no-such-flag'])],
    [1, compiling('#[cfg(a = " b  c")] compile_error!("seen"); fn main() {}', ['--cfg', 'a=" b  c"'])],
    [1, compiling(`compile_error!("${'x'.repeat(200_000)}");`, [], { keepBytes: 1000 })],
    [0, compiling('', ['--print=sysroot'])],
  ] as const) {
    const served = await servers.run(command);
    const usual = await runProcess(command, { memoryBytes: 2 ** 30 });
    expect(usual).toMatchObject({ code, output: expect.stringMatching(/\S/) });
    expect(served).toMatchObject({ code, output: usual.output });
  }
});

test("a copy has the command's folder and variables, and no others", async () => {
  const source = 'fn main() { print!("{} {} {:?}", env!("TMPDIR"), env!("WHO"), option_env!("LD_PRELOAD")) }';
  for (const WHO of ['one', 'two', 'one']) {
    const command = compiling(source, [], { env: { WHO } });
    expect(await servers.run(command)).toMatchObject({ code: 0 });
    expect(execaSync(`${command.cwd}/a`).stdout).toBe(`${command.cwd} ${WHO} None`);
  }
});

test.each<[string, string, string[], Partial<Command>]>([
  ['a crash', 'fn main() { 1 + "" }', ['-Ztreat-err-as-bug'], { env: { RUSTC_BOOTSTRAP: '1' } }],
  ['endless output', `compile_error!("${'x'.repeat(2 ** 20)}");`, ['--error-format=json'], {}],
  ['a library that does not load', 'fn main() {}', [], { forkServer: '/absent.so' }],
  ['a compiler that does not start', 'fn main() {}', [], { program: '/absent' }],
  ['an argument of two lines', 'fn main() {}', ['--cfg', 'a="\n"'], {}],
  ['an argument file', 'fn main() {}', ['@/dev/null'], {}],
  ['source on stdin', 'fn main() {}', [], { input: '' }],
  ['a temporary folder elsewhere', 'fn main() {}', [], { env: { TMPDIR: '/' } }],
  ["a preloaded library of the user's", 'fn main() {}', [], { env: { LD_PRELOAD: '' } }],
])('%s is left to the usual start', async (_, source, args, more) => {
  expect(await servers.run(compiling(source, args, more))).toBeUndefined();
});

test.each(['too slow', 'interrupted'])('a copy that is %s ends with its linker', async (how) => {
  const linker = withScript('linker', 'echo $$ > new; mv new pid; exec sleep 600');
  const running = servers.run(compiling('fn main() {}', [`-Clinker=${linker.path('linker')}`]));
  const pid = await recordedPid(linker.path('pid'));
  if (how === 'interrupted') ending.abort();
  expect(await running).toBeUndefined();
  await hasEnded(pid);
});

test('another platform, a wrapper, a package and flags that can load code get no server', async () => {
  expect(await libraryFor()).toBeDefined();
  expect(await libraryFor(plain, { ...compiler, target: 'aarch64-unknown-linux-gnu' })).toBeUndefined();
  expect(await libraryFor(plain, { ...compiler, isWrapper: true })).toBeUndefined();
  expect(await libraryFor({ ...plain, hasPackage: true })).toBeUndefined();
  expect(await libraryFor({ ...plain, extraFlags: ['-L', 'deps'] })).toBeUndefined();
});

test('a run with many lone examples goes over to copies, and judges them as before', async () => {
  const cc = execaSync('sh', ['-c', 'command -v cc']).stdout;
  const bin = withScript('cc', `ps -o args= -p $PPID >> callers; cd "$OLDPWD"; exec ${cc} "$@"`);
  const kinds = [
    block('assert!(true);'),
    block('assert!(false);'),
    block('let _: u8 = "";', 'rust,compile_fail'),
    block('let _: u8 = 1;', 'rust,compile_fail'),
    block('extern "C" { fn absent(); } unsafe { absent() }'),
  ];
  const project = new Project(mdBook({ Many: kinds.join('').repeat(3) }));
  project.env.PATH = `${bin.folder}:${process.env.PATH}`;
  await project.run('--no-batch', '--jobs', '1');

  const judged = project.results().examples.map(({ results: { rustc } }) => {
    const { stage, cause } = rustc!.stages.at(-1)!;
    return [rustc!.outcome, stage, cause?.kind];
  });
  expect(judged.slice(0, 5).map(([outcome]) => outcome)).toEqual([
    'passed',
    'failed',
    'passed',
    'failed',
    'failed',
  ]);
  expect(judged.slice(10)).toEqual(judged.slice(0, 5));
  const callers = bin.read('callers').trim().split('\n');
  expect(callers[0]).toContain('example.rs');
  expect(callers.at(-1)).toContain('@bookrunner-arguments');
});
