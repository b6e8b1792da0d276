import type { Check, Value } from '../../../model/harness.js';
import { coverCallsIn, reachableFrom } from '../../../rust/harnesses/reach.js';
import { nameAt } from '../../../rust/harnesses/value-names.js';
import type { Position } from '../../../rust/harnesses/positions.js';
import { SOURCE_FILE } from '../../common/exit.js';
import { verdictOfProgram } from '../../common/program-verdict.js';
import type { Job } from '../../tool.js';
import { type Located, type RecordOf, recordsOf, type ReportRecord } from './protocol.js';

/** What is known of a harness before it runs. */
export interface HarnessContext {
  job: Job;
  /** rustc's name for the example's source. */
  file: string;
  listing: ReportRecord[];
  declaration: RecordOf<'harness'>;
}

// A symbolic array can have thousands of values. The replay string still holds them all.
const MAX_VALUES = 64;
const MAX_DESCRIPTION = 1000;

/** A check for each failure, with the values that were reported before it. */
export function failedChecksOf(
  context: HarnessContext,
  records: readonly ReportRecord[],
  output: string,
): Check[] {
  const { listing, declaration } = context;
  const prefix = recordsOf(listing, 'harness').length > 1 ? `${declaration.function}=` : '';
  const checks: Check[] = [];
  let chosen: RecordOf<'value'>[] = [];
  for (const record of records) {
    if (record.record === 'value') chosen.push(record);
    if (record.record !== 'failure') continue;
    checks.push({
      class: record.class,
      status: 'FAILURE',
      description: describeFailure(record),
      line: positionOf(context, record)?.line,
      values: chosen.slice(0, MAX_VALUES).map((value) => valueOf(context, value)),
      replay: record.class === 'replay' ? undefined : prefix + record.replay,
      ...(record.class === 'termination' && sanitizerFinding(context, output)),
    });
    chosen = [];
  }
  return checks;
}

/** Reads a sanitizer's finding from the output. The runtime itself sees only that the process died. */
function sanitizerFinding({ job, file }: HarnessContext, printed: string): Partial<Check> {
  const output = printed.replaceAll(file, SOURCE_FILE);
  const { cause } = verdictOfProgram({ code: 1, output, seconds: 0 }, job.example.source);
  if (cause?.kind !== 'memory-error') return {};
  return { class: 'safety_check', name: cause.key, description: cause.message, line: cause.line };
}

function describeFailure({ class: kind, description }: RecordOf<'failure'>): string {
  if (kind === 'unstable_feature') return `this API is unstable: enable it with \`-Z ${description}\``;
  if (kind === 'replay') return `\`--replay\` does not fit this harness: ${description}`;
  return description.slice(0, MAX_DESCRIPTION);
}

function valueOf(context: HarnessContext, record: RecordOf<'value'>): Value {
  const position = positionOf(context, record);
  const name = position && nameAt(context.job.example.source, position);
  return { name, type: record.type, value: record.value, line: position?.line };
}

/** A check for each cover that the harness reached, or that the source suggests it could reach. */
export function coversOf(
  context: HarnessContext,
  records: readonly ReportRecord[],
  isWhole: boolean,
): Check[] {
  const { job, file, listing, declaration } = context;
  const { source } = job.example;
  const met = recordsOf(records, 'cover');
  const isReachable = reachableFrom(source, positionOf(context, declaration));
  const isAt = (a: Located, b: Located): boolean =>
    a.file === b.file && a.line === b.line && a.column === b.column;
  const calls = coverCallsIn(source)
    .map((call) => ({ ...call, file }))
    .filter((call) => !met.some((cover) => isAt(cover, call)));
  const declared = [...recordsOf(listing, 'cover'), ...calls].filter((cover) => {
    const position = positionOf(context, cover);
    return position && isReachable(position);
  });

  const keyOf = ({ file, line, column, description }: Located & { description: string }): string =>
    JSON.stringify([file, line, column, description]);
  const covers = [...new Map([...declared, ...met].map((cover) => [keyOf(cover), cover])).values()];
  return covers
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0))
    .map((cover): Check => {
      const states = met.filter((other) => keyOf(other) === keyOf(cover)).map(({ state }) => state);
      const unsatisfied = !isWhole ? 'UNDETERMINED' : states.length > 0 ? 'UNSATISFIABLE' : 'UNREACHABLE';
      const status = states.includes('satisfied') ? 'SATISFIED' : unsatisfied;
      return {
        class: 'cover',
        status,
        description: cover.description,
        line: positionOf(context, cover)?.line,
      };
    });
}

/** Undefined for a place outside the example's own source. */
export function positionOf(context: HarnessContext, { file, line, column }: Located): Position | undefined {
  return file === context.file && line !== undefined && column !== undefined ? { line, column } : undefined;
}

export function attributesOf({ listing, declaration }: HarnessContext): RecordOf<'attribute'>[] {
  return recordsOf(listing, 'attribute').filter((attribute) => attribute.function === declaration.function);
}
