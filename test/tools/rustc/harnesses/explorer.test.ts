import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import type { HarnessResult } from '../../../../src/model/harness.js';
import { block, mdBook, type Project } from '../../../helpers/project.js';
import { projectSharingRuntimes } from './helpers.js';

/** A small program. It folds its choices into a static, and tests that. */
type Step =
  | { kind: 'choose'; type: 'bool' | 'Three' | 'u8' }
  | { kind: 'assume' | 'assert' | 'cover'; modulus: number; remainder: number }
  | { kind: 'if'; modulus: number; remainder: number; steps: Step[] };

const SIZES = { bool: 2, Three: 3, u8: 256 };

const condition = { modulus: fc.constantFrom(1, 2, 3, 7, 101, 1009), remainder: fc.nat(6) };
const simpleStep: fc.Arbitrary<Step> = fc.oneof(
  fc.record({ kind: fc.constant('choose' as const), type: fc.constantFrom('bool', 'Three', 'u8') }),
  fc.record({ kind: fc.constantFrom('assume', 'assert', 'cover'), ...condition }),
);
const branch = fc.record({
  kind: fc.constant('if' as const),
  ...condition,
  steps: fc.array(simpleStep, { maxLength: 3 }),
});
const flatten = (steps: Step[]): Step[] =>
  steps.flatMap((step) => (step.kind === 'if' ? flatten(step.steps) : step));
const programs = fc.sample(
  fc
    .array(fc.oneof({ arbitrary: simpleStep, weight: 3 }, branch), { minLength: 3, maxLength: 7 })
    .filter(
      (steps) =>
        flatten(steps).reduce((size, step) => size * (step.kind === 'choose' ? SIZES[step.type] : 1), 1) <
        3000,
    ),
  80,
);

/** Each check is named by its number in the program, and has a line of its own. */
function toRust(steps: Step[], all: Step[]): string[] {
  return steps.flatMap((step) => {
    if (step.kind === 'choose') return `fold(kani::any::<${step.type}>() as u32);`;
    const holds = `state() % ${step.modulus} != ${step.remainder}`;
    if (step.kind === 'if') return [`if ${holds} {`, ...toRust(step.steps, all), '}'];
    if (step.kind === 'assume') return `kani::assume(${holds});`;
    return `${step.kind === 'cover' ? 'kani::cover!' : 'kani::assert'}(${holds}, "${all.indexOf(step)}");`;
  });
}

/** Whether an assertion stands before the step, in its own block or in one around it. */
function followsAssertion(step: Step, block: Step[]): boolean {
  const index = block.findIndex((other) => flatten([other]).includes(step));
  const holder = block[index];
  return (
    block.slice(0, index).some(({ kind }) => kind === 'assert') ||
    (holder.kind === 'if' && followsAssertion(step, holder.steps))
  );
}

/** Runs every execution, by recursion over the choices. With `only`, just the one that makes those choices. */
function bruteForce(program: Step[], only?: number[]) {
  const all = flatten(program);
  const found = { executions: 0, completed: 0, statuses: new Map<string, string>() };
  for (const [index, { kind }] of all.entries())
    if (kind === 'cover') found.statuses.set(String(index), 'UNREACHABLE');
  let rejectsAfterAssertion = false;
  function run([step, ...rest]: Step[], state: number, depth: number): void {
    if (!step) {
      found.executions++;
      found.completed++;
    } else if (step.kind === 'choose') {
      const values =
        only?.slice(depth, depth + 1) ?? Array.from({ length: SIZES[step.type] }, (_, value) => value);
      for (const value of values) run(rest, (state * 31 + value) % 65521, depth + 1);
    } else {
      const holds = state % step.modulus !== step.remainder;
      const name = String(all.indexOf(step));
      if (step.kind === 'cover' && found.statuses.get(name) !== 'SATISFIED')
        found.statuses.set(name, holds ? 'SATISFIED' : 'UNSATISFIABLE');
      if (step.kind === 'assert' && !holds) found.statuses.set(name, 'FAILURE');
      if (step.kind === 'if') run(holds ? [...step.steps, ...rest] : rest, state, depth);
      else if (holds || step.kind === 'cover') run(rest, state, depth);
      else {
        found.executions++;
        rejectsAfterAssertion ||= followsAssertion(step, program);
      }
    }
  }
  run(program, 0, 0);
  const hasFailed = [...found.statuses.values()].includes('FAILURE');
  return {
    ...found,
    verdict: hasFailed ? 'failed' : found.completed > 0 || rejectsAfterAssertion ? 'proved' : 'vacuous',
  };
}

const PROGRAMS = `
use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
#[derive(kani::Arbitrary)] enum Three { V0, V1, V2 }
static STATE: AtomicU32 = AtomicU32::new(0);
fn state() -> u32 { STATE.load(SeqCst) }
fn fold(value: u32) { STATE.store((state() * 31 + value) % 65521, SeqCst) }
${programs.map((steps, index) => [`#[kani::proof] fn p${index}() {`, ...toRust(steps, flatten(steps)), '}'].join('\n')).join('\n')}`;

