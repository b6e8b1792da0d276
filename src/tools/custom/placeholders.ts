import { didYouMean } from '../../support/suggest.js';

const WORDS = ['source', 'output', 'dir', 'edition', 'config-dir'] as const;
const LISTS = ['flags', 'compile-flags', 'crates', 'rustc-args'] as const;

/** The placeholders' values. A word fills part of an argument, and a list expands to whole arguments. */
export type Placeholders = Record<(typeof WORDS)[number], string> & Record<(typeof LISTS)[number], string[]>;

// Other braces, as in `${HOME}` or `find -exec … {}`, are not placeholders and are left alone.
const PLACEHOLDER = /\{\{([a-z][\w-]*)\}\}|(?<!\$)\{([a-z][\w-]*)\}/g;

/** Substitutes placeholders in one pass, so a value with braces or spaces is neither expanded again nor split. */
export function fillIn(command: readonly string[], values: Partial<Placeholders>): string[] {
  return command.flatMap((argument) => {
    const list = LISTS.find((name) => argument === `{${name}}`);
    if (list) return values[list] ?? [];
    return argument.replace(PLACEHOLDER, (whole, escaped?: string, name?: string) => {
      const word = WORDS.find((word) => word === name);
      return escaped === undefined ? ((word && values[word]) ?? whole) : `{${escaped}}`;
    });
  });
}

/** An error message for an unknown or misplaced placeholder. */
export function faultOfPlaceholders(command: readonly string[]): string | undefined {
  const known: string[] = [...WORDS, ...LISTS];
  for (const [index, argument] of command.entries()) {
    for (const [whole, , name] of argument.matchAll(PLACEHOLDER)) {
      if (name === undefined) continue;
      if (!known.includes(name)) {
        const help =
          didYouMean(name, known) || `; they are ${known.join(', ')}, and \`{${whole}}\` is the plain text`;
        return `\`${whole}\` is not a placeholder${help}`;
      }
      if (LISTS.some((list) => list === name) && (argument !== whole || index === 0)) {
        return `\`${whole}\` stands for a list, so it must be a whole argument after the program`;
      }
    }
  }
  return undefined;
}
