#!/usr/bin/env node
// Stands in for `kani`, which the tests cannot install. It refuses the command lines that Kani refuses.
// A `// codegen prints NAME` or `// verify prints NAME` line in the source makes it print that fixture.
// Otherwise rustc compiles the source, and runs each harness once as a test. It proves nothing.
// With `--coverage`, each `// kaniraw MANGLED FUNCTION 1:2-3:4 STATUS` line becomes a check in that raw file.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const SWITCHES = ['--only-codegen', '--tests', '--exact', '--coverage'];
const WITH_VALUE = ['-Z', '--crate-name', '--target-dir', '--default-unwind', '--unwind', '--harness'];
const LIBRARY = 'mod kani { pub fn assert(ok: bool, text: &str) { assert!(ok, "{}", text) } }';

const args = process.argv.slice(2);
console.log('Kani Rust Verifier 0.68.0 (standalone)\nCBMC 6.11.0');
if (args[0] === '--version') process.exit(0);

const { file, options } = readArguments();
const source = readFileSync(file, 'utf8');
const [targetFolder = dirname(file)] = options['--target-dir'] ?? [];
mkdirSync(targetFolder, { recursive: true });
const { RUSTFLAGS, STAND_IN_LOG } = process.env;
if (STAND_IN_LOG) appendFileSync(STAND_IN_LOG, `${JSON.stringify({ args, RUSTFLAGS, source })}\n`);

const stage = options['--only-codegen'] ? 'codegen' : 'verify';
const harnesses = [...source.matchAll(/#\[kani::proof\][^{]*?fn (\w+)/g)].map(([, name]) => name);
const fixture = new RegExp(`// ${stage} prints (\\S+)`).exec(source)?.[1];
if (fixture && harnesses.length > 0) printFixture(fixture);
else if (stage === 'verify') verify();
else if (!source.includes(' prints '))
  compile('--crate-type=lib', `--emit=${harnesses[0] ? 'obj' : 'metadata'}`);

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

function compile(...flags) {
  const marker = stage === 'verify' ? '#[test]' : '';
  const copy = join(dirname(file), 'stand-in.rs');
  writeFileSync(
    copy,
    `${source.replaceAll('#[kani::proof]', marker)}${source.includes('kani::assert') ? LIBRARY : ''}`,
  );
  const { status, stderr } = spawnSync(
    'rustc',
    [
      ...[copy, '--cfg=kani', '--crate-name', options['--crate-name']?.[0] ?? 'example'],
      ...['-o', join(targetFolder, 'built'), ...flags, ...(RUSTFLAGS?.split(' ') ?? [])],
    ],
    { encoding: 'utf8', env: { ...process.env, RUSTC_BOOTSTRAP: '1' } },
  );
  console.log(stderr.replaceAll(copy, file));
  if (status !== 0) finish(1, 'error: /kani/bin/kani-compiler exited with status exit status: 101');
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

function verify() {
  compile('--test');
  if (options['--coverage']) writeCoverage();
  const run = (...args) => spawnSync(join(targetFolder, 'built'), args, { encoding: 'utf8' });
  const found = harnesses.filter((name) => run('--list', name).stdout.includes(': test'));
  if (found.length === 0)
    finish(0, 'No proof harnesses (functions with #[kani::proof]) were found to verify.');
  let failed = 0;
  for (const name of found) {
    const { status, stderr } = run(name, '--nocapture');
    const [, line = 1, message = 'it ends'] = /panicked at .*:(\d+):\d+:\n(.*)/.exec(stderr) ?? [];
    failed += Number(status !== 0);
    console.log(`Checking harness ${name}...\n\nRESULTS:\nCheck 1: ${name}.assertion.1`);
    console.log(`\t - Status: ${status === 0 ? 'SUCCESS' : 'FAILURE'}\n\t - Description: "${message}"`);
    console.log(`\t - Location: ${file}:${line}:1 in function ${name}\n\n\nSUMMARY:`);
    console.log(
      ` ** ${Number(status !== 0)} of 1 failed\n\nVERIFICATION:- ${status === 0 ? 'SUCCESSFUL' : 'FAILED'}\n`,
    );
  }
  const totals = `${found.length - failed} successfully verified harnesses, ${failed} failures, ${found.length} total`;
  finish(failed > 0 ? 1 : 0, `Manual Harness Summary:\nComplete - ${totals}.`);
}
