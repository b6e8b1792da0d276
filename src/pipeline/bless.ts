import { pageOf } from '../example/likeness.js';
import { isClaim } from '../props/directive.js';
import { type Finding, recordFindings } from '../props/edit/bless.js';
import type { PropsEditor } from '../props/edit/editor.js';
import { settingsFor } from '../props/expectation.js';
import { isAnchored } from '../props/match.js';
import type { PreparedExample } from '../props/prepare.js';
import { claimFor } from '../results/known.js';
import type { ExampleResult, Results } from '../results/schema.js';
import { groupBy } from '../support/collections.js';
import type { Project } from './load.js';

export interface Blessing {
  /** Failures that could not be recorded, and why. */
  refusals: string[];
  /** How many examples had a failure expected that kept their later stages from running. */
  unfinished: number;
}

/** Edits the props so that they expect what `tools` did in these results. Without `selected`, for every example. */
export function blessResults(
  editor: PropsEditor,
  project: Project,
  { results, tools, selected }: { results: Results; tools: string[]; selected?: Set<PreparedExample> },
): Blessing {
  const blessing: Blessing = { refusals: [], unfinished: 0 };
  const currentOf = finderOf(project.examples, results.examples);
  for (const recorded of results.examples) {
    const example = currentOf(recorded);
    if (selected && !(example && selected.has(example))) continue;
    const refuse = (why: string): void => void blessing.refusals.push(`${recorded.id}: ${why}`);
    const failing = tools.filter(
      (tool) => recorded.results[tool]?.outcome === 'failed' && !(example && isIgnored(example, tool)),
    );
    if (!example) {
      if (failing.length > 0) refuse('it is not in the books as it was in that run; run again');
      continue;
    }

    const findings: Finding[] = [];
    for (const tool of tools.filter(
      (tool) => failing.includes(tool) || hasNeedlessClaim(example, recorded, tool),
    )) {
      const result = recorded.results[tool];
      const wanted =
        result?.outcome === 'passed' ? { claim: 'pass' as const } : result && claimFor(recorded, result);
      if (wanted) findings.push({ tool, claim: wanted.claim, cause: wanted.cause?.message });
      else refuse(`no props can excuse this: ${result?.cause?.message}`);
    }
    if (findings.length === 0) continue;

    const site = project.props.siteOf(example);
    const entry = project.props.entries.get(site);
    if (entry?.props?.hasErrors && !isAnchored(entry)) {
      refuse('its props have an error; mend that first');
      continue;
    }
    // A claim for all tools goes only once the default tool and every configured one have disproved it.
    const dropShared = ['rustc', ...Object.keys(project.config.tools)].every((tool) =>
      findings.some((finding) => finding.tool === tool && finding.claim === 'pass'),
    );
    recordFindings(editor, site, { findings, directives: example.directives, dropShared });
    const stoppedEarly = ({ tool, claim }: Finding): boolean =>
      claim === 'pass' && failing.includes(tool) && recorded.results[tool]?.stages.at(-1)?.stage !== 'verify';
    if (findings.some(stoppedEarly)) blessing.unfinished++;
  }
  return blessing;
}

/** Props may have come to ignore it since the run. */
function isIgnored(example: PreparedExample, name: string): boolean {
  const { expectation } = settingsFor(example, { name, target: '' });
  return expectation.kind === 'ignore' && expectation.byProps;
}

/** It passed as the book intends although its props had a claim for this tool, as with a timeout that is gone. */
function hasNeedlessClaim({ directives }: PreparedExample, recorded: ExampleResult, tool: string): boolean {
  const result = recorded.results[tool];
  const claim = directives.findLast((line) => isClaim(line) && (line.tool ?? tool) === tool);
  return (
    result?.outcome === 'passed' &&
    !result.known &&
    claim?.tool === tool &&
    claim.origin.file.toLowerCase().endsWith('.props') &&
    !/\/defaults\.props$/i.test(claim.origin.file) &&
    recorded.props.some(({ text }) => text === claim.text)
  );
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
