import type { StageRun } from '../model/stage.js';
import { BROAD_CODES } from '../results/judge/complaint.js';
import { causeOfErrors } from '../tools/common/rejection.js';

/** How a run of a tool ended, in the terms that a reduction must keep. */
export interface Symptom {
  /** The last stage, its status, and the kind of its cause. */
  ending: string;
  /** The key of every error. A candidate may lose errors, but must not gain any. */
  errors: string[];
  line?: number;
  output?: string;
}

export function symptomOf(stages: readonly StageRun[]): Symptom {
  const { stage, status, cause, output, diagnostics = [] } = stages.at(-1) ?? {};
  // A key can be too broad to tell two faults apart: an exit code, or an error code for any missing name.
  const isBroad = cause?.key === undefined || cause.kind === 'exit-code' || BROAD_CODES.has(cause.key);
  const detail = isBroad ? cause?.message.replace(/\b(0x[\da-f]+|\d+)\b/gi, 'N') : cause.key;
  return {
    ending: JSON.stringify([stage, status, cause?.kind, cause?.key, detail]),
    errors: diagnostics.flatMap((diagnostic) => causeOfErrors([diagnostic])?.key ?? []),
    line: cause?.line,
    output,
  };
}

export function isSameSymptom(found: Symptom, original: Symptom): boolean {
  return found.ending === original.ending && found.errors.every((error) => original.errors.includes(error));
}
