import { didYouMean } from '../../support/suggest.js';

const WORDS = ['source', 'output', 'dir', 'edition', 'config-dir'] as const;
const LISTS = ['flags', 'compile-flags', 'crates', 'rustc-args'] as const;

/** What each placeholder stands for: a part of an argument, or any number of whole ones. */
export type Placeholders = Record<(typeof WORDS)[number], string> & Record<(typeof LISTS)[number], string[]>;

// Other braces, as in `${HOME}` or `find -exec … {}`, are no placeholders and stay as they are.
const PLACEHOLDER = /\{\{([a-z][\w-]*)\}\}|(?<!\$)\{([a-z][\w-]*)\}/g;

/** A value is never read again, so one that holds braces or spaces stays one argument as it is. */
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

/** What is wrong with the placeholders of a command, if anything. */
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
