import { expect, test } from 'vitest';
import { invocationOf } from '../../src/pipeline/describe/invocation.js';
import { rerunCommand } from '../../src/report/html/page/rerun.js';

test('the command that reruns an example keeps the flags that decide its result', () => {
  const invocation = invocationOf({
    books: ['b'],
    unstable: ['async-lib'],
    manifestPath: 'Cargo.toml',
    jobs: 4,
  });
  expect(rerunCommand(invocation, 'B/A b/1', 'rustc')).toBe(
    "bookrunner run b -Z async-lib --manifest-path Cargo.toml --tool rustc --filter 'B/A b/1'",
  );
});
