// Shared by `props bless` and `props review`: the last run's results, and the books loaded with that run's flags.
import { join, resolve } from 'node:path';
import type { Selection } from '../../pipeline/edit/bless.js';
import { selectExamples } from '../../pipeline/load/select.js';
import { readResults } from '../../results/read.js';
import type { Results } from '../../results/schema.js';
import { SetupError } from '../../support/errors.js';
import { displayPath, isFile, resolveArgument } from '../../support/paths.js';
import { parseLoadFlags } from '../options/common.js';
import { type Context, openProps, type PropsFlags } from './context.js';

export interface LastRunFlags extends PropsFlags {
  out?: string;
  tool?: string[];
}

export interface LastRun {
  results: Results;
  tools: string[];
  /** Reads the books and their props anew, and narrows the results to what the flags select. */
  open: () => Promise<Selection & { context: Context }>;
}

export function readLastRun(flags: LastRunFlags): LastRun {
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
  const tools = [...new Set(flags.tool ?? ran)];

  const open: LastRun['open'] = async () => {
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
    const unknown = tools.find((tool) => !editor.tools.includes(tool));
    if (unknown !== undefined)
      throw new SetupError(`the config has no tool \`${unknown}\`; give that run's config with \`--config\``);

    const selected = (flags.filter ?? flags.chapter) && new Set(selectExamples(project, flags.filter));
    const isWanted = (book: string): boolean =>
      !flags.book || project.books.some(({ name }) => name === book);
    const examples = results.examples.filter(({ book }) => isWanted(book));
    if (examples.length === 0) throw new SetupError('the last run had no examples of these books');
    return { context, results: { ...results, examples }, tools, selected };
  };
  return { results, tools, open };
}
