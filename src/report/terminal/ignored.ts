import { gradeOf } from '../../results/judge/grade.js';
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
  const blocks = countOf(ran.length, 'ignored block');
  if (passing.length === 0) return [colors.bold(`Of ${blocks}, none passed.`)];
  return [
    colors.bold(`Of ${blocks}, ${passing.length} passed and could lose the tag:`),
    ...passing.map((example) => {
      const caveat = isChangedByDirectives(example) ? '  (with directives that rustdoc does not know)' : '';
      return `  ${describePlace(results, example)}${colors.dim(caveat)}`;
    }),
  ];
}

function isChangedByDirectives({ props, origins }: ExampleResult): boolean {
  return (
    props.some(({ text }) => /^(continues$|(prelude|[\w.-]+-flags)\s*:)/.test(text)) ||
    origins.some(({ file }) => file.endsWith('.diff'))
  );
}
