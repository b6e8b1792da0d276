import { gradeOf } from '../../results/judge/grade.js';
import { describeUntested } from '../../results/untested.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { countOf } from '../../support/collections.js';
import { colors } from './colors.js';
import { describePlace } from './places.js';

/** After `--include-ignored`: the blocks that pass under every tool that judged them. */
export function needlessIgnoreLines(results: Results): string[] {
  const ran = results.examples.filter((example) =>
    Object.values(example.results).some((each) => each.despiteIgnore),
  );
  if (ran.length === 0) return [];
  const passing = ran.filter((example) =>
    Object.values(example.results).every(
      (result) => result.outcome === 'ignored' || gradeOf(result) === 'passed',
    ),
  );
  const untested = passing.flatMap((example) => {
    const why = describeUntested(example);
    return why === undefined ? [] : { example, why };
  });
  const needless = passing.filter((example) => !untested.some((each) => each.example === example));
  const blocks = countOf(ran.length, 'ignored block');
  const none = passing.length === 0 ? 'none passed' : 'none could lose the tag';
  const verdict = needless.length === 0 ? `${none}.` : `${needless.length} passed and could lose the tag:`;
  return [
    colors.bold(`Of ${blocks}, ${verdict}`),
    ...needless.map((example) => {
      const caveat = isChangedByDirectives(example) ? '  (with directives that rustdoc does not know)' : '';
      return `  ${describePlace(results, example)}${colors.dim(caveat)}`;
    }),
    ...untested.map(({ example, why }) => `${describePlace(results, example)} passed, but ${why}`),
  ];
}

function isChangedByDirectives({ props, origins }: ExampleResult): boolean {
  return (
    props.some(({ text }) => /^(continues$|(prelude|[\w.-]+-flags)\s*:)/.test(text)) ||
    origins.some(({ file }) => file.endsWith('.diff'))
  );
}