const SCHEDULES = `
use schedwalk::{for_all_schedules, spawn};
use std::sync::{atomic::{AtomicU8, Ordering::SeqCst}, Mutex};
static ORDER: Mutex<String> = Mutex::new(String::new());
let mut orders = Vec::new();
for_all_schedules(|| {
    orders.push(std::mem::take(&mut *ORDER.lock().unwrap()));
    async { for name in ['a', 'b', 'c'] { spawn(async move { ORDER.lock().unwrap().push(name) }); } }
});
println!("{} {}", orders[1..].join(" "), ORDER.lock().unwrap());

for_all_schedules(|| async {
    let endless = spawn(std::future::pending::<()>());
    let answer = spawn(async { 42 });
    endless.abort();
    assert!(endless.await.unwrap_err().is_cancelled());
    assert_eq!(answer.await.unwrap(), 42);
});

static RUNS: AtomicU8 = AtomicU8::new(0);
let deadlock = std::panic::catch_unwind(|| for_all_schedules(std::future::pending));
let nondeterminism = std::panic::catch_unwind(|| for_all_schedules(|| async {
    for _ in 0..2 + RUNS.fetch_add(1, SeqCst) { spawn(async {}); }
}));
assert!(deadlock.is_err() && nondeterminism.is_err());`;

const RACE = `
use std::sync::{atomic::{AtomicBool, Ordering::SeqCst}, Arc};
schedwalk::for_all_schedules(|| async {
    println!("run");
    let ready = Arc::new(AtomicBool::new(false));
    let seen = ready.clone();
    schedwalk::spawn(async move { ready.store(true, SeqCst) });
    schedwalk::spawn(async move { assert!(seen.load(SeqCst)) });
});`;

let project: Project;
const resultOf = (chapter: string) =>
  project.results().examples.find(({ chapters }) => chapters[0] === chapter)?.results.rustc;
const outputOf = (chapter: string) => resultOf(chapter)?.stages.at(-1)?.output ?? '';

beforeAll(async () => {
  project = projectSharingRuntimes(
    mdBook({ Programs: block(PROGRAMS), Schedules: block(SCHEDULES), Race: block(RACE) }),
  );
  await project.run();
}, 180_000);

test('the explorer agrees with brute force on small programs', () => {
  const harnesses = new Map<string, HarnessResult>(
    resultOf('Programs')?.harnesses?.map((harness) => [harness.name, harness]),
  );
  for (const [index, program] of programs.entries()) {
    const { verdict, executions, checks = [] } = harnesses.get(`p${index}`) ?? {};
    const statuses = new Map(checks.map(({ description, status }) => [description, status]));
    const expected = bruteForce(program);
    expect({ verdict, executions, statuses }, JSON.stringify(program)).toEqual({
      ...expected,
      completed: undefined,
    });
    for (const { description, values } of checks.filter(({ status }) => status === 'FAILURE')) {
      const choices = values?.map(({ value }) =>
        Number({ false: 0, true: 1 }[value] ?? value.replace('V', '')),
      );
      expect(bruteForce(program, choices).statuses.get(description)).toBe('FAILURE');
    }
  }
  expect(new Set([...harnesses.values()].map(({ verdict }) => verdict))).toEqual(
    new Set(['proved', 'vacuous', 'failed']),
  );
});

describe('schedwalk', () => {
  test('tries every order once, joins, aborts, and detects deadlock and nondeterminism', () => {
    expect(resultOf('Schedules')?.outcome, outputOf('Schedules')).toBe('passed');
    expect(outputOf('Schedules')).toContain('abc acb bac bca cab cba\n');
    expect(outputOf('Schedules')).toContain('deadlock in SCHEDULE=0\n');
    expect(outputOf('Schedules')).toContain('nondeterminism in SCHEDULE=0:');
  });

  test('finds a race, and runs only its order with --replay or SCHEDULE', async () => {
    const runs = () => outputOf('Race').match(/^run$/gm)?.length;
    const schedule = /panic in SCHEDULE=(\w+)/.exec(outputOf('Race'))?.[1] ?? '';
    expect([resultOf('Race')?.outcome, runs()]).toEqual(['failed', 2]);
    expect(project.results().problems).toEqual([]);
    project.write({ 'full.json': project.read('reports/results.json') });
    await project.run('--filter', 'Race', '--replay', schedule);
    expect(resultOf('Race')?.replay).toBe(schedule);
    expect([resultOf('Race')?.outcome, runs()]).toEqual(['failed', 1]);
    project.env.SCHEDULE = '000';
    const { stdout } = await project.run('--filter', 'Race', '--baseline', 'full.json');
    expect([resultOf('Race')?.outcome, runs()]).toEqual(['passed', 1]);

    expect(stdout).toContain('only the execution or polling order `000` ran');
    expect(project.results()).toMatchObject({
      problems: [{ severity: 'warning', file: 'src/race.md' }],
      changes: { entries: [], notes: expect.arrayContaining([expect.stringContaining('replays')]) },
    });
    expect(await project.run('props', 'bless')).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('only a replay ran'),
    });
  });
});
