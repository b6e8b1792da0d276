import { type Command, Option } from 'commander';
import { changeLines } from '../report/wording/changes.js';
import { renderChangesMarkdown } from '../report/github/changes.js';
import type { Changes } from '../results/compare/changes-schema.js';
import { changesSince, hasRegressions } from '../results/compare/changes.js';
import { readBaseline, readResults } from '../results/read.js';
import { resolveArgument } from '../support/paths.js';
import { ExitCode } from './output/exit-code.js';
import { addExamples } from './options/common.js';

const FORMATS = {
  text: (changes: Changes): string => `${changeLines(changes).join('\n')}\n`,
  markdown: renderChangesMarkdown,
  json: (changes: Changes): string => `${JSON.stringify(changes, null, 2)}\n`,
};

export function addDiffCommand(program: Command): void {
  const command = program
    .command('diff')
    .description('list what got better and worse; exits 1 if anything got worse')
    .argument('<old>', 'a results.json, or its folder', resolveArgument)
    .argument('<new>', 'the same, of the later run', resolveArgument)
    .addOption(
      new Option('--format <format>', 'how to print the changes')
        .choices(Object.keys(FORMATS))
        .default('text'),
    )
    .action(diff);
  addExamples(command, 'diff baseline.json reports --format markdown');
}

function diff(older: string, newer: string, { format }: { format: keyof typeof FORMATS }): void {
  const changes = changesSince(readBaseline(older), readResults(newer));
  process.stdout.write(FORMATS[format](changes));
  process.exitCode = hasRegressions(changes) ? ExitCode.failures : ExitCode.asExpected;
}
