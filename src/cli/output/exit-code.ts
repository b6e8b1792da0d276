export const ExitCode = {
  asExpected: 0,
  /** A failed example, or an error in a book or its props. The rest still ran. */
  failures: 1,
  /** Bad usage or config, a missing tool, or no example selected. */
  couldNotRun: 2,
  interrupted: 130,
} as const;
