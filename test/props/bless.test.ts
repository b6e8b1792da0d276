import fc from 'fast-check';
import { expect, test } from 'vitest';
import { type StageRun, STAGES, stagesThrough, type Status } from '../../src/model/stage.js';
import { blessResults } from '../../src/pipeline/edit/bless.js';
import { intentOf, settingsFor } from '../../src/props/expectation.js';
import { describeExample } from '../../src/results/judge/assemble.js';
import { judgeWithProps } from '../../src/results/judge/known-failures.js';
import type { Results } from '../../src/results/schema.js';
import { stagePlanOf } from '../../src/run/jobs.js';
import { Project } from '../helpers/project.js';
import { bookOf, edit, filesUnder, withoutAnchor } from './helpers.js';

const FILE = 'configs/books/Book/A/1.props';

/** What a tool does with the example: it ends so at that stage, if it is asked to go that far. */
type Behaviour = { stage: StageRun['stage']; status: Status; panicked?: boolean };
const WORKS: Behaviour = { stage: 'verify', status: 'success' };

async function simulate(project: Project, behaviours: Record<string, Behaviour>): Promise<Results> {
  const { examples, problems } = await project.load();
  expect(problems).toEqual([]);
  const example = examples[0]!;
  const results = Object.entries(behaviours).map(([name, behaviour]) => {
    const settings = settingsFor(example, { name, target: '' });
    const last = stagePlanOf({ example, settings })?.lastStage;
    const runs: StageRun[] = [];
    for (const stage of last ? stagesThrough(last) : []) {
      const fails = stage === behaviour.stage && behaviour.status !== 'success';
      runs.push(
        fails
          ? { ...behaviour, cause: { kind: 'panic', message: `${name}\nbroke` } }
          : { stage, status: 'success' },
      );
      if (fails) break;
    }
    return [name, judgeWithProps(settings, intentOf(example.tags), runs)];
  });
  return {
    formatVersion: 1,
    tools: [],
    books: [],
    problems,
    examples: [{ ...describeExample(example), results: Object.fromEntries(results) }],
  };
}

async function bless(project: Project, behaviours: Record<string, Behaviour>) {
  const results = await simulate(project, behaviours);
  await edit(project, (editor, loaded) => {
    const refusals = blessResults(
      editor,
      { ...loaded, config: { ...loaded.config, tools: {} } },
      { results, tools: Object.keys(behaviours) },
    );
    expect(refusals).toEqual([]);
  });
  return { props: withoutAnchor(filesUnder(project)['books/Book/A/1.props'] ?? 'deleted') };
}

const projectWith = (props: string, tags = 'rust') =>
  new Project({ ...bookOf({ A: [`x @${tags}`] }), [FILE]: props });

test('tools that share a file each keep their own reason, and take it with them', async () => {
  const project = projectWith('// A note.\n');
  await bless(project, { kani: { stage: 'codegen', status: 'unsupported' } });
  expect((await bless(project, { rustc: { stage: 'check', status: 'crash' } })).props).toBe(
    '// A note.\n// kani-codegen-fail\n// reason: kani broke\n// rustc-expect: crash\n// rustc-reason: rustc broke\n',
  );
  expect(await bless(project, { kani: WORKS })).toEqual({
    props: '// A note.\n// rustc-expect: crash\n// rustc-reason: rustc broke\n',
  });
});

test.each<[string, Record<string, Behaviour>, string]>([
  ['// verify-fail\n// reason: r\n', { rustc: WORKS }, 'deleted'],
  ['// verify-fail\n// reason: r\n', { kani: WORKS }, '// verify-fail\n// reason: r\n// kani-expect: pass\n'],
  ['// rustc-expect: timeout\n// reason: r\n', { rustc: WORKS }, 'deleted'],
  [
    '// kani-flags: --a\n// kani-verify-fail\n// reason: r\n',
    { kani: WORKS },
    '// kani-flags: --a\n// reason: r\n',
  ],
  [
    '// kani-check-fail\n// reason: mine\n',
    { kani: { stage: 'check', status: 'failure' } },
    '// kani-check-fail\n// reason: mine\n',
  ],
  [
    '// ignore\n// kani-expect: pass\n// kani-reason: r\n',
    { kani: WORKS },
    '// ignore\n// kani-expect: pass\n// kani-reason: r\n',
  ],
])('%j after %j', async (props, behaviours, blessed) => {
  expect((await bless(projectWith(props), behaviours)).props).toBe(blessed);
});

test('a prediction is met by its own kind of failure alone', async () => {
  const outcomeOf = async (props: string, status: Status, tags?: string) => {
    const results = await simulate(projectWith(props, tags), { rustc: { stage: 'check', status } });
    const { outcome, known } = results.examples[0]!.results.rustc!;
    return known ? 'known' : outcome;
  };
  expect(await outcomeOf('// check-fail', 'crash')).toBe('failed');
  expect(await outcomeOf('// check-fail', 'timeout')).toBe('failed');
  expect(await outcomeOf('// expect: crash', 'failure')).toBe('failed');
  expect(await outcomeOf('// expect: crash', 'success')).toBe('failed');
  expect(await outcomeOf('// expect: timeout', 'crash')).toBe('failed');
  expect(await outcomeOf('// expect: timeout', 'success')).toBe('passed');
  expect(await outcomeOf('// expect: compiles', 'failure', 'compile_fail')).toBe('failed');
  expect(await outcomeOf('// expect: no-panic', 'failure', 'should_panic')).toBe('failed');
  expect(await outcomeOf('// check-fail', 'failure', 'compile_fail')).toBe('passed');
  expect(await outcomeOf('// check-fail', 'failure', 'compile_fail,E0308')).toBe('known');
});

test('whatever a tool does, bless makes it expected, hides no failure, and leaves other tools alone', async () => {
  const behaviour = fc.record({
    stage: fc.constantFrom(...STAGES),
    status: fc.constantFrom<Status>('success', 'failure', 'unsupported', 'timeout', 'crash'),
    panicked: fc.boolean(),
  });
  const tags = fc.constantFrom('rust', 'no_run', 'should_panic', 'compile_fail', 'compile_fail,E0308');
  const line = fc.constantFrom(
    '',
    '// check-fail',
    '// verify-fail',
    '// kani-codegen-fail',
    '// rustc-check-fail',
    '// kani-expect: crash',
    '// expect: compiles',
  );
  await fc.assert(
    fc.asyncProperty(tags, line, line, behaviour, async (tags, own, defaults, kani) => {
      const project = projectWith(own, tags).write({ 'configs/books/Book/defaults.props': defaults });
      const rustc = async () =>
        settingsFor((await project.load()).examples[0]!, { name: 'rustc', target: '' });
      const before = await rustc();
      await bless(project, { kani });
      const result = (await simulate(project, { kani })).examples[0]!.results.kani;
      const bare = (await simulate(projectWith('', tags), { kani })).examples[0]!.results.kani;
      expect([result?.outcome, result?.known ?? false]).toEqual(['passed', bare?.outcome === 'failed']);
      expect({ ...(await rustc()), reason: undefined }).toEqual(before);
    }),
    { numRuns: 60 },
  );
});
