import { dirname, resolve } from 'node:path';
import type { ProblemCode, ProblemLevels } from '../../model/problem-codes.js';
import { errorAt, type Place, type Problem, warningAt } from '../../model/problem.js';
import { formatBytes, LIMITS } from '../../support/limits.js';
import { linesOf, readTextFile } from '../../support/text-file.js';
import { type Directive, findDirectives } from './directives.js';
import { type SelectedLine, selectLines } from './select-lines.js';

export interface ExpandedLine {
  text: string;
  origin: Place;
  /** The chapter's line that this line is, or that holds the include which brought it. */
  chapterLine: number;
  /** Set where an include failed. */
  defect?: string;
  /** On the first line of a block, the preprocessor that made or changed the block. */
  preprocessor?: string;
}

/** What the includes of one book share. */
export interface IncludeState {
  /** The bytes that includes may still add. */
  bytes: number;
  /** Every file that was included so far. */
  files: Set<string>;
  levels?: ProblemLevels;
}

type Include = Exclude<Directive, { kind: 'text' }>;

// Bytes charged for each line on top of its text, so that the limits also bound the memory of empty lines.
const LINE_COST = 64;

export function linesAsWritten(text: string, file: string): ExpandedLine[] {
  return text
    .split('\n')
    .map((text, index) => ({ text, origin: { file, line: index + 1 }, chapterLine: index + 1 }));
}

export function textOfLines(lines: readonly ExpandedLine[]): string {
  return lines.map((line) => line.text).join('\n');
}

/** Expands the includes in the lines of the chapter `file`. */
export function expandIncludes(
  lines: ExpandedLine[],
  file: string,
  book: IncludeState,
  problems: Problem[],
): ExpandedLine[] {
  const expansion = new Expansion(book, problems);
  try {
    return expansion.expand(lines, [file]);
  } catch (error) {
    if (!(error instanceof LimitReached)) throw error;
    problems.push(
      errorAt({ file, line: error.chapterLine }, 'over-limit', `${error.message}; the chapter was not read`),
    );
    return [];
  } finally {
    book.bytes -= expansion.bytes;
  }
}

class LimitReached extends Error {
  constructor(
    message: string,
    readonly chapterLine: number,
  ) {
    super(message);
  }
}

class Expansion {
  bytes = 0;
  private includes = 0;
  private readonly files = new Map<string, string[] | string>();

  constructor(
    private readonly book: IncludeState,
    private readonly problems: Problem[],
  ) {}

  /** `chain` holds the includes that led here, each as path and selector. */
  expand(lines: ExpandedLine[], chain: string[]): ExpandedLine[] {
    const text = textOfLines(lines);
    const directives = findDirectives(text);
    const [first] = lines;
    if (!first || directives.length === 0) return lines;

    let index = 0;
    let current: ExpandedLine = { ...first, text: '' };
    const output = [current];
    const copy = (piece: string): void => {
      const [rest = '', ...following] = piece.split('\n');
      current.text += rest;
      for (const text of following) output.push((current = { ...(lines[++index] ?? first), text }));
    };

    let position = 0;
    for (const directive of directives) {
      copy(text.slice(position, directive.start));
      position = directive.end;
      const at = lines[index] ?? first;
      const written = text.slice(directive.start, directive.end);
      if (directive.kind === 'text' && directive.warning)
        this.problems.push(warningAt(at.origin, 'unexpanded-directive', directive.warning));
      const brought = directive.kind === 'text' ? directive.text : this.include(directive, at, chain);
      if (typeof brought === 'string') {
        current.text += brought;
      } else {
        const indent = continuationOf(current.text);
        this.charge(brought.length * indent.length, at);
        for (const [offset, line] of brought.entries()) {
          if (offset > 0) output.push((current = { ...line, text: indent + line.text }));
          else
            Object.assign(current, line, {
              text: current.text + line.text,
              defect: current.defect ?? line.defect,
            });
        }
      }
      index += written.split('\n').length - 1;
    }
    copy(text.slice(position));
    return output;
  }

