import * as z from 'zod';
import { displayPath } from '../support/paths.js';
import type { ProblemCode } from './problem-codes.js';

export const problemSchema = z
  .object({
    severity: z.enum(['error', 'warning']),
    code: z.string().optional().describe('Its kind, by the name that `[problems]` in the config takes.'),
    file: z.string(),
    line: z.number().int().optional(),
    message: z.string(),
  })
  .describe('Something in a book or its props that could not be used as written.');

export type Problem = z.infer<typeof problemSchema>;

/** A line of a file on disk. `file` is absolute, and lines count from 1. */
export interface Place {
  file: string;
  line: number;
}

type Where = Pick<Place, 'file'> & Partial<Place>;

export function errorAt({ file, line }: Where, code: ProblemCode, message: string): Problem {
  return { severity: 'error', code, file: displayPath(file), line: line ?? 1, message };
}

export function warningAt(where: Where, code: ProblemCode, message: string): Problem {
  return { ...errorAt(where, code, message), severity: 'warning' };
}

export function hasErrors(problems: readonly Problem[]): boolean {
  return problems.some((problem) => problem.severity === 'error');
}

/** Removes duplicates, which arise when a file is included twice or read by several shards. */
export function distinctProblems(problems: readonly Problem[]): Problem[] {
  const keyOf = ({ file, line, message }: Problem): string => JSON.stringify([file, line, message]);
  return [...new Map(problems.map((problem) => [keyOf(problem), problem])).values()];
}
