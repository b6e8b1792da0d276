// Parses the directives and error annotations of compiletest and ui_test. Both read them by line, even inside a
// string.
import { SUITE_MODES } from '../../model/suite-mode.js';
import { nearest } from '../../support/suggest.js';

interface Comment {
  line: number;
  /** The revisions that the comment applies to. Undefined for all. */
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
  /** The line that the annotation points at. */
  target?: number;
  /** The annotation's first word, if that is a misspelt `ERROR`. */
  typo?: string;
}

const DIRECTIVE = /^\s*\/\/@\s*(?:\[([^\]]*)\])?\s*([\w.-]*)\s*:?(.*)/;
// compiletest once had no `@`, and Kani's copy of it still has none.
const BARE_DIRECTIVE = new RegExp(
  String.raw`^\s*//\s*(?:\[([^\]]*)\])?\s*(${SUITE_MODES.join('|')}|ignore-test|(?:compile-flags|edition|revisions|rustc-env|exec-env|aux-build)(?=:))(?::|\s*$|\s+(?=\())(.*)`,
);
const ANNOTATION = /\/\/(?:\[([^\]]*)\])?~(?:\[([^\]]*)\])?([|?]|v+(?=[\sA-Z])|\^*)\s*(.*)/;
const ERROR_LEVEL = /^(ERROR\b|error(:|\s|$))/;
const CLOSING_CODE = /(?:^\w+:?\s+|\[)(E\d{4})\]?\s*$/;
const BARE_CODE = /^(E\d{4}|(?!(warn|warning|note|help)\s*$)[a-z]\w*(::\w+)*)\s*$/;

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
  let target: number | undefined;
  return lines.flatMap((text, index) => {
    const match = ANNOTATION.exec(text);
    if (!match) return [];
    const [, before, after, pointer = '', rest = ''] = match;
    const line = index + 1;
    // `|` points where the annotation above it does, and `?` nowhere.
    if (pointer === '?') target = undefined;
    else if (pointer !== '|') target = line + (pointer.startsWith('v') ? pointer.length : -pointer.length);
    const error = { line, target, revisions: listOf(before ?? after) };
    if (ERROR_LEVEL.test(rest)) return { ...error, code: CLOSING_CODE.exec(rest)?.[1] };
    const [level = ''] = /^[A-Z]{4,}\b/.exec(rest) ?? [];
    if (nearest(level, ['ERROR'])) return { ...error, typo: level };
    return BARE_CODE.test(rest) ? { ...error, code: rest.trim() } : [];
  });
}

export function holdsFor(revision: string | undefined): (comment: Comment) => boolean {
  return ({ revisions }) =>
    revisions === undefined || (revision !== undefined && revisions.includes(revision));
}

function listOf(text: string | undefined): string[] | undefined {
  return text?.split(',').map((name) => name.trim());
}
