// What the `props` subcommands do. Each export has its subcommand's name and takes commander's arguments.
import { join, resolve } from 'node:path';
import { hasErrors } from '../model/problem.js';
import { blessResults } from '../pipeline/bless.js';
import { selectExamples, selectOne } from '../pipeline/select.js';
import { setDirectives, unsetDirectives } from '../props/edit/set.js';
import { moveProps, syncProps } from '../props/edit/sync.js';
import { fileOf } from '../props/files.js';
import { hasMoved, isAnchored, pathOf } from '../props/anchor/match.js';
import { plainLine } from '../report/wording/plain-text.js';
import { renderProblem } from '../report/terminal/problems.js';
import { readResults } from '../results/read.js';
import { countOf } from '../support/collections.js';
import { SetupError } from '../support/errors.js';
import { displayPath, isFile, resolveArgument } from '../support/paths.js';
import { parseLoadFlags } from './options.js';
import { ExitCode } from './exit-code.js';
import { openProps, type PropsFlags, propsProblems, proposals, save } from './props-context.js';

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
      `nothing was changed: examples may only seem gone while a book has errors\n${errors.join('\n')}`,
    );
  }
  syncProps(editor, flags.prune ?? false);
  save(context);

  // Files may have new names by now.
  const after = flags.dryRun ? context : await openProps(flags);
  const pruned = new Set([...editor.deleted].map((entry) => displayPath(fileOf(entry))));
  const left = propsProblems(after.project).filter(({ file }) => !flags.dryRun || !pruned.has(file));
  for (const line of [...left.map(renderProblem), ...proposals(after)]) console.log(line);
  process.exitCode = hasErrors(left) ? ExitCode.failures : ExitCode.asExpected;
}

export async function bless(flags: PropsFlags & { out?: string; tool?: string[] }): Promise<void> {
  const out = resolve(flags.out ?? 'reports');
  if (!isFile(out) && !isFile(join(out, 'results.json'))) {
    const file = displayPath(join(out, 'results.json'));
    throw new SetupError(
      `there is no \`${file}\` to bless; run the books first, or name the reports with \`--out\``,
    );
  }
  const results = readResults(out);
  const ran = results.tools.map(({ name }) => name);
  const absent = flags.tool?.find((tool) => !ran.includes(tool));
  if (absent !== undefined)
    throw new SetupError(`\`${absent}\` was not in the last run, which had ${ran.join(', ')}`);

  const { books, config, configs, bookFlags = [] } = results.invocation ?? {};
  const context = await openProps(
    {
      ...flags,
      ...parseLoadFlags(bookFlags),
      book: flags.book ?? books,
      config: flags.config ?? (config && resolveArgument(config)),
      configs: flags.configs ?? (configs && resolveArgument(configs)),
    },
    { creates: true },
  );
  const { editor, project } = context;
  const tools = [...new Set(flags.tool ?? ran)];
  const unknown = tools.find((tool) => !editor.tools.includes(tool));
  if (unknown !== undefined)
    throw new SetupError(`the config has no tool \`${unknown}\`; name the run's with \`--config\``);

  const selected = flags.filter && new Set(selectExamples(project, flags.filter));
  const isWanted = (book: string): boolean => !flags.book || project.books.some(({ name }) => name === book);
  const examples = results.examples.filter(({ book }) => isWanted(book));
  if (examples.length === 0) throw new SetupError('the last run had no examples of these books');
  const { refusals } = blessResults(editor, project, {
    results: { ...results, examples },
    tools,
    selected,
  });
  save(context);

  if (results.partial)
    console.log('That run was interrupted, so only the examples that finished were blessed.');
  for (const refusal of refusals) console.error(`not blessed: ${plainLine(refusal)}`);
  process.exitCode = refusals.length > 0 ? ExitCode.failures : ExitCode.asExpected;
}