  private include({ kind, target, more }: Include, at: ExpandedLine, chain: string[]): ExpandedLine[] {
    const colon = kind === 'playground' ? -1 : target.indexOf(':');
    const [name, selector] = colon < 0 ? [target, ''] : [target.slice(0, colon), target.slice(colon + 1)];
    const file = resolve(dirname(at.origin.file), name);
    const link = selector ? `${file}:${selector}` : file;
    const fail = (reason: string, code: ProblemCode = 'bad-include'): ExpandedLine[] => {
      const defect = `the included file \`${name}\` ${reason}`;
      this.problems.push(errorAt(at.origin, code, defect));
      return [{ ...at, text: `{{#${kind} ${target}}}`, defect }];
    };

    if (++this.includes > LIMITS.includesPerChapter) {
      throw new LimitReached(
        `a chapter may expand at most ${LIMITS.includesPerChapter} includes`,
        at.chapterLine,
      );
    }
    if (chain.includes(link)) return fail('includes itself in a cycle; remove one of the includes');
    if (chain.length > LIMITS.includeDepth) {
      return fail(`is nested deeper than the limit of ${LIMITS.includeDepth} includes; flatten them`);
    }
    this.book.files.add(file);
    const content = this.read(file, at);
    if (typeof content === 'string') {
      const cut = kind !== 'playground' && more.length > 0;
      return fail(cut ? `${content} (a path ends at the first space; rename the file)` : content);
    }
    this.charge(content.length, at);
    const selection = selectLines(content, selector, kind === 'rustdoc_include');
    if (selection.missing) {
      const { code, reason } = selection.missing;
      const failure = fail(reason, code);
      // If the config lowers the problem's level, the example runs with the lines that mdBook would give it.
      if ((this.book.levels?.[code] ?? 'error') === 'error') return failure;
    }
    if (selection.warning)
      this.problems.push(warningAt(at.origin, 'unclosed-anchor', `\`${name}\` ${selection.warning}`));

    const lines = this.expand(this.place(selection.lines, file, at), [...chain, link]);
    if (kind !== 'playground') return lines;
    return [
      { ...at, text: `\`\`\`${['rust', ...more].join(',')}` },
      ...lines,
      { ...at, text: '```' },
      { ...at, text: '' },
    ];
  }

  private place(lines: SelectedLine[], file: string, at: ExpandedLine): ExpandedLine[] {
    return lines.map(({ text, number }) => {
      this.charge(text.length + LINE_COST, at);
      return { text, origin: { file, line: number }, chapterLine: at.chapterLine };
    });
  }

  /** The file's lines, or why it cannot be read. */
  private read(path: string, at: ExpandedLine): string[] | string {
    let content = this.files.get(path);
    if (content === undefined) {
      const file = readTextFile(path);
      if (file.error === undefined) this.charge(file.text.length, at);
      content = file.error ?? linesOf(file.text);
      this.files.set(path, content);
    }
    return content;
  }

  private charge(bytes: number, at: ExpandedLine): void {
    this.bytes += bytes;
    if (this.bytes <= Math.min(this.book.bytes, LIMITS.expandedChapterBytes)) return;
    const [chapter, book] = [LIMITS.expandedChapterBytes, LIMITS.expandedBookBytes].map(formatBytes);
    throw new LimitReached(
      `includes expand past the limit of ${chapter} a chapter or ${book} a book`,
      at.chapterLine,
    );
  }
}

/**
 * The prefix that keeps included lines inside the directive's quote or list item. Empty if text precedes the
 * directive.
 */
function continuationOf(prefix: string): string {
  const blanked = prefix.replace(/(?:[-*+]|\d{1,9}[.)])(?=\s)/g, (marker) => ' '.repeat(marker.length));
  return /^[\s>]*$/.test(blanked) ? blanked : '';
}
