// Which preprocessors `mdbook test` would run, and in which order, as far as `book.toml` tells.
import { dirname, resolve } from 'node:path';
import { errorAt, type Place, type Problem, warningAt } from '../../../model/problem.js';
import { compareText } from '../../../support/collections.js';
import { findProgram } from '../../../support/find-program.js';
import { splitWords } from '../../../support/shell-words.js';
import { lineOfKey } from '../../../support/toml-file.js';
import type { BookToml } from '../book-toml.js';

export interface Preprocessor {
  name: string;
  /** True for `links` and `index`, which have no program. */
  isBuiltIn: boolean;
  /** The command line, before it is split into `program` and `args`. */
  command: string;
  /** Undefined if the program is not installed. */
  program?: string;
  args: string[];
  /** True if `book.toml` lists no `renderers`, so that the answer to `supports test` decides whether it runs. */
  mustBeAsked: boolean;
  place: Place;
}

const BUILT_IN = ['index', 'links'];

export function planPreprocessors(toml: BookToml, problems: Problem[]): Preprocessor[] {
  return inOrder(toml, problems).flatMap((name) => {
    const { command = `mdbook-${name}`, renderers, optional } = toml.preprocessors[name] ?? {};
    const isBuiltIn = BUILT_IN.includes(name);
    const isDefault = isBuiltIn && toml.usesDefaultPreprocessors;
    if (!isDefault && renderers?.includes('test') === false) return [];
    const [word = '', ...args] = splitWords(command) ?? [];
    const program = isBuiltIn
      ? undefined
      : findProgram(word.includes('/') ? resolve(dirname(toml.file), word) : word);
    if (optional && !isBuiltIn && program === undefined) return [];
    const place = { file: toml.file, line: (isBuiltIn ? undefined : lineOfKey(toml.file, name)) ?? 1 };
    return { name, isBuiltIn, command, program, args, mustBeAsked: renderers === undefined, place };
  });
}

/**
 * Warns that preprocessors were skipped. They are not asked `supports test`, as even that would run the book's
 * command.
 */
export function notRunProblems(plan: readonly Preprocessor[]): Problem[] {
  const skipped = plan.filter(({ isBuiltIn }) => !isBuiltIn);
  const names = skipped.map(({ name }) => name).join(', ');
  const message = `preprocessors are not run (${names}); if they change examples, add \`--preprocess\`, and if not, set \`preprocess = false\` on the book in the config`;
  return skipped.slice(0, 1).map(({ place }) => warningAt(place, 'preprocessor-not-run', message));
}

/** A topological sort by `before` and `after`. Each round takes the preprocessors that are ready, sorted by name. */
function inOrder({ file, preprocessors, usesDefaultPreprocessors }: BookToml, problems: Problem[]): string[] {
  const waitsFor = (name: string, other: string): boolean =>
    (preprocessors[name]?.after ?? []).includes(other) || (preprocessors[other]?.before ?? []).includes(name);
  const names = new Set([...(usesDefaultPreprocessors ? BUILT_IN : []), ...Object.keys(preprocessors)]);
  const ordered: string[] = [];
  for (let waiting = [...names].sort(compareText); waiting.length > 0;) {
    const ready = waiting.filter((name) => !waiting.some((other) => waitsFor(name, other)));
    if (ready.length === 0) {
      const message = `the order of the preprocessors has a cycle (${waiting.join(', ')}); correct their \`before\` and \`after\``;
      problems.push(errorAt({ file, line: lineOfKey(file, waiting[0]) }, 'bad-book-toml', message));
      return [...ordered, ...waiting];
    }
    ordered.push(...ready);
    waiting = waiting.filter((name) => !ready.includes(name));
  }
  return ordered;
}
