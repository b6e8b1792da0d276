// Merges an example with its props, and generates the source that tools get.
import type { CodeLine } from '../book/book.js';
import { type Example, placeOf, textOf } from '../example/example.js';
import { hasPreamble, wrap } from '../example/wrap.js';
import { asEdition, type Edition } from '../model/edition.js';
import { errorAt, type Problem, warningAt } from '../model/problem.js';
import { applyCodeEdits } from './code-edits.js';
import { type Directive, isAnchor, takeEdition } from './directive.js';
import type { Matching } from './anchor/match.js';
import { parseLeadingProps } from './parse.js';

/** An example with its props, ready for any tool. */
export interface PreparedExample extends Example {
  /** In merge order: a later one wins, and flags add up. */
  directives: Directive[];
  edition: Edition;
  /** Without `--edition`. */
  compileFlags: string[];
  /** The crate that tools get: the props header, then the edited and wrapped code. */
  source: string;
  sourceLines: CodeLine[];
}

export function prepareExample(
  example: Example,
  matching: Matching,
  tools: readonly string[],
  problems: Problem[],
): PreparedExample {
  const { tags } = example;
  const { defaults, own } = matching.entriesOf(example);
  const directives = [
    ...parseLeadingProps(example.code, placeOf(example), tools, problems),
    ...[...defaults, own].flatMap((entry) => entry?.props?.directives ?? []),
  ].filter((directive) => !isAnchor(directive));
  const flags = takeEdition(directives.flatMap((line) => (line.kind === 'compile-flags' ? line.flags : [])));
  const edition = asEdition(flags.edition) ?? tags.edition ?? example.book.edition;

  let { code, defect } = example;
  if (own?.diff) {
    const edited = applyCodeEdits(code, own.diff.text, own.diff.file);
    if (edited.error === undefined) {
      code = edited.code;
    } else {
      problems.push(errorAt({ file: own.diff.file, line: edited.line }, 'bad-diff', edited.error));
      defect = `its .diff does not apply: ${edited.error}`;
    }
  }

  const { lines, mainIsBuried } = wrap(code, tags.testHarness);
  if (mainIsBuried && !tags.ignore && !tags.compileFail && !tags.noRun) {
    const message =
      'a statement stands beside `fn main`, so rustdoc wraps the whole example and this `main` is not the entry point';
    problems.push(warningAt(placeOf(example), 'buried-main', message));
  }
  const header = headerOf(example, edition, directives);
  // Nothing may stand before a shebang or frontmatter.
  const sourceLines = hasPreamble(code) ? [...lines, ...header] : [...header, ...lines];
  const source = `${textOf(sourceLines)}\n`;
  return { ...example, defect, directives, edition, compileFlags: flags.rest, source, sourceLines };
}

function headerOf({ tags }: Example, edition: Edition, directives: Directive[]): CodeLine[] {
  const fromTags = tags.ignore
    ? ['ignore']
    : tags.compileFail
      ? ['check-fail']
      : tags.shouldPanic
        ? ['verify-fail']
        : [];
  const fromProps = directives.map((line) => line.text);
  return [...fromTags, `compile-flags: --edition ${edition}`, ...fromProps].map((text) => ({
    text: `// ${text}`,
  }));
}
