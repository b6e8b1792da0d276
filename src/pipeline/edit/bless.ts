// `props bless`: turns the failures of a run into props that expect them.
import { pageOf } from '../../example/page-and-kind.js';
import { isPrediction } from '../../props/directive.js';
import { type Finding, recordFindings } from '../../props/edit/bless.js';
import type { PropsEditor } from '../../props/edit/editor.js';
import { setDirectives } from '../../props/edit/set.js';
import { settingsFor } from '../../props/expectation.js';
import { isAnchored } from '../../props/anchor/match.js';
import type { PreparedExample } from '../../props/prepare.js';
import { predictionFor } from '../../results/judge/known-failures.js';
import { gapsById } from '../../results/rankings/gap-members.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { groupBy } from '../../support/collections.js';
import type { Project } from '../load.js';

/** What to bless. Without `selected` and `only`, that is every result of the tools. */
export interface Selection {
  results: Results;
  tools: string[];
  selected?: Set<PreparedExample>;
  only?: (example: ExampleResult, tool: string) => boolean;
}

/** Edits the props to expect what the tools did in these results. Returns why any failure was not recorded. */
export function blessResults(
  editor: PropsEditor,
  project: Project,
  { results, tools: all, selected, only }: Selection,
): string[] {
  const refusals: string[] = [];
  const currentOf = finderOf(project.examples, results.examples);
  const gaps = new Map(all.map((tool) => [tool, gapsById(results, tool)]));
  for (const recorded of results.examples) {
    const example = currentOf(recorded);
    if (selected && !(example && selected.has(example))) continue;
    const tools = all.filter((tool) => only?.(recorded, tool) ?? true);
    const gapOf = (tool: string): string | undefined => {
      const gap = gaps.get(tool)?.get(recorded.id);
      return gap?.bookFault ? undefined : gap?.name;
    };
    if (example) {
      refusals.push(...blessExample(editor, project, { example, recorded, tools, gapOf }));
    } else if (tools.some((tool) => recorded.results[tool]?.outcome === 'failed')) {
      refusals.push(changedSinceRun(recorded));
    }
  }
  return refusals;
}

/** The examples of the run that are among the selected ones. */
export function recordedAmong(project: Project, { results, selected }: Selection): ExampleResult[] {
  const currentOf = finderOf(project.examples, results.examples);
  return results.examples.filter((recorded) => {
    const example = currentOf(recorded);
    return !selected || (example !== undefined && selected.has(example));
  });
}

/** Sets the same directives on examples of a run. Returns why any example was left out. */
export function setOnRecorded(
  editor: PropsEditor,
  project: Project,
  { results, examples, directives }: { results: Results; examples: ExampleResult[]; directives: string[] },
): string[] {
  const currentOf = finderOf(project.examples, results.examples);
  const refusals: string[] = [];
  for (const recorded of examples) {
    const example = currentOf(recorded);
    if (example) setDirectives(editor, project.props.placementOf(example), directives);
    else refusals.push(changedSinceRun(recorded));
  }
  return refusals;
}

function changedSinceRun({ id }: ExampleResult): string {
  return `${id}: it is not in the books as it was in that run; run again`;
}

interface Blessed {
  example: PreparedExample;
  recorded: ExampleResult;
  tools: string[];
  gapOf: (tool: string) => string | undefined;
}

function blessExample(
  editor: PropsEditor,
  { props, config }: Project,
  { example, recorded, tools, gapOf }: Blessed,
): string[] {
  const refusals: string[] = [];
  const placement = props.placementOf(example);
  const entry = props.entries.get(placement);
  const ownPredictions = (entry?.props?.directives ?? []).filter(isPrediction);
  const findings: Finding[] = [];
  for (const tool of tools) {
    const result = recorded.results[tool];
    if (!result || isIgnoredByProps(example, tool)) continue;
    if (result.replay !== undefined) {
      refusals.push(`${recorded.id}: only a replay ran; run again without \`--replay\` and \`SCHEDULE\``);
    } else if (result.outcome === 'failed') {
      const wanted = predictionFor(recorded, result);
      if (wanted)
        findings.push({
          tool,
          prediction: wanted.prediction,
          cause: wanted.cause?.message,
          gap: gapOf(tool),
        });
      else refusals.push(`${recorded.id}: no props can excuse this: ${result.cause?.message}`);
    } else if (result.outcome === 'passed' && !result.known) {
      // The example passed as the book intends in spite of a prediction, as when a timeout is gone.
      const wasPredicted = ownPredictions.some(
        (prediction) =>
          prediction.tool === tool && recorded.props.some(({ text }) => text === prediction.text),
      );
      if (wasPredicted) findings.push({ tool, prediction: 'pass' });
    }
  }
  if (findings.length === 0) return refusals;
  if (entry?.props?.hasErrors && !isAnchored(entry))
    return [...refusals, `${recorded.id}: its props have an error; mend that first`];
  // A prediction for all tools is removed only once the default tool and every configured one have disproved it.
  const dropShared = ['rustc', ...Object.keys(config.tools)].every(
    (tool) => [...findings, ...ownPredictions].find((said) => said.tool === tool)?.prediction === 'pass',
  );
  recordFindings(editor, placement, { findings, directives: example.directives, dropShared });
  return refusals;
}

/** The props may have begun to ignore the example since the run. */
function isIgnoredByProps(example: PreparedExample, name: string): boolean {
  const { expectation } = settingsFor(example, { name, target: '' });
  return expectation.kind === 'ignore' && expectation.byProps;
}

/** Finds a recorded example in the books as they are now, which may have changed since the run. */
function finderOf(
  examples: readonly PreparedExample[],
  recorded: readonly ExampleResult[],
): (recorded: ExampleResult) => PreparedExample | undefined {
  const keyOf = (book: string, file: string, tags?: string, fingerprint?: string): string =>
    JSON.stringify([book, pageOf(file), tags, fingerprint]);
  const oldKeyOf = ({ book, file, tags, fingerprint }: ExampleResult): string =>
    keyOf(book, file, tags, fingerprint);
  const now = groupBy(examples, ({ book, file, info, fingerprint }) =>
    keyOf(book.name, file, info, fingerprint),
  );
  const then = groupBy(recorded, oldKeyOf);
  return (example) => {
    const [twins = [], oldTwins = []] = [now.get(oldKeyOf(example)), then.get(oldKeyOf(example))];
    return twins.length === oldTwins.length
      ? twins[oldTwins.indexOf(example)]
      : twins.find(({ id }) => id === example.id);
  };
}
