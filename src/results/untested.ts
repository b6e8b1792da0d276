import { parseTags } from '../example/tags.js';
import { describeUnrunTest } from '../example/unrun-tests.js';
import type { ExampleResult } from './schema.js';

/** For an ignored block with a `#[test]`, the warning that it would get without its `ignore`. */
export function describeUntested({ source = '', origins, tags = '' }: ExampleResult): string | undefined {
  const parsed = parseTags(tags) ?? parseTags('');
  const lines = source.split('\n').map((text) => ({ text }));
  const unwrapped = origins.flatMap(({ at, count }) => lines.slice(at - 1, at - 1 + count));
  return parsed && describeUnrunTest(unwrapped, { ...parsed, ignore: false });
}
