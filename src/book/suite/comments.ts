// The comments by which a file speaks to compiletest or ui_test. Both read them by line, even within a string.
import { SUITE_MODES } from '../../model/suite-mode.js';

interface Comment {
  line: number;
  /** The only revisions that it holds for. */
  revisions?: string[];
}

/** `//@ name: value` */
export interface TestDirective extends Comment {
  /** Empty if the line has no name. */
  name: string;
  value: string;
}

/** `//~ ERROR text`, or ui_test's `//~ code`. */
export interface ExpectedError extends Comment {
  /** An error code, or the name of a lint. */
  code?: string;
}

const DIRECTIVE = /^\s*\/\/@\s*(?:\[([^\]]*)\])?\s*([\w.-]*)\s*:?(.*)/;
// compiletest once had no `@`, and Kani's copy of it still has none.
const BARE_DIRECTIVE = new RegExp(
  String.raw`^\s*//\s*(?:\[([^\]]*)\])?\s*(${SUITE_MODES.join('|')}|ignore-test|(?:compile-flags|edition|revisions|rustc-env|exec-env|aux-build)(?=:))(?::|\s*$)(.*)`,
);
const ANNOTATION = /\/\/(?:\[([^\]]*)\])?~(?:\[([^\]]*)\])?(?:[|?]|[v^]*(?=\s|[A-Z])|\^*)\s*(.*)/;

/** `headerLength` counts the lines above the first item. */
export function directivesIn(lines: readonly string[], headerLength: number): TestDirective[] {
  return lines.flatMap((text, index) => {
    const match = DIRECTIVE.exec(text) ?? (index < headerLength ? BARE_DIRECTIVE.exec(text) : null);
    if (!match) return [];
    const [, revisions, name = '', value = ''] = match;
    return { line: index + 1, revisions: listOf(revisions), name, value: value.trim() };
  });
}

export function expectedErrorsIn(lines: readonly string[]): ExpectedError[] {
  return lines.flatMap((text, index) => {
    const [, before, after, rest = ''] = ANNOTATION.exec(text) ?? [];
    const comment = { line: index + 1, revisions: listOf(before ?? after) };
    if (/^(ERROR\b|error(:|\s|$))/.test(rest))
      return {
        ...comment,
        code: /^\w+:?\s+(?=E\d{4}\s*$)(E\d{4})|\[(E\d{4})\]\s*$/.exec(rest)?.slice(1).find(Boolean),
      };
    const code = /^(E\d{4}|(?!(?:warn|warning|note|help)\s*$)[a-z]\w*(?:::\w+)*)\s*$/.exec(rest)?.[1];
    return code === undefined ? [] : { ...comment, code };
  });
}

export function holdsFor(revision: string | undefined): (comment: Comment) => boolean {
  return ({ revisions }) =>
    revisions === undefined || (revision !== undefined && revisions.includes(revision));
}

function listOf(text: string | undefined): string[] | undefined {
  return text?.split(',').map((name) => name.trim());
}
