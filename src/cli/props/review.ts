// `props review`: goes through the last run's new failures, gap by gap. Each decision is written at once.
import { intro, isCancel, log, outro, selectKey, text } from '@clack/prompts';
import { blessResults, recordedAmong, setOnRecorded } from '../../pipeline/edit/bless.js';
import { isWebLink } from '../../props/directive.js';
import { gapLine, reasonLine } from '../../props/edit/wording.js';
import { colors } from '../../report/terminal/colors.js';
import { blamedCodeOf } from '../../report/wording/gaps.js';
import { plainLine, plainText } from '../../report/wording/plain-text.js';
import { hasOutdatedProps } from '../../results/judge/grade.js';
import { causeMessageOf } from '../../results/rankings/blockers.js';
import type { Gap } from '../../results/rankings/gaps/schema.js';
import type { ExampleResult } from '../../results/schema.js';
import { countOf } from '../../support/collections.js';
import { SetupError } from '../../support/errors.js';
import { ExitCode } from '../output/exit-code.js';
import { write } from './context.js';
import { type LastRun, type LastRunFlags, readLastRun } from './last-run.js';

const LISTED_EXAMPLES = 5;

// Enter skips, and the prompt then shows its first option, so that must be `skip`.
const GAP_KEYS = { s: 'skip', b: 'bless', r: 'rename', l: 'link an issue', i: 'ignore', q: 'quit' };
const OUTDATED_KEYS = { s: 'skip', b: 'bless', a: 'bless all that are left', q: 'quit' };

interface Item {
  tool: string;
  gap: Gap;
  members: ExampleResult[];
  /** The members that props do not expect to fail. */
  fresh: ExampleResult[];
}

export async function reviewLastRun(flags: LastRunFlags): Promise<void> {
  if (!process.stdin.isTTY || !process.stdout.isTTY)
    throw new SetupError(
      '`props review` needs a terminal; in a script, use `props bless --gap NAME` for each gap',
    );
  const run = readLastRun(flags);
  const { context, ...selection } = await run.open();
  const examples = recordedAmong(context.project, selection);
  const items = run.tools.flatMap((tool) =>
    (run.results.gaps?.[tool] ?? []).flatMap((gap): Item[] => {
      const members = examples.filter(({ id }) => gap.examples.includes(id));
      const fresh = members.filter(({ results }) => results[tool]?.outcome === 'failed');
      return fresh.length > 0 ? [{ tool, gap, members, fresh }] : [];
    }),
  );
  const outdated = run.tools.flatMap((tool) =>
    examples
      .filter(({ results }) => results[tool] && hasOutdatedProps(results[tool]))
      .map((example) => ({ tool, example })),
  );

  intro(
    `${countOf(items.length, 'gap')} with new failures, ${outdated.length} with props that no longer hold`,
  );
  const review = new Review(run);
  if (await review.gaps(items)) await review.outdatedProps(outdated);
  const files = countOf(review.changed.size, 'file');
  outro(flags.dryRun ? `Dry run: ${files} would change.` : `Changed ${files}.`);
  process.exitCode = review.hasRefused ? ExitCode.failures : ExitCode.asExpected;
}

class Review {
  readonly changed = new Set<string>();
  hasRefused = false;

  constructor(private readonly run: LastRun) {}

  /** Reviews each gap. Returns false if the user quits. */
  async gaps(items: Item[]): Promise<boolean> {
    for (const [index, item] of items.entries()) {
      const { tool, gap, members, fresh } = item;
      log.step(colors.bold(plainLine(`Gap ${index + 1} of ${items.length}, under ${tool}: ${gap.name}`)));
      log.message(gapLines(item));
      for (let key = ''; !['b', 'i', 's'].includes(key);) {
        key = await askKey(`${countOf(fresh.length, 'new failure')} of ${gap.name}`, GAP_KEYS);
        if (key === 'q') return false;
        if (key === 'b') await this.bless(fresh.map((example) => ({ tool, example })));
        if (key === 'i') await this.set(fresh, `${tool}-ignore`, reasonLine(gap.name, tool));
        if (key === 'r') {
          const name = await askText('Name of the gap');
          if (name) await this.set(members, gapLine((gap.name = name), tool));
        }
        if (key === 'l') {
          const link = await askText('Address of the issue', (text) =>
            isWebLink(text) ? undefined : 'It must begin with http:// or https://',
          );
          if (link) await this.set(members, `${tool}-issue: ${link}`);
        }
      }
    }
    return true;
  }

