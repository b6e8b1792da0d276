import { colors } from '../../report/terminal/colors.js';
import { plainLine, plainText } from '../../report/wording/plain-text.js';
import type { Results } from '../../results/schema.js';

/** For `--show-output`: what the compiler and the program printed for each example that passed. */
export function passingOutput({ examples, tools }: Results): string[] {
  return examples.flatMap(({ id, results }) =>
    Object.entries(results).flatMap(([tool, { outcome, stages }]) => {
      // Check and codegen can give the same warnings.
      const output = [...new Set(stages.map((stage) => stage.output?.trimEnd()))].filter(Boolean).join('\n');
      if (outcome !== 'passed' || output === '') return [];
      const heading = `${colors.green('PASSED')} ${plainLine(id)}${tools.length > 1 ? ` (${tool})` : ''}`;
      const lines = plainText(output).split('\n');
      return [heading, ...lines.map((line) => `  ${colors.dim('│')} ${line}`.trimEnd()), ''];
    }),
  );
}
