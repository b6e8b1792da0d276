import { VERDICTS } from '../../model/harness.js';
import { MEASURES } from '../../coverage/totals.js';
import { coverageOf } from '../../results/rankings/coverage.js';
import { funnelOf } from '../../results/rankings/funnel.js';
import { countedIn, formatRate, GRADES, tallyOf, tallyUnder } from '../../results/judge/grade.js';
import { ratesOf, shareOf } from '../../results/rates.js';
import type { ExampleResult, Results } from '../../results/schema.js';
import { measuredRates, RATE_LABELS, scopeAdvice } from '../wording/rates.js';
import { changesView } from './changes.js';
import { historyView } from './history.js';
import type { Row } from './shared/data.js';
import { bookIdOf, linkTo } from './shared/links.js';
import { formatCount, formatCountOf, GRADE_LABELS, meterOf } from './shared/meter.js';

const SOURCE_LABELS: Record<Results['books'][number]['source'], string> = {
  markdown: 'Markdown',
  rendered: 'rendered',
  'doc-comments': 'doc comments',
  files: 'files',
};

/** The template data of `overview.hbs`. */
export function overviewView(
  { tools, books, examples, problems, changes, history }: Results,
  rows: Row[],
  gaps: object[],
): object {
  const differing = rows.filter(({ differs }) => differs).length;
  const flipping = rows.filter(({ cells }) => cells.some((cell) => cell?.flips)).length;
  const errors = problems.filter(({ severity }) => severity === 'error');
  return {
    title: `${formatCountOf(examples.length, 'example')} from ${books.length === 1 ? books[0]?.name : `${books.length} books`}`,
    changes: changes && changesView(changes),
    differ: tools.length > 1 && {
      count: differing > 0 && formatCountOf(differing, 'example'),
      href: linkTo('outline', { differ: 'yes' }),
    },
    tools: tools.map((tool) => ({
      ...tool,
      ...scoreView(tool, examples),
      advice: tool.unrated && scopeAdvice(tool.name),
      harnesses: harnessesView(examples, tool.name),
      coverage: coverageView(examples, tool.name),
    })),
    history:
      history?.length &&
      historyView(
        history,
        tools.map(({ name }) => name),
        flipping,
      ),
    gaps,
    books: books.map(({ name, source, folder }) => {
      const own = examples.filter(({ book }) => book === name);
      const within = own[0] && bookIdOf(own[0].id);
      return {
        name,
        source: SOURCE_LABELS[source],
        folder,
        count: formatCountOf(own.length, 'example'),
        href: within && linkTo('outline', { in: within }),
        scores: tools.map((tool) => ({ tool: tool.name, ...scoreView(tool, own, within) })),
      };
    }),
    errors,
    warnings: problems.filter(({ severity }) => severity === 'warning'),
  };
}

function scoreView(
  tool: Results['tools'][number],
  examples: readonly ExampleResult[],
  within?: string,
): object {
  const scope = { tool: tool.name, in: within };
  const tally = tallyUnder(scope.tool, examples);
  const funnel = funnelOf(examples, scope.tool, tool.stages);
  const entered = countedIn(funnel[0]?.tally ?? tallyOf([]));
  return {
    rates: measuredRates(ratesOf(tool, examples)).map(({ kind, rate }) => ({
      rate: formatRate(shareOf(rate), 1),
      label: RATE_LABELS[kind].toLowerCase(),
      fraction: `${formatCount(rate.handled)} of ${formatCount(rate.total)}`,
    })),
    counts: GRADES.filter((grade) => tally[grade] > 0 || grade === 'passed' || grade === 'failed').map(
      (grade) => ({
        grade,
        label: GRADE_LABELS[grade],
        count: formatCount(tally[grade]),
        href: tally[grade] > 0 && linkTo('outline', { ...scope, outcome: grade }),
      }),
    ),
    funnel: funnel.map(({ stage, tally }) => ({
      stage,
      ...meterOf(tally),
      width: ((100 * countedIn(tally)) / (entered || 1)).toFixed(1),
      lost: tally.failed + tally.known,
      href: linkTo('outline', { ...scope, stage }),
    })),
  };
}

function harnessesView(examples: readonly ExampleResult[], tool: string): object[] {
  const harnesses = examples.flatMap(({ results }) => results[tool]?.harnesses ?? []);
  return VERDICTS.map((verdict) => ({
    verdict,
    count: harnesses.filter((harness) => harness.verdict === verdict).length,
    href: linkTo('outline', { tool, verdict }),
  })).filter(({ count }) => count > 0);
}

function coverageView(examples: readonly ExampleResult[], tool: string): object | undefined {
  const coverage = coverageOf(examples, tool);
  return (
    coverage && {
      measures: MEASURES.filter((measure) => coverage[measure].total > 0).map((measure) => ({
        measure,
        rate: formatRate(coverage[measure].covered / coverage[measure].total, 1),
      })),
      unrecorded: coverage.unrecorded > 0 && formatCountOf(coverage.unrecorded, 'example'),
    }
  );
}
