import { STAGES } from './stage.js';

/** Ways in which a tool can miss the book's expectation, other than by failing a stage. */
export const SHORTFALLS = ['compiles', 'wrong-error', 'no-panic', 'timeout', 'crash'] as const;
export type Shortfall = (typeof SHORTFALLS)[number];

/** What props can say will happen to an example. `pass` is whatever its block tags ask for. */
export const PREDICTIONS = [
  'pass',
  ...STAGES.map((stage) => `${stage}-fail` as const),
  ...SHORTFALLS,
] as const;
export type Prediction = (typeof PREDICTIONS)[number];
