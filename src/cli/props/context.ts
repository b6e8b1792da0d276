// Shared by the `props` subcommands: loads the project, and saves and prints the edits.
import type { Problem } from '../../model/problem.js';
import { invocationOf } from '../../pipeline/describe/invocation.js';
import { loadProject, type Project } from '../../pipeline/load.js';
import { PropsEditor } from '../../props/edit/editor.js';
import { planChanges, type Step } from '../../props/edit/plan.js';
import { commit } from '../../props/edit/transaction.js';
import { fileOf } from '../../props/files.js';
import { plainLine } from '../../report/wording/plain-text.js';
import { commandLine } from '../../results/judge/props-command.js';
import { countOf } from '../../support/collections.js';
import { displayPath, isInside, resolveArgument } from '../../support/paths.js';
import { toolNames } from '../../tools/registry.js';
import { type LoadFlags, loadOptions } from '../options/common.js';

export interface PropsFlags extends LoadFlags {
  book?: string[];
  dryRun?: boolean;
}

export interface Context {
  flags: PropsFlags;
  project: Project;
  editor: PropsEditor;
}

export async function openProps(flags: PropsFlags, { creates = false } = {}): Promise<Context> {
  const project = await loadProject({
    ...loadOptions(flags.book ?? [], flags),
    configsMayBeMissing: creates,
  });
  return { flags, project, editor: new PropsEditor(project.props, toolNames(project.config)) };
}

/** Writes the edits, unless it is a dry run. */
export function write({ flags, project, editor }: Context): Step[] {
  const { steps, changes } = planChanges(editor, project.configs);
  if (!flags.dryRun) commit(project.configs, changes);
  return steps;
}

/** Writes the edits, and lists them. */
export function save(context: Context): void {
  const { flags } = context;
  const steps = write(context);
  const files = countOf(steps.length, 'file');
  const summary = flags.dryRun ? `Dry run: ${files} would change.` : `Changed ${files}.`;
  console.log(
    [...steps.flatMap(stepLines), steps.length > 0 ? summary : 'Nothing to change.']
      .map(plainLine)
      .join('\n'),
  );
}

/** Every error, and the warnings that are about props. */
export function propsProblems({ problems, configs }: Project): Problem[] {
  return problems.filter(
    ({ severity, file }) => severity === 'error' || isInside(resolveArgument(file), configs),
  );
}

/** The `props move` command for each orphaned props file that has a likely match. */
export function proposals({ flags, project }: Context): string[] {
  const invocation = invocationOf(loadOptions(flags.book ?? [], flags));
  const commands = project.props.unmatchedProps.flatMap((unmatched) => {
    if (unmatched.kind !== 'gone' || !unmatched.likely) return [];
    const operands = [displayPath(fileOf(unmatched.entry)), unmatched.likely.example.id];
    return plainLine(`  ${commandLine(invocation, ['props', 'move'], operands)}`);
  });
  return commands.length > 0 ? ['To accept a likely match:', ...commands] : [];
}

function stepLines({ from, to, removed, added, isSetAside }: Step): string[] {
  const paths = [...new Set([from, to])].flatMap((file) => (file ? displayPath(file) : [])).join(' -> ');
  const verb = isSetAside
    ? 'set aside'
    : !from
      ? 'create'
      : !to
        ? 'delete'
        : from === to
          ? 'update'
          : 'rename';
  return [`${verb} ${paths}`, ...removed.map((line) => `  - ${line}`), ...added.map((line) => `  + ${line}`)];
}
