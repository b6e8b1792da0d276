import { test } from 'vitest';

/** `test`, for tests that need something installed. Without it they are skipped, and in CI they fail. */
export function testRequiring(what: string, isPresent: boolean) {
  if (isPresent) return test;
  if (process.env.CI) {
    test(`${what} is installed`, () => {
      throw new Error(`${what} is missing, and CI must not skip the tests that need it`);
    });
  } else {
    console.warn(`Skipping the tests that need ${what}: it is not installed.`);
  }
  return test.skip;
}
