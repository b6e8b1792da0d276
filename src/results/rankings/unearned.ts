// Finds "unearned" passes: invalid code that a tool rejects, but not for rustc's reason.
import type { Diagnostic } from '../../model/stage.js';
import { causeOfErrors } from '../../tools/common/rejection.js';
import { agreementOf, describeError, errorsAtSameLine } from '../judge/complaint.js';
import { gradeOf, isHandled } from '../judge/grade.js';
import { ratedOf } from '../rates.js';
import type { ExampleResult, ToolResult } from '../schema.js';
import { featuresAtLine } from './gaps/located.js';
import type { Gap } from './gaps/schema.js';

/** A gap, with the kinds of error by which it makes the tool reject valid code. */
interface FalseAlarm {
  gap: Gap;
  keys: Set<string | undefined>;
}

export function withUnearnedMarked(
  examples: readonly ExampleResult[],
  gaps: Record<string, Gap[]>,
): ExampleResult[] {
  const byId = new Map(examples.map((example) => [example.id, example]));
  const alarms = new Map(Object.entries(gaps).map(([tool, own]) => [tool, falseAlarmsOf(tool, own, byId)]));
  return examples.map((example) => {
    const results = { ...example.results };
    for (const [tool, result] of Object.entries(results)) {
      if (!result.rustcErrors) continue;
      const unmarked = { ...result, unearned: undefined };
      results[tool] = { ...result, unearned: whyUnearned(example, unmarked, alarms.get(tool) ?? []) };
    }
    return { ...example, results };
  });
}

function falseAlarmsOf(tool: string, gaps: Gap[], byId: ReadonlyMap<string, ExampleResult>): FalseAlarm[] {
  return gaps.map((gap) => {
    const keys = gap.examples.flatMap((id) => {
      const example = byId.get(id);
      const result = example?.results[tool];
      return example && result && !gap.bookFault && !ratedOf(example, result).invalid
        ? (result.cause?.key ?? [])
        : [];
    });
    return { gap, keys: new Set(keys) };
  });
}

function whyUnearned(example: ExampleResult, result: ToolResult, alarms: FalseAlarm[]): string | undefined {
  const { rustcErrors = [], stages } = result;
  if (!isHandled(gradeOf(result))) return undefined;
  const { diagnostics = [] } = stages.at(-1) ?? {};
  const [first] = rustcErrors;
  switch (agreementOf(diagnostics, rustcErrors)) {
    case 'same':
      return undefined;
    case 'same-line': {
      const gaps = errorsAtSameLine(diagnostics, rustcErrors).map(
        (error) => alarms.find((alarm) => isFalseAlarm(alarm, error, example, rustcErrors))?.gap,
      );
      return gaps.every(Boolean)
        ? `its complaint is one of the tool's own gaps: ${gaps[0]?.name}`
        : undefined;
    }
    case 'different':
      return `rustc has another complaint: ${first && describeError(first)}`;
    case 'vague':
      return first
        ? "its complaint has no line or code to compare with rustc's; `diagnostic-pattern` can find them"
        : 'rustc has no such complaint';
  }
}

/** Whether the tool would give this error even if the example were valid. */
function isFalseAlarm(
  { gap, keys }: FalseAlarm,
  error: Diagnostic,
  example: ExampleResult,
  rustcErrors: readonly Diagnostic[],
): boolean {
  if (!keys.has(causeOfErrors([error])?.key)) return false;
  const features = featuresAtLine(example, error.line ?? 0);
  if ((gap.features ?? [gap.name]).some((name) => features.includes(name))) return true;
  // A gap that names no feature could be anywhere. Only a syntax error, which has no code, shows the line to be wrong.
  const isUnplaced = gap.evidence.some(
    ({ kind }) => kind === 'cause' || kind === 'reduced' || kind === 'props',
  );
  return isUnplaced && rustcErrors.every(({ line, code }) => line !== error.line || code !== undefined);
}
