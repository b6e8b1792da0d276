export const ExitCode = {
  asExpected: 0,
  /** A failed example, or an error in a book or its props. The rest still ran. */
  failures: 1,
  /** Usage, config, a missing tool, nothing selected. */
  couldNotRun: 2,
  interrupted: 130,
} as const;
