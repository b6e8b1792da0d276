import * as z from 'zod';
import { type Stage, STAGES } from './stage.js';

/** How far a tool claims to take an example. */
export const SCOPES = ['parse', ...STAGES] as const;
export type Scope = (typeof SCOPES)[number];

/** The scope `parse` runs as the check stage. */
export function lastStageIn(scope: Scope): Stage {
  return scope === 'parse' ? 'check' : scope;
}

export const goalSchema = z
  .object({
    validity: z
      .enum(['valid', 'invalid'])
      .describe('Whether rustc gets the example as far as the scope goes.'),
    through: z.enum(STAGES).describe('The stage that the tool must get through, or reject the example by.'),
  })
  .describe('What a tool with a `scope` must do with the example. It stands in for the tags.');

export type Goal = z.infer<typeof goalSchema>;
