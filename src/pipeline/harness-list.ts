import { placeOf } from '../example/example.js';
import type { Problem } from '../model/problem.js';
import type { PreparedExample } from '../props/prepare.js';
import type { HarnessList, ListedContract } from '../report/terminal/harness-list.js';
import { definitionsIn, qualifiedName } from '../rust/harnesses/definitions.js';
import { discoverHarnesses } from '../rust/harnesses/discover.js';
import { positionAt } from '../rust/harnesses/positions.js';
import { tokenize } from '../rust/tokens.js';
import { compareText } from '../support/collections.js';
import { SetupError } from '../support/errors.js';
import { displayPath, isFolder, resolveArgument } from '../support/paths.js';
import { readTextFile } from '../support/text-file.js';
import { loadProject } from './load.js';
import type { LoadOptions } from './options.js';
import { matcherOf } from './select.js';

/** A `.rs` file, or an example. */
interface Crate {
  file: string;
  source: string;
  /** The path of the functions that bookrunner put around the code, as `main::`. It is no part of a name. */
  wrapper: string;
  matches: (filter: string) => boolean;
}

/** The harnesses and contracts of books and `.rs` files. A filter takes a whole crate, or the names that hold it. */
export async function listHarnesses(
  options: LoadOptions,
): Promise<{ list: HarnessList; problems: Problem[] }> {
  const { crates, problems } = await readCrates(options);
  const { filters = [] } = options;
  const unused = new Set(filters);
  const list: HarnessList = { contracts: [], standard: [] };
  for (const crate of crates) {
    const isSelected = (...named: { name: string }[]): boolean => {
      const matching = filters.filter(
        (filter) => crate.matches(filter) || named.some(({ name }) => name.includes(filter)),
      );
      for (const filter of matching) unused.delete(filter);
      return filters.length === 0 || matching.length > 0;
    };
    const { contracts, standard } = listOf(crate);
    list.contracts.push(...contracts.filter((contract) => isSelected(contract, ...contract.harnesses)));
    list.standard.push(...standard.filter((harness) => isSelected(harness)));
  }
  const mistaken = [...unused].find((filter) => !crates.some(({ matches }) => matches(filter)));
  if (mistaken !== undefined) {
    throw new SetupError(`no example, file, harness or function matches the filter \`${mistaken}\``);
  }
  for (const entries of [list.contracts, list.standard]) entries.sort((a, b) => compareText(a.name, b.name));
  return { list, problems };
}

function listOf({ file, source, wrapper }: Crate): HarnessList {
  const found = discoverHarnesses(source);
  const targets = found.harnesses.flatMap(({ target }) => target ?? []);
  for (const named of [...found.contracts, ...found.harnesses, ...targets]) {
    if (named.name.startsWith(wrapper)) named.name = named.name.slice(wrapper.length);
  }
  const keyOf = ({ name, line }: { name: string; line?: number }): string => `${name} ${line}`;
  const contracts = new Map<string, ListedContract>(
    found.contracts.map((contract) => [keyOf(contract), { ...contract, file, harnesses: [] }]),
  );
  const standard: HarnessList['standard'] = [];
  for (const { name, isConditional, target } of found.harnesses) {
    if (target && !contracts.has(keyOf(target))) {
      contracts.set(keyOf(target), { name: target.name, file, clauses: 0, harnesses: [] });
    }
    (target ? contracts.get(keyOf(target))?.harnesses : standard)?.push({ name, file, isConditional });
  }
  return { contracts: [...contracts.values()], standard };
}

async function readCrates(options: LoadOptions): Promise<{ crates: Crate[]; problems: Problem[] }> {
  const names = options.books ?? [];
  const isRustFile = (name: string): boolean => name.endsWith('.rs') && !isFolder(resolveArgument(name));
  const files = [...new Set(names.filter(isRustFile).map(resolveArgument))].map(readRustFile);
  const books = names.filter((name) => !isRustFile(name));
  if (files.length > 0 && books.length === 0) return { crates: files, problems: [] };

  const { examples, problems, cache } = await loadProject({ ...options, books });
  cache.trim();
  const inBooks = examples.map((example): Crate => ({
    file: `${displayPath(placeOf(example).file)}:${example.line}`,
    source: example.source,
    wrapper: wrapperOf(example),
    matches: (filter) => matcherOf(filter)(example),
  }));
  return { crates: [...files, ...inBooks], problems };
}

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

function readRustFile(path: string): Crate {
  const file = displayPath(path);
  const content = readTextFile(path);
  if (content.error !== undefined) throw new SetupError(`\`${file}\` ${content.error}`);
  return { file, source: content.text, wrapper: '', matches: (filter) => file.includes(filter) };
}
