import { groupBy } from '../../support/collections.js';
import { VERSION } from '../../support/package.js';
import { plainLine } from '../wording/plain-text.js';
import { alignRows, markdownTable } from '../wording/table.js';

interface ListedHarness {
  name: string;
  /** A `.rs` file, or an example as `file.md:LINE`. */
  file: string;
  isConditional: boolean;
}

/** A function that has a contract, or that a `proof_for_contract` names. */
export interface ListedContract {
  name: string;
  file: string;
  clauses: number;
  harnesses: ListedHarness[];
}

export interface HarnessList {
  contracts: ListedContract[];
  standard: ListedHarness[];
}

export function renderHarnessList(list: HarnessList, format: 'pretty' | 'markdown' | 'json'): string {
  if (format === 'json') return JSON.stringify(asKaniList(list), null, 2);
  const { contracts, standard } = list;
  const totals = totalsOf(list);
  const table = format === 'pretty' ? boxedTable : escapedTable;
  const contractRows = [
    ['', 'Function', '# of Contracts', 'Contract Harnesses (#[kani::proof_for_contract])', 'File'],
    ...contracts.map(({ name, clauses, harnesses, file }) => [
      '',
      name,
      clauses,
      harnesses.map(label).join(', ') || 'NONE',
      file,
    ]),
    ['Total', totals['functions-under-contract'], totals.contracts, totals['contract-harnesses'], ''],
  ];
  const standardRows = [
    ['', 'Harness', 'File'],
    ...standard.map((harness) => ['', label(harness), harness.file]),
    ['Total', totals['standard-harnesses'], ''],
  ];
  const section = (title: string, rows: (string | number)[][], ifEmpty: string | false): string =>
    [title, ifEmpty || table(rows.map((row) => row.map((cell) => plainLine(String(cell)))))].join(
      format === 'pretty' ? '\n' : '\n\n',
    );
  return [
    section(
      'Contracts:',
      contractRows,
      contracts.length === 0 && 'No contracts or contract harnesses found.',
    ),
    section(
      'Standard Harnesses (#[kani::proof]):',
      standardRows,
      standard.length === 0 && 'No standard harnesses found.',
    ),
  ].join('\n\n');
}

function label({ name, isConditional }: ListedHarness): string {
  return isConditional ? `${name} (cfg_attr)` : name;
}

function totalsOf({
  contracts,
  standard,
}: HarnessList): Record<
  'standard-harnesses' | 'contract-harnesses' | 'functions-under-contract' | 'contracts',
  number
> {
  return {
    'standard-harnesses': standard.length,
    'contract-harnesses': contracts.flatMap(({ harnesses }) => harnesses).length,
    'functions-under-contract': contracts.length,
    contracts: contracts.reduce((sum, { clauses }) => sum + clauses, 0),
  };
}

/** The shape of Kani's `kani-list.json`, with the counts of contracts and the `cfg_attr` marks added. */
function asKaniList(list: HarnessList): object {
  const forContracts = list.contracts.flatMap(({ harnesses }) => harnesses);
  const byFile = (harnesses: ListedHarness[]): Record<string, string[]> =>
    Object.fromEntries(
      [...groupBy(harnesses, ({ file }) => file)].map(([file, group]) => [
        file,
        group.map(({ name }) => name).sort(),
      ]),
    );
  return {
    'kani-version': `bookrunner ${VERSION}`,
    'file-version': '0.1',
    'standard-harnesses': byFile(list.standard),
    'contract-harnesses': byFile(forContracts),
    contracts: list.contracts.map(({ name, file, harnesses, clauses }) => ({
      function: name,
      file,
      harnesses: harnesses.map(({ name }) => name),
      contracts: clauses,
    })),
    totals: totalsOf(list),
    'cfg-attr-harnesses': byFile(
      [...list.standard, ...forContracts].filter(({ isConditional }) => isConditional),
    ),
  };
}

/** The first row is the heading, and the last the totals. */
function boxedTable(rows: string[][]): string {
  const { lines, dashes } = alignRows(rows);
  const rule = `+-${dashes.join('-+-')}-+`;
  return [rule, lines[0], rule, ...lines.slice(1, -1), rule, lines.at(-1), rule].join('\n');
}

function escapedTable([heading = [], ...rows]: string[][]): string {
  // An underscore inside a word is not emphasis, and names are full of them.
  const escape = (cell: string): string => cell.replace(/[\\`*<>|[\]&~]|(?<![^\W_])_|_(?![^\W_])/g, '\\$&');
  return markdownTable([heading, ...rows.map((row) => row.map(escape))]);
}
