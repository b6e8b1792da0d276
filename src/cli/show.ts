import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { placeOf } from '../example/example.js';
import { stagesThrough } from '../model/stage.js';
import { loadProject } from '../pipeline/load.js';
import { createTools, planTasks } from '../pipeline/run.js';
import { selectOne } from '../pipeline/load/select.js';
import type { Expectation } from '../props/expectation.js';
import { colors } from '../report/terminal/colors.js';
import { sourceFileOf } from '../report/names.js';
import { plainText } from '../report/wording/plain-text.js';
import type { Task } from '../run/jobs.js';
import { stagesInScope } from '../run/scope.js';
import { displayPath } from '../support/paths.js';
import { endWithProblems } from './output/end-command.js';
import { collect } from './options/collect.js';
import {
  addExamples,
  addLoadOptions,
  addToolOptions,
  type LoadFlags,
  loadOptions,
  type ToolFlags,
  toolOptions,
} from './options/common.js';

export function addShowCommand(program: Command): void {
  const command = program
    .command('show')
    .description('print the generated source, merged props and commands of one example')
    .argument('<id>', 'its id, a part of it, or file.md:LINE')
    .argument('[book...]', 'where to look (default: as for run)')
    .option('--book <book>', 'the same, as an option (repeatable)', collect);
  addLoadOptions(addToolOptions(command)).action(show);
  addExamples(command, 'show "The Rustonomicon/Ownership/Lifetimes/39"', 'show intro.md:12 path/to/book');
}

async function show(
  id: string,
  books: string[],
  flags: LoadFlags & ToolFlags & { book?: string[] },
): Promise<void> {
  const options = { ...loadOptions([...books, ...(flags.book ?? [])], flags), ...toolOptions(flags) };
  const project = await loadProject({ ...options, isForTools: true });
  const example = selectOne(project, id);
  const tasks = await planTasks(project, [example], await createTools(project, options), options);
  const sourcePath = displayPath(join(resolve(flags.out ?? 'reports'), sourceFileOf(example.id)));
  const props = example.directives.map(
    ({ text, origin }) => `// ${text}    (${displayPath(origin.file)}:${origin.line})`,
  );

  const print = (heading: string, lines: string[]): void =>
    console.log(`${colors.bold(plainText(heading))}\n${plainText(lines.join('\n'))}\n`);
  print(example.id, [
    `${displayPath(placeOf(example).file)}:${example.line}, tags: ${example.info || 'none'}`,
  ]);
  print(`Source (a run writes it to ${sourcePath})`, [example.source.trimEnd()]);
  print('Props', props.length > 0 ? props : ['none']);
  for (const task of tasks) {
    print(`Under ${task.tool.name}: ${describeTask(task)}`, await commandLines(task, sourcePath));
  }
  endWithProblems(project.problems.filter(({ severity }) => severity === 'error'));
}

async function commandLines({ tool, job }: Task, sourcePath: string): Promise<string[]> {
  if (!job) return ['not run'];
  const commands = await tool.commands(job, sourcePath);
  const stages = stagesThrough(job.lastStage).filter((stage) => stagesInScope(tool)?.includes(stage) ?? true);
  return stages.map((stage) => `${`${stage}:`.padEnd(9)}${commands[stage] ?? 'no command'}`);
}

function describeTask({ tool: { scope }, settings: { expectation } }: Task): string {
  const isByRustc =
    scope !== undefined && expectation.kind !== 'ignore' && expectation.kind !== 'known-failure';
  return isByRustc ? `expected to do as rustc does, as far as ${scope}` : describe(expectation);
}

function describe(expectation: Expectation): string {
  switch (expectation.kind) {
    case 'ignore':
      return 'ignored';
    case 'succeed':
      return `expected to succeed through ${expectation.through}`;
    case 'compile-fail':
      return `expected to be rejected ${expectation.errorCodes.join(', ')}`.trim();
    case 'panic':
      return 'expected to panic';
    case 'known-failure':
      return `known to fail at ${expectation.stage}`;
  }
}
