// Finds where each doctest is written, by searching for its code in the files that rustdoc read. rustdoc's own line
// number can be wrong after included files, attributes and block comments.
import { resolve } from 'node:path';
import { unhide } from '../hidden-lines.js';
import type { Place } from '../../model/problem.js';
import { groupBy, once } from '../../support/collections.js';
import { linesOf, readTextFile } from '../../support/text-file.js';
import type { CodeBlock, CodeLine } from '../book.js';
import type { ListedExample } from './listing.js';

export type PlacedCode = Pick<CodeBlock, 'line' | 'lastLine' | 'lines'> & { file: string };

/** A line of a file, without its doc comment or block quote markers. */
interface DocLine extends Place {
  text: string;
  hidden?: boolean;
}

const DOC_MARKER = /^\s*(?:\/\/[/!]|\/\*[*!])/;
const FENCE = /(?:`{3,}|~{3,})\s*(.*)$/;

/** The place of each example, in the order of `examples`. Paths in the listing are relative to `cwd`. */
export function placeExamples(
  examples: readonly ListedExample[],
  files: string[],
  cwd: string,
): PlacedCode[] {
  const texts = new Map(files.map((file) => [file, docLinesOf(file)]));
  const byText = groupBy([...texts.values()].flat(), ({ text }) => bare(text));

  const searches = examples.map((example) => {
    const code = example.original_code.split('\n');
    const told = { file: resolve(cwd, example.file), line: example.line };
    const found = (byText.get(bare(code[0] ?? '')) ?? []).flatMap(
      (first) => blockAt(texts.get(first.file) ?? [], first, code, example.doctest_attributes.original) ?? [],
    );
    const exact = found.find(({ file, line }) => file === told.file && line === told.line);
    const item = example.name.slice(0, example.name.lastIndexOf('(line'));
    return { item, code, told, found, exact };
  });

  const keyOf = ({ file, line }: Place): string => `${file}:${line}`;
  const taken = new Set(searches.flatMap(({ exact }) => (exact ? [keyOf(exact)] : [])));
  const madeAt = new Map<string, Place>();
  return searches.map(({ item, code, told, found, exact }) => {
    if (exact) return exact;
    // The same code in another Rust file belongs to another item.
    const likely = found.filter(({ file }) => file === told.file || !file.endsWith('.rs'));
    const distance = ({ file, line }: Place): number =>
      file === told.file ? Math.abs(line - told.line) : 2 ** 31;
    const nearest = likely.toSorted((a, b) => distance(a) - distance(b));
    const chosen = nearest.find((place) => !taken.has(keyOf(place))) ?? nearest.at(-1);
    if (chosen) {
      taken.add(keyOf(chosen));
      return chosen;
    }
    // No file holds the code, so a macro generated it. rustdoc's line is reliable only for an item's first example.
    const first = once(madeAt, item, () => told);
    const origin = FENCE.test(texts.get(told.file)?.[told.line - 1]?.text ?? '') ? told : first;
    return { ...origin, lastLine: origin.line, lines: code.map((text) => ({ text, origin })) };
  });
}

function docLinesOf(file: string): DocLine[] {
  const content = readTextFile(file);
  const texts = content.error === undefined ? linesOf(content.text) : [];
  return texts.map((written, index) => {
    const { text, hidden } = unhide({
      text: written.replace(DOC_MARKER, '').replace(/^[\s>]*(\* (?=#))?/, ''),
    });
    return { file, line: index + 1, text, hidden };
  });
}

/** Strips the markers of block quotes and block comments, so that listed code can be compared with source lines. */
function bare(text: string): string {
  return text.replace(/^[\s>*]+/, '').trimEnd();
}

/** The block whose code begins at `first`, if it has this code and these tags. */
function blockAt(lines: DocLine[], first: DocLine, code: string[], info: string): PlacedCode | undefined {
  const own = lines.slice(first.line - 1, first.line - 1 + code.length);
  if (code.some((text, index) => bare(text) !== bare(own[index]?.text ?? '\0'))) return undefined;
  const [before = '', after = ''] = [lines[first.line - 2]?.text, lines[first.line - 1 + code.length]?.text];
  const isFenced = FENCE.exec(before)?.[1]?.trim() === info.trim() && (after === '' || FENCE.test(after));
  const isIndented = info === '' && bare(before) === '' && bare(code.join('')) !== '';
  if (!isFenced && !isIndented) return undefined;
  const margin = isFenced ? 1 : 0;
  return {
    file: first.file,
    line: first.line - margin,
    lastLine: first.line + code.length - 1 + margin,
    lines: own.map(({ file, line, hidden }, index): CodeLine => ({
      text: code[index] ?? '',
      origin: { file, line },
      hidden,
    })),
  };
}
