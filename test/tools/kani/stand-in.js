#!/usr/bin/env node
// Stands in for `kani`, which the tests cannot install. It refuses the command lines that Kani refuses, has rustc
// compile the source with the flags that Kani adds, and runs each harness once. It proves nothing.
// Like Kani, it sets itself up in KANI_HOME at its first call. Lines in the source steer it:
//   // codegen prints NAME, // verify prints NAME    That stage prints the fixture, and nothing is compiled.
//   // codegen takes SECONDS, // verify takes SECONDS    That stage waits so long.
//   // kaniraw MANGLED FUNCTION 1:2-3:4 STATUS    With `--coverage`, a check in that raw file.
// With STAND_IN_ONLY_COMPILES set, no harness runs and each succeeds.
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const SWITCHES = ['--only-codegen', '--tests', '--exact', '--coverage'];
const REPORTS = ['--sarif', '--export-json'];
const WITH_VALUE = [
  '-Z',
  '--crate-name',
  '--target-dir',
  '--default-unwind',
  '--unwind',
  '--harness',
  ...REPORTS,
];

// Those of kani-driver's call_single_file.rs, but for its own sysroot, `std` and back end.
const INJECTED = [
  ...[
    '-Coverflow-checks=on',
    '-Zunstable-options',
    '-Ztrim-diagnostic-paths=no',
    '-Zhuman_readable_cgu_names',
  ],
  ...[
    '-Zalways-encode-mir',
    '--cfg=kani',
    '-Zcrate-attr=feature(register_tool)',
    '-Zcrate-attr=register_tool(kanitool)',
  ],
  ...['-Znext-solver=coherence', '--force-warn=unstable_features', '--extern=force:kani'],
];
const INJECTED_LAST = [
  ...['-Cpanic=abort', '-Csymbol-mangling-version=v0', '-Zpanic_abort_tests=yes'],
  ...['-Zmir-enable-passes=-RemoveStorageMarkers', '--check-cfg=cfg(kani)', '-Clinker=echo'],
];

const args = process.argv.slice(2);
const { KANI_HOME, RUSTFLAGS, STAND_IN_LOG, STAND_IN_ONLY_COMPILES } = process.env;
if (!KANI_HOME) finish(2, 'error: the stand-in needs KANI_HOME');
const rustc = setUp();
console.log('Kani Rust Verifier 0.68.0 (standalone)\nCBMC 6.11.0');
if (args[0] === '--version') process.exit(0);

const { file, options } = readArguments();
const source = readFileSync(file, 'utf8');
const targetFolder = resolve(options['--target-dir']?.[0] ?? dirname(file));
mkdirSync(targetFolder, { recursive: true });
if (STAND_IN_LOG) appendFileSync(STAND_IN_LOG, `${JSON.stringify({ args, RUSTFLAGS, source })}\n`);

const verifies = !options['--only-codegen'];
const hasProof = source.includes('#[kani::proof]');
const steered = (words) => (hasProof ? new RegExp(`// ${words} (\\S+)`).exec(source)?.[1] : undefined);
await sleep(1000 * (steered('codegen takes') ?? 0));
const fixture = steered('codegen prints') ?? (verifies ? steered('verify prints') : undefined);
if (fixture) printFixture(fixture);
if (/\/\/ (codegen|verify) prints /.test(source)) process.exit(0);
const harnesses = compile();
if (verifies) await verify();

/** Builds the library. Returns the path of rustc, past rustup's slow proxy. */
function setUp() {
  const note = join(KANI_HOME, 'rustc-path');
  if (existsSync(note)) return readFileSync(note, 'utf8');
  console.log('[0/5] Running Kani first-time setup...');
  const path = join(execFileSync('rustc', ['--print', 'sysroot'], { encoding: 'utf8' }).trim(), 'bin/rustc');
  const build = (name, ...flags) => {
    const library = fileURLToPath(new URL(`library/${name}.rs`, import.meta.url));
    execFileSync(path, [library, '--edition=2021', '--out-dir', KANI_HOME, '-L', KANI_HOME, ...flags]);
  };
  build('macros', '--crate-name=kani_macros', '--crate-type=proc-macro', '--extern=proc_macro');
  build('kani', '--crate-type=rlib', '--extern=kani_macros');
  writeFileSync(note, path);
  return path;
}

function finish(code, text) {
  console.log(text);
  process.exit(code);
}