  async outdatedProps(outdated: { tool: string; example: ExampleResult }[]): Promise<void> {
    for (const [index, { tool, example }] of outdated.entries()) {
      log.step(colors.bold(plainLine(`Progress under ${tool}: ${example.id}`)));
      const key = await askKey(example.results[tool]?.cause?.message ?? '', OUTDATED_KEYS);
      if (key === 'a' || key === 'b')
        await this.bless(outdated.slice(index, key === 'a' ? undefined : index + 1));
      if (key === 'a' || key === 'q') return;
    }
  }

  private bless(chosen: { tool: string; example: ExampleResult }[]): Promise<void> {
    const only = (example: ExampleResult, tool: string): boolean =>
      chosen.some((each) => each.example === example && each.tool === tool);
    return this.edit(({ context, ...selection }) =>
      blessResults(context.editor, context.project, { ...selection, only }),
    );
  }

  private set(examples: ExampleResult[], ...directives: string[]): Promise<void> {
    return this.edit(({ context, results }) =>
      setOnRecorded(context.editor, context.project, { results, examples, directives }),
    );
  }

  private async edit(change: (opened: Awaited<ReturnType<LastRun['open']>>) => string[]): Promise<void> {
    const opened = await this.run.open();
    const refusals = change(opened);
    for (const { from, to } of write(opened.context)) this.changed.add(to ?? from ?? '');
    for (const refusal of refusals) log.warn(plainLine(refusal));
    this.hasRefused ||= refusals.length > 0;
  }
}

function gapLines({ tool, gap, fresh }: Item): string[] {
  const listed = fresh.slice(0, LISTED_EXAMPLES).flatMap((example) => {
    const result = example.results[tool];
    if (!result) return [];
    const code = gap.reproducer === undefined ? blamedCodeOf(example, result) : undefined;
    const place = plainLine(`${example.id}: ${causeMessageOf(result)}`);
    return [place, ...(code ? [colors.cyan(`    ${plainLine(code.text)}`)] : [])];
  });
  return [
    ...(gap.reproducer === undefined
      ? [colors.dim('Run with `--reduce` to get a reproducer.')]
      : plainText(gap.reproducer)
          .trimEnd()
          .split('\n')
          .map((line) => colors.cyan(`    ${line}`))),
    '',
    ...listed,
    ...(fresh.length > LISTED_EXAMPLES ? [`and ${fresh.length - LISTED_EXAMPLES} more`] : []),
    ...(gap.issue ? [plainLine(`Issue: ${gap.issue}`)] : []),
  ];
}

/** Ctrl-C and Escape quit. Enter skips, so that a stray key press writes nothing. */
async function askKey(message: string, labels: Record<string, string>): Promise<string> {
  const options = Object.entries(labels).map(([value, label]) => ({ value, label }));
  const key = await selectKey({ message: plainLine(message), options });
  return isCancel(key) ? 'q' : Object.hasOwn(labels, key) ? key : 's';
}

/** Returns the empty string if the user cancels. */
async function askText(message: string, faultOf?: (text: string) => string | undefined): Promise<string> {
  const answer = await text({
    message,
    validate: (typed = '') => (typed.trim() ? faultOf?.(typed.trim()) : undefined),
  });
  return isCancel(answer) ? '' : answer.trim();
}
