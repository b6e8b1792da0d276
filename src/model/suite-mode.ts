/** What a file of a suite can expect, by the names that compiletest gives. */
export const SUITE_MODES = [
  'check-pass',
  'build-pass',
  'run-pass',
  'check-fail',
  'build-fail',
  'run-fail',
  'run-crash',
  'run-fail-or-crash',
] as const;

export type SuiteMode = (typeof SUITE_MODES)[number];

export function asSuiteMode(text: string | undefined): SuiteMode | undefined {
  return SUITE_MODES.find((mode) => mode === text);
}
