// The actions of the `props` subcommands. Each export has its subcommand's name and takes commander's arguments.
import { hasErrors } from '../../model/problem.js';
import { blessResults, type Selection } from '../../pipeline/edit/bless.js';
import { selectOne } from '../../pipeline/load/select.js';
import { setDirectives, unsetDirectives } from '../../props/edit/set.js';
import { moveProps, syncProps } from '../../props/edit/sync.js';
import { fileOf } from '../../props/files.js';
import { hasMoved, isAnchored, pathOf } from '../../props/anchor/match.js';
import { plainLine } from '../../report/wording/plain-text.js';
import { renderProblem } from '../../report/terminal/problems.js';
import { countOf } from '../../support/collections.js';
import { SetupError } from '../../support/errors.js';
import { displayPath } from '../../support/paths.js';
import { didYouMean } from '../../support/suggest.js';
import { ExitCode } from '../output/exit-code.js';
import { type LastRun, type LastRunFlags, readLastRun } from './last-run.js';
import { openProps, type PropsFlags, propsProblems, proposals, save } from './context.js';

export async function set(id: string, directives: string[], flags: PropsFlags): Promise<void> {
  const context = await openProps(flags, { creates: true });
  const { editor, project } = context;
  setDirectives(editor, project.props.placementOf(selectOne(project, id)), directives);
  save(context);
}

export async function unset(id: string, names: string[], flags: PropsFlags): Promise<void> {
  const context = await openProps(flags);
  const { editor, project } = context;
  unsetDirectives(editor, project.props.placementOf(selectOne(project, id)), names);
  save(context);
}

export async function move(file: string, id: string, flags: PropsFlags): Promise<void> {
  const context = await openProps(flags);
  const { editor, project } = context;
  const { entries, unmatchedProps } = project.props;
  const entry = [...entries.values(), ...unmatchedProps.map((unmatched) => unmatched.entry)].find(
    ({ props, diff }) => props?.file === file || diff?.file === file,
  );
  if (!entry) throw new SetupError(`\`${displayPath(file)}\` is not a props file or a .diff of these books`);
  moveProps(editor, entry, project.props.placementOf(selectOne(project, id)));
  save(context);
}

export async function check(flags: PropsFlags): Promise<void> {
  const context = await openProps(flags);
  const { entries, unmatchedProps } = context.project.props;
  const problems = propsProblems(context.project);
  const moved = [...entries].filter(([owner, entry]) => hasMoved(entry, owner));
  const unanchored = [...entries.values()].filter((entry) => !entry.isDefaults && !isAnchored(entry)).length;
  const counts = `${moved.length} moved, ${unmatchedProps.length} not applied, ${unanchored} without an anchor`;
  const lines = [
    ...moved.map(([owner, entry]) =>
      plainLine(`${displayPath(fileOf(entry))}: moved to \`${pathOf(owner)}\``),
    ),
    ...problems.map(renderProblem),
    ...proposals(context),
    `Checked ${countOf(entries.size + unmatchedProps.length, 'set of props', 'sets of props')}: ${counts}.`,
    ...(moved.length + unanchored > 0 ? ['`bookrunner props sync` renames and anchors them.'] : []),
  ];
  console.log(lines.join('\n'));
  process.exitCode = moved.length + problems.length > 0 ? ExitCode.failures : ExitCode.asExpected;
}

export async function sync(flags: PropsFlags & { prune?: boolean }): Promise<void> {
  const context = await openProps(flags);
  const { editor, project } = context;
  if (flags.prune && hasErrors(project.bookProblems)) {
    const errors = project.bookProblems.filter(({ severity }) => severity === 'error').map(renderProblem);
    throw new SetupError(
      `nothing was changed: a book has errors, which can make its examples look deleted\n${errors.join('\n')}`,
    );
  }
  syncProps(editor, flags.prune ?? false);
  save(context);

  // The props are read again, since files may have been renamed.
  const after = flags.dryRun ? context : await openProps(flags);
  const pruned = new Set([...editor.deleted].map((entry) => displayPath(fileOf(entry))));
  const left = propsProblems(after.project).filter(({ file }) => !flags.dryRun || !pruned.has(file));
  for (const line of [...left.map(renderProblem), ...proposals(after)]) console.log(line);
  process.exitCode = hasErrors(left) ? ExitCode.failures : ExitCode.asExpected;
}

export async function bless(flags: LastRunFlags & { gap?: string }): Promise<void> {
  const { open, ...run } = readLastRun(flags);
  const only = flags.gap === undefined ? undefined : membersOfGap(run, flags.gap);
  const { context, ...selection } = await open();
  const refusals = blessResults(context.editor, context.project, { ...selection, only });
  save(context);

  if (run.results.partial)
    console.log('That run was interrupted, so only the examples that finished were blessed.');
  for (const refusal of refusals) console.error(`not blessed: ${plainLine(refusal)}`);
  process.exitCode = refusals.length > 0 ? ExitCode.failures : ExitCode.asExpected;
}

/** Selects the examples of a gap. A name in backticks may be given without them. */
function membersOfGap({ results, tools }: Omit<LastRun, 'open'>, name: string): Selection['only'] {
  const gaps = tools.flatMap((tool) => results.gaps?.[tool]?.map((gap) => ({ tool, ...gap })) ?? []);
  const named = gaps.filter((gap) => gap.name === name || gap.name === `\`${name}\``);
  if (named.length === 0) {
    const help =
      didYouMean(
        name,
        gaps.map((gap) => gap.name),
      ) || '; bookrunner.txt lists them under "What to fix next"';
    throw new SetupError(`the last run has no gap \`${name}\`${help}`);
  }
  return ({ id }, tool) => named.some((gap) => gap.tool === tool && gap.examples.includes(id));
}

export async function review(flags: LastRunFlags): Promise<void> {
  await (await import('./review.js')).reviewLastRun(flags);
}