function readArguments() {
  const swallowed = args.includes('--cbmc-args') ? args.slice(args.indexOf('--cbmc-args')) : [];
  const words = args.slice(0, args.length - swallowed.length);
  const options = {};
  const files = [];
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (SWITCHES.includes(word)) options[word] = [];
    else if (WITH_VALUE.includes(word)) (options[word] ??= []).push(words.shift());
    else if (word.startsWith('-')) finish(2, `error: unexpected argument '${word}' found`);
    else files.push(word);
  }
  const faults = {
    'one input file is needed': files.length !== 1,
    '--unwind needs --harness': options['--unwind'] && !options['--harness'],
    '--cbmc-args needs -Z unstable-options': swallowed[0] && !options['-Z']?.includes('unstable-options'),
    '--coverage needs -Z source-coverage':
      options['--coverage'] && !options['-Z']?.includes('source-coverage'),
    'a report conflicts with --only-codegen':
      options['--only-codegen'] && REPORTS.some((flag) => options[flag]),
    '--export-json needs -Z unstable-options':
      options['--export-json'] && !options['-Z']?.includes('unstable-options'),
    'two unwinding bounds':
      swallowed.includes('--unwind') && (options['--default-unwind'] || options['--unwind']),
  };
  for (const [fault, holds] of Object.entries(faults)) if (holds) finish(2, `error: ${fault}`);
  return { file: files[0], options };
}

function printFixture(name) {
  const text = readFileSync(new URL(`fixtures/${name}.txt`, import.meta.url), 'utf8');
  finish(/FAILED|^error/m.test(text) ? 1 : 0, text);
}

function runRustc(...flags) {
  const list = join(targetFolder, 'harnesses');
  writeFileSync(list, '');
  const name = options['--crate-name']?.[0] ?? 'example';
  const { status, stderr } = spawnSync(
    rustc,
    [...INJECTED, '-L', KANI_HOME, ...(RUSTFLAGS?.split(' ') ?? []), file, '--crate-name', name, ...flags],
    { encoding: 'utf8', env: { ...process.env, RUSTC_BOOTSTRAP: '1', STAND_IN_HARNESSES: list } },
  );
  return { status, stderr, names: readFileSync(list, 'utf8').split('\n').filter(Boolean) };
}

/** Returns the names of the harnesses. Only `compile_fail` needs the errors that appear late, in codegen. */
function compile() {
  const emit = hasProof && !verifies ? 'obj' : 'metadata';
  const kind = options['--tests'] ? '--test' : '--crate-type=lib';
  const { status, stderr, names } = runRustc(
    ...INJECTED_LAST,
    kind,
    `--emit=${emit}`,
    '--out-dir',
    targetFolder,
  );
  console.error(stderr);
  if (status !== 0) finish(1, 'error: /kani/bin/kani-compiler exited with status exit status: 101');
  return names;
}

function writeCoverage() {
  const folder = join(dirname(file), 'kanicov_2026-01-01_00-00');
  const raws = {};
  for (const [, mangled, name, span, status] of source.matchAll(/\/\/ kaniraw (\S+) (\S+) (\S+) (\S+)/g)) {
    const [start, end] = span.split('-').map((position) => position.split(':').map(Number));
    (raws[mangled] ??= []).push({
      function: name,
      term: { Counter: 0 },
      region: { file, start, end },
      status,
    });
  }
  mkdirSync(folder);
  for (const [mangled, checks] of Object.entries(raws)) {
    const data = {
      [file]: checks,
      [`library/${file}`]: checks.map((check) => ({ ...check, function: 'any' })),
    };
    writeFileSync(join(folder, `${mangled}_kaniraw.json`), JSON.stringify({ data }));
  }
}

/** Runs a harness by loading the example, built as a shared library, into a program that does nothing. */
function runner() {
  if (STAND_IN_ONLY_COMPILES) return () => ({ status: 0, stderr: '' });
  const library = join(targetFolder, 'example.so');
  const built = runRustc('--crate-type=cdylib', '--cap-lints=allow', '-Ccodegen-units=1', '-o', library);
  if (built.status !== 0) finish(1, `error: the stand-in cannot run this example\n${built.stderr}`);
  return (name) =>
    spawnSync('true', {
      encoding: 'utf8',
      env: { ...process.env, LD_PRELOAD: library, STAND_IN_HARNESS: name },
    });
}

async function verify() {
  if (harnesses.length === 0)
    finish(0, 'No proof harnesses (functions with #[kani::proof]) were found to verify.');
  if (options['--coverage']) writeCoverage();
  let run;
  let failed = 0;
  for (const name of harnesses) {
    console.log(`Checking harness ${name}...`);
    await sleep(1000 * (steered('verify takes') ?? 0));
    const { status, stderr } = (run ??= runner())(name);
    const [, line = 1, message = 'it ends'] = /panicked at .*:(\d+):\d+:\n(.*)/.exec(stderr) ?? [];
    failed += Number(status !== 0);
    console.log(`\nRESULTS:\nCheck 1: ${name}.assertion.1`);
    console.log(`\t - Status: ${status === 0 ? 'SUCCESS' : 'FAILURE'}\n\t - Description: "${message}"`);
    console.log(`\t - Location: ${file}:${line}:1 in function ${name}\n\n\nSUMMARY:`);
    console.log(
      ` ** ${Number(status !== 0)} of 1 failed\n\nVERIFICATION:- ${status === 0 ? 'SUCCESSFUL' : 'FAILED'}\n`,
    );
  }
  const totals = `${harnesses.length - failed} successfully verified harnesses, ${failed} failures, ${harnesses.length} total`;
  finish(failed > 0 ? 1 : 0, `Manual Harness Summary:\nComplete - ${totals}.`);
}
