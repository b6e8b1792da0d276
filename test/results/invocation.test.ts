import { expect, test } from 'vitest';
import { rerunCommand } from '../../src/report/html/page/rerun.js';
import { commandLine } from '../../src/results/judge/props-command.js';

test('results that were stored with a bare npx give commands that cannot fetch a package', () => {
  const invocation = { program: ['npx', 'bookrunner'], books: [], config: 'my.toml' };
  expect(commandLine(invocation, ['props', 'unset'], ['B/1'])).toBe(
    'npx --no -- bookrunner props unset B/1 --config my.toml',
  );
  expect(rerunCommand(invocation, 'B/1', 'rustc')).toBe(
    'npx --no -- bookrunner run --config my.toml --tool rustc --filter B/1',
  );
});
