import type { Cause, Stage } from '../../model/stage.js';
import { compareText, groupBy } from '../../support/collections.js';
import { BROAD_CODES } from '../judge/complaint.js';
import { fallsShort, gradeOf } from '../judge/grade.js';
import type { ExampleResult, ToolResult } from '../schema.js';

/** One cause, and the examples that it keeps a tool from passing as the book intends. */
export interface Blocker {
  name: string;
  examples: ExampleResult[];
  /** The number of these examples that props expect to fail. */
  known: number;
  stages: Stage[];
  /** The most frequent first. */
  messages: { message: string; count: number }[];
}

const KIND_NAMES: Record<Cause['kind'], string> = {
  'compile-error': 'error',
  'link-error': 'link error',
  panic: 'panic',
  assertion: 'failed assertion',
  overflow: 'arithmetic overflow',
  unwinding: 'unwinding bound',
  unsupported: 'unsupported',
  'memory-error': 'memory error',
  'stack-overflow': 'stack overflow',
  'exit-code': 'exit code',
  signal: 'signal',
  timeout: 'timeout',
  'out-of-memory': 'out of memory',
  'output-limit': 'endless output',
  crash: 'crash',
  'unexpected-success': 'unexpected success',
  'missing-error-code': 'missing error code',
  'broken-example': 'broken example',
  'wrong-output': 'wrong output',
};

/** A tool's blockers, those that block the most examples first. Known failures count too. */
export function blockersOf(examples: readonly ExampleResult[], tool: string): Blocker[] {
  const blocked = examples.flatMap((example) => {
    const result = example.results[tool];
    const name = result && blockerNameOf(example, result);
    return name ? [{ example, name }] : [];
  });
  return [...groupBy(blocked, ({ name }) => name)]
    .map(([name, members]) =>
      describeBlocker(
        name,
        members.map(({ example }) => example),
        tool,
      ),
    )
    .sort((a, b) => b.examples.length - a.examples.length || compareText(a.name, b.name));
}

/** How a tool fails on these examples. */
export function describeBlocker(name: string, examples: ExampleResult[], tool: string): Blocker {
  const results = examples.flatMap((example) => example.results[tool] ?? []);
  return {
    name,
    examples,
    known: results.filter(({ outcome }) => outcome === 'passed').length,
    stages: [...new Set(results.flatMap(({ stages }) => stages.at(-1)?.stage ?? []))],
    messages: [...groupBy(results, causeMessageOf)]
      .map(([message, { length }]) => ({ message, count: length }))
      .sort((a, b) => b.count - a.count),
  };
}

/** What failures with the same cause share, such as `error: E0308`. Undefined if nothing blocks. */
export function blockerNameOf({ tags = '' }: ExampleResult, result: ToolResult): string | undefined {
  if (!fallsShort(gradeOf(result))) return undefined;
  if (!result.cause) return causeMessageOf(result);
  const { kind, key, message } = result.cause;
  if (kind === 'compile-error' && BROAD_CODES.has(key ?? '')) return message;
  // Each error code that a `compile_fail` example names is another check that the tool lacks.
  const isMissedError = kind === 'unexpected-success' && key === 'compile-fail';
  const missed = result.goal && result.rustcErrors?.[0];
  if (isMissedError && missed) return `missed error: ${missed.code ?? missed.message}`;
  const codes = isMissedError && tags.match(/\bE\d{4}\b/g);
  if (codes) return `${KIND_NAMES[kind]}: no ${codes.join(', ')}`;
  if (kind === 'missing-error-code' && !key) return 'rejected for another reason';
  return key ? `${KIND_NAMES[kind]}: ${key}` : KIND_NAMES[kind];
}

/** Why a result falls short. A results file need not give a cause, and the last stage is then described. */
export function causeMessageOf({ cause, stages }: ToolResult): string {
  const last = stages.at(-1);
  if (cause || !last) return cause?.message ?? 'no stage ran';
  return `${last.status === 'success' ? 'unexpected success' : last.status} at ${last.stage}`;
}
