import { dirname, join } from 'node:path';
import { everyEntry } from '../../book/chapters.js';
import { type Example, placeOf } from '../../example/example.js';
import { hasErrors, warningAt } from '../../model/problem.js';
import type { PreparedExample } from '../../props/prepare.js';
import { SetupError } from '../../support/errors.js';
import { foldName, isInside, resolveArgument } from '../../support/paths.js';
import { didYouMean } from '../../support/suggest.js';
import type { Project } from '../load.js';
import { settleProblems } from './problems.js';

/** The examples that match a filter and are not skipped. An empty selection is an error, except under Cargo. */
export function selectExamples(project: Project, filters: readonly string[] = []): PreparedExample[] {
  const { skips = [], asCargo, books, config, denyWarnings } = project;
  const filtered = filterExamples(project, filters);
  const skipped = new Set(skips.flatMap((skip) => matchesOf(skip, project.examples)));
  const { names = [], skippedNames = [] } = asCargo ?? {};
  const hasAny = ({ doctest }: Example, parts: readonly string[]): boolean =>
    parts.some((part) => doctest?.name.includes(part));
  const selected = filtered.filter(
    (example) =>
      !skipped.has(example) &&
      (names.length === 0 || hasAny(example, names)) &&
      !hasAny(example, skippedNames),
  );
  if (selected.length > 0 || filtered.length === 0) return selected;

  if (!asCargo) throw new SetupError('`--skip` leaves no example');
  const example = filtered[0]?.doctest?.name;
  const message = `no example is left by the filter and \`--skip\`; a filter is a part of a name such as \`${example}\``;
  const warning = warningAt({ file: books[0]?.manifest ?? '' }, 'no-examples', message);
  project.problems.push(...settleProblems([warning], config.problems, denyWarnings));
  return [];
}

/** A filter that matches nothing is an error. */
function filterExamples(project: Project, filters: readonly string[]): PreparedExample[] {
  const { books, problems, asCargo } = project;
  const titles = books.map(({ name }) => name).join(', ');
  // A problem may be why nothing was found.
  const because = problems.map(({ file, line, message }) => `\n${file}:${line}: ${message}`).join('');
  if (books.length === 0 && hasErrors(problems)) throw new SetupError(`no book could be read${because}`);
  if (books.length === 0 || (project.examples.length === 0 && !hasErrors(problems) && !asCargo)) {
    throw new SetupError(`there are no examples${titles && ` in ${titles}`}${because}`);
  }
  const examples = inChapters(project);
  if (filters.length === 0) return examples;

  const selected = new Set<PreparedExample>();
  for (const filter of filters) {
    const matching = matchesOf(filter, examples);
    if (matching.length === 0) {
      throw new SetupError(
        `no example matches the filter \`${filter}\` in ${titles}; name another book, or see the ids with \`bookrunner list\`${hasErrors(problems) ? because : ''}`,
      );
    }
    for (const example of matching) selected.add(example);
  }
  return examples.filter((example) => selected.has(example));
}

/** A filter that is a whole id selects only that example, and not the longer ids that start with it. */
function matchesOf(filter: string, examples: PreparedExample[]): PreparedExample[] {
  const exact = examples.filter(({ id }) => id === filter);
  return exact.length > 0 ? exact : examples.filter(matcherOf(filter));
}

/** As in `mdbook test`, a chapter is chosen by its exact title or path, without its subchapters. */
function inChapters({ examples, books, chapters: names = [] }: Project): PreparedExample[] {
  if (names.length === 0) return examples;
  const chapters = books.flatMap(({ folder, chapters }) =>
    everyEntry(chapters).flatMap(({ title, file }) =>
      file ? { title, file, path: join(folder, file) } : [],
    ),
  );
  const paths = names.flatMap((name) => {
    const named = chapters.filter(
      ({ title, file, path }) =>
        [title, file, file.replace(/(^|\/)README\.md$/i, '$1index.md')].includes(name) ||
        path === resolveArgument(name),
    );
    if (named.length > 0) return named.map(({ path }) => path);
    const hint = didYouMean(
      name,
      chapters.flatMap(({ title, file }) => [title, file]),
    );
    throw new SetupError(
      `no chapter has the title or path \`${name}\`${hint || '; `--filter` takes a part of one'}`,
    );
  });
  return examples.filter((example) => paths.includes(placeOf(example).file));
}

/** A folder takes the chapters in it. `file.md:LINE` takes the example whose block, or whose included code, is on that line. */
export function matcherOf(filter: string): (example: Example) => boolean {
  const [, file, digits] = /^(.+\.\w+)(?::(\d+))?$/.exec(filter) ?? [];
  const absolute = file === undefined ? undefined : resolveArgument(file);
  const text = foldName(filter);
  const folder = resolveArgument(filter);
  // The path is relative to the current folder or to the book's.
  const isInFolder = (example: Example): boolean =>
    [folder, join(example.book.folder, filter)].some((path) =>
      isInside(dirname(placeOf(example).file), path),
    );
  const isAt = (path: string, first: number, last = first): boolean =>
    (digits === undefined || (first <= Number(digits) && Number(digits) <= last)) &&
    (path === absolute || path.endsWith(`/${file}`));
  return (example) =>
    foldName(example.id).includes(text) ||
    (filter.includes('::') && rustPathOf(example)?.includes(filter)) ||
    isInFolder(example) ||
    (file !== undefined &&
      (isAt(placeOf(example).file, example.line, example.lastLine) ||
        example.code.some(({ origin }) => origin && isAt(origin.file, origin.line))));
}

/** The path of the item that an example documents. Only in `std`, whose examples have a `page`, are chapters items. */
function rustPathOf({ doctest, page, chapters }: Example): string | undefined {
  return doctest?.name ?? (page === undefined ? undefined : chapters.join('::'));
}

/** Shards are filled round-robin: neighbouring examples cost about the same, so every shard gets the same mix. */
export function takeShard<T>(examples: readonly T[], { index, count } = { index: 1, count: 1 }): T[] {
  if (!Number.isInteger(index) || !Number.isInteger(count) || index < 1 || index > count) {
    throw new SetupError(`there is no shard ${index}/${count}: shards count from 1/N to N/N`);
  }
  return examples.filter((_, position) => position % count === index - 1);
}

/** The one example that an id, a part of one, or `file.md:LINE` means. */
export function selectOne(project: Project, filter: string): PreparedExample {
  const matching = selectExamples(project, [filter]);
  const [first] = matching;
  if (first && matching.length === 1) return first;
  const some = matching.slice(0, 10).map(({ id }) => `\n  ${id}`);
  throw new SetupError(
    `\`${filter}\` matches ${matching.length} examples; give a whole id, such as:${some.join('')}`,
  );
}
