import { placeOf } from '../../example/example.js';
import type { Problem } from '../../model/problem.js';
import type { PreparedExample } from '../../props/prepare.js';
import type { HarnessList, ListedContract } from '../../report/terminal/harness-list.js';
import { definitionsIn, qualifiedName } from '../../rust/harnesses/definitions.js';
import { type Discovery, discoverHarnesses, type NamedFunction } from '../../rust/harnesses/discover.js';
import { positionAt } from '../../rust/harnesses/positions.js';
import { tokenize } from '../../rust/tokens.js';
import { compareText, once } from '../../support/collections.js';
import { SetupError } from '../../support/errors.js';
import { displayPath, isFolder, resolveArgument } from '../../support/paths.js';
import { isCratePath, listCrates, type ListOptions } from './listed-crates.js';
import { loadProject } from '../load.js';
import { matcherOf } from '../load/select.js';

/** A crate, or an example. */
interface Unit {
  found: Discovery;
  fileOf: (named: NamedFunction) => string;
  /** Whether a filter selects everything in this file of the crate or example. */
  matches: (filter: string, file: string) => boolean;
  files: string[];
}

/** The harnesses and contracts of books and crates. A filter matches an example, a file, or a part of a name. */
export async function listHarnesses(
  options: ListOptions,
): Promise<{ list: HarnessList; problems: Problem[] }> {
  const { units, problems } = await readUnits(options);
  const { filters = [] } = options;
  const unused = new Set(filters);
  const list: HarnessList = { contracts: [], standard: [] };
  const seen = new Set<string>();
  for (const unit of units) {
    const isSelected = (...named: { name: string; file: string }[]): boolean => {
      const matching = filters.filter((filter) =>
        named.some(({ name, file }) => unit.matches(filter, file) || name.includes(filter)),
      );
      for (const filter of matching) unused.delete(filter);
      return filters.length === 0 || matching.length > 0;
    };
    const { contracts, standard } = listOf(unit);
    // A library and a binary may share a module.
    const isNew = (entry: object): boolean => !seen.has(JSON.stringify(entry));
    list.contracts.push(
      ...contracts.filter(isNew).filter((contract) => isSelected(contract, ...contract.harnesses)),
    );
    list.standard.push(...standard.filter(isNew).filter((harness) => isSelected(harness)));
    for (const entry of [...contracts, ...standard]) seen.add(JSON.stringify(entry));
  }
  const mistaken = [...unused].find(
    (filter) => !units.some(({ matches, files }) => files.some((file) => matches(filter, file))),
  );
  if (mistaken !== undefined) {
    throw new SetupError(`no example, file, harness or function matches the filter \`${mistaken}\``);
  }
  for (const entries of [list.contracts, list.standard]) entries.sort((a, b) => compareText(a.name, b.name));
  return { list, problems };
}

function listOf({ found, fileOf }: Unit): HarnessList {
  const keyOf = ({ name, line }: NamedFunction): string => `${name} ${line}`;
  const contracts = new Map<string, ListedContract>(
    found.contracts.map((contract) => [
      keyOf(contract),
      { name: contract.name, file: fileOf(contract), clauses: contract.clauses, harnesses: [] },
    ]),
  );
  const standard: HarnessList['standard'] = [];
  for (const harness of found.harnesses) {
    const { name, isConditional, target } = harness;
    const contract =
      target &&
      once(contracts, keyOf(target), () => ({
        name: target.name,
        file: fileOf(target),
        clauses: 0,
        harnesses: [],
      }));
    (contract?.harnesses ?? standard).push({ name, file: fileOf(harness), isConditional });
  }
  return { contracts: [...contracts.values()], standard };
}

async function readUnits(options: ListOptions): Promise<{ units: Unit[]; problems: Problem[] }> {
  const names = options.books ?? [];
  const isCrate = (name: string): boolean => isCratePath(name) && !isFolder(resolveArgument(name));
  const { crates, documented, problems } = await listCrates(
    names.filter(isCrate).map(resolveArgument),
    options,
  );
  const units = crates.map(({ root, files, found }): Unit => ({
    found,
    fileOf: ({ origin }) => displayPath((origin ?? root).file),
    matches: (filter, file) => file.includes(filter),
    files: files.map(displayPath),
  }));
  const books = [...names.filter((name) => !isCrate(name)), ...documented];
  if (names.length > 0 && books.length === 0) return { units, problems };

  const project = await loadProject({ ...options, books });
  project.cache.trim();
  return { units: [...units, ...project.examples.map(unitOf)], problems: [...problems, ...project.problems] };
}

function unitOf(example: PreparedExample): Unit {
  const file = `${displayPath(placeOf(example).file)}:${example.line}`;
  const found = discoverHarnesses(example.source);
  const wrapper = wrapperOf(example);
  const targets = found.harnesses.flatMap(({ target }) => target ?? []);
  for (const named of [...found.contracts, ...found.harnesses, ...targets]) {
    if (named.name.startsWith(wrapper)) named.name = named.name.slice(wrapper.length);
  }
  return { found, fileOf: () => file, matches: (filter) => matcherOf(filter)(example), files: [file] };
}

/** The path of the functions that bookrunner put around the code, such as `main::`. Listed names leave it out. */
function wrapperOf({ source, sourceLines }: PreparedExample): string {
  if (!source.includes('kani')) return '';
  const innermost = definitionsIn(tokenize(source).trees).findLast(
    ({ statement: { keyword, start, end } }) =>
      keyword === 'fn' &&
      sourceLines[positionAt(source, start).line - 1]?.origin === undefined &&
      source.slice(start, end).includes('\n'),
  );
  return innermost ? `${qualifiedName(innermost)}::` : '';
}
