// Puts each failure down to one gap, on the best evidence that there is.
import { STAGES } from '../../model/stage.js';
import { compareText, groupBy } from '../../support/collections.js';
import { fallsShort, gradeOf } from '../judge/grade.js';
import type { ExampleResult, Results, ToolResult } from '../schema.js';
import { blockerNameOf } from './blockers.js';
import { blameByContrast } from './gaps/contrast.js';
import { type Blame, blameOn, controlsOf, type Failure, failuresOf, smallestOf } from './gaps/failure.js';
import { blameByLine, blamedLineOf } from './gaps/located.js';
import { namedGapOf } from './gaps/named.js';
import { blameByConstruct, constructOf } from './gaps/reduced.js';
import { EVIDENCE, type Gap } from './gaps/schema.js';

/** The tool that a book is written for. */
const REFERENCE_TOOL = 'rustc';
const BOOK_FAULT: Blame = { name: 'faults of the book', evidence: 'reference' };

/** Each tool's gaps, the largest first. Every failure and known failure is in exactly one gap. */
export function findGaps({ examples, tools }: Pick<Results, 'examples' | 'tools'>): Record<string, Gap[]> {
  return Object.fromEntries(tools.map(({ name }) => [name, gapsUnder(name, examples)]));
}

function gapsUnder(tool: string, examples: readonly ExampleResult[]): Gap[] {
  const failures = failuresOf(examples, tool);
  const blames = blameAll(failures, tool, examples);
  const blamed = failures.map((failure) => {
    const { example, result } = failure;
    const byCause: Blame = { name: blockerNameOf(example, result) ?? '', evidence: 'cause' };
    return { example, result, ...(blames.get(failure) ?? byCause) };
  });
  return [...groupBy(blamed, ({ name }) => name)]
    .map(([name, members]): Gap => ({
      name,
      features: members.find(({ features }) => features)?.features,
      examples: members.map(({ example }) => example.id),
      smallest: smallestOf(members)?.example.id,
      reproducer: smallestOf(members)?.result.reduced,
      issue: members.find(({ result }) => result.issue)?.result.issue,
      evidence: EVIDENCE.map((kind) => ({
        kind,
        examples: members.filter(({ evidence }) => evidence === kind).length,
      })).filter(({ examples }) => examples > 0),
      bookFault: members[0]?.evidence === 'reference' || undefined,
    }))
    .sort((a, b) => b.examples.length - a.examples.length || compareText(a.name, b.name));
}

function blameAll(
  failures: Failure[],
  tool: string,
  examples: readonly ExampleResult[],
): Map<Failure, Blame> {
  const blames = blameByProps(failures);
  const named = new Map<string, number>();
  for (const failure of failures.filter((failure) => !blames.has(failure))) {
    const name = namedGapOf(failure);
    if (isBookFault(failure)) blames.set(failure, BOOK_FAULT);
    else if (name) {
      blames.set(failure, { name, evidence: 'named' });
      named.set(name, (named.get(name) ?? 0) + 1);
    }
  }
  for (const stage of STAGES) {
    const ended = failures.filter(
      (failure) => failure.result.stages.at(-1)?.stage === stage && !blames.has(failure),
    );
    if (ended.length === 0) continue;
    const controls = controlsOf(examples, tool, stage);
    for (const [failure, blame] of blameByConstruct(ended, controls)) blames.set(failure, blame);
    const open = ended.filter((failure) => failure.stop && !blames.has(failure));
    const byLine = blameByLine(open, controls, named);
    // A run-time failure may show far from its cause, so at verify a blamed line does not rule out other features.
    const placeless = open.filter(
      (failure) => !byLine.has(failure) && (stage === 'verify' || blamedLineOf(failure) === undefined),
    );
    for (const [failure, blame] of [...byLine, ...blameByContrast(placeless, controls)])
      blames.set(failure, blame);
  }
  return blames;
}

/**
 * Whether the example is broken, or fails under both the reference tool and another. What the reference does not
 * support, such as a stub in a harness, is no fault of the book.
 */
function isBookFault({ example: { results }, result: own, cause }: Failure): boolean {
  // Under a scope, rustc has already vouched for every stage before verify.
  const isVouchedFor = ({ goal, stages }: ToolResult): boolean =>
    goal !== undefined && stages.at(-1)?.stage !== 'verify';
  if (isVouchedFor(own)) return false;
  const failing = Object.values(results).filter(
    (result) => fallsShort(gradeOf(result)) && !isVouchedFor(result),
  );
  const reference = failing.find((result) => result === results[REFERENCE_TOOL]);
  const isShared = reference !== undefined && reference.cause?.kind !== 'unsupported' && failing.length > 1;
  return isShared || cause?.kind === 'broken-example';
}

/** The failures that props name a gap for, and the new ones that reduce to the same construct as those. */
function blameByProps(failures: readonly Failure[]): Map<Failure, Blame> {
  const blames = new Map<Failure, Blame>();
  // `bless` names a gap after its cause when it has no better evidence. A reduction overrides such a name.
  const nameOf = ({ example, result }: Failure): string | undefined =>
    result.reduced !== undefined && result.gap === blockerNameOf(example, result) ? undefined : result.gap;
  for (const [construct, members] of groupBy(failures, constructOf)) {
    const [only, other] = new Set(members.flatMap((failure) => nameOf(failure) ?? []));
    for (const failure of members) {
      const own = nameOf(failure);
      const name = own ?? (construct !== undefined && other === undefined ? only : undefined);
      if (name === undefined) continue;
      const parts = name.split(' or ');
      const isJoint = parts.length > 1 && parts.every((part) => failure.example.features?.includes(part));
      blames.set(failure, blameOn(isJoint ? parts : [name], own === undefined ? 'reduced' : 'props'));
    }
  }
  return blames;
}
