// `--update-output`: writes what programs printed into their `output` blocks, and changes no other byte.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CodeBlock } from '../../book/book.js';
import type { PreparedExample } from '../../props/prepare.js';
import { updatePattern } from '../../results/judge/line-diff.js';
import { significant } from '../../results/judge/output.js';
import type { ToolResult } from '../../results/schema.js';
import { groupBy } from '../../support/collections.js';
import { errorCode, errorMessage } from '../../support/errors.js';
import { displayPath } from '../../support/paths.js';
import { encodingOf } from '../../support/text-file.js';

export interface Printed {
  example: PreparedExample;
  result: ToolResult;
  stdout: string;
}

interface Target {
  file: string;
  /** The index in the file of the block's first line of text. */
  start: number;
  block: CodeBlock;
  /** Everything that is compared with the block. */
  outputs: Printed[];
}

// Text that would end the block, include a file, or not be read back as it was printed.
const UNWRITABLE = /^\s*(```|~~~)|\{\{\s*#|[^\P{Cc}\t]/u;
const COMMENT_DELIMITER = /\/\*|\*\//;

/** Returns the files that changed. A block that cannot be updated keeps its failure, with a hint that says why. */
export function updateOutputs(printed: readonly Printed[]): string[] {
  const places = printed.flatMap((output) => {
    const { book, file, output: block } = output.example;
    if (!block) return [];
    const place = block.lines[0]?.origin ?? {
      file: join(book.folder, block.file ?? file),
      line: block.line + 1,
    };
    return { file: place.file, start: place.line - 1, block, output };
  });
  const targets = [...groupBy(places, ({ file, start }) => `${start} ${file}`).values()]
    .flatMap((same): Target[] => (same[0] ? [{ ...same[0], outputs: same.map(({ output }) => output) }] : []))
    .filter(({ outputs }) => outputs.some(isMismatch));
  return [...groupBy(targets, ({ file }) => file)]
    .filter(([file, own]) => updateFile(file, own))
    .map(([file]) => displayPath(file));
}

function isMismatch({ result }: Printed): boolean {
  return result.outcome === 'failed' && result.cause?.kind === 'wrong-output';
}

function updateFile(file: string, targets: Target[]): boolean {
  const refuse = ({ outputs }: Target, why: string): void => {
    for (const { result } of outputs.filter(isMismatch))
      result.cause &&= { ...result.cause, hint: `\`--update-output\` left the block alone, as ${why}` };
  };
  try {
    const bytes = readFileSync(file);
    const encoding = encodingOf(bytes);
    const asNode = encoding === 'utf-8' ? 'utf8' : 'utf16le';
    const swapped = (buffer: Buffer): Buffer =>
      encoding === 'utf-16be' ? Buffer.from(buffer).swap16() : buffer;
    const text = swapped(bytes).toString(asNode);
    const lines = text.match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
    for (const target of targets.toSorted((a, b) => b.start - a.start)) {
      const updated = updatedLines(target, lines);
      if (typeof updated === 'string') refuse(target, updated);
      else lines.splice(target.start, target.block.lines.length, ...updated);
    }
    if (lines.join('') === text) return false;
    // The file is written in place, so that it keeps its mode and its links.
    writeFileSync(file, swapped(Buffer.from(lines.join(''), asNode)));
    return true;
  } catch (error) {
    for (const target of targets)
      refuse(target, `its file cannot be changed (${errorCode(error) ?? errorMessage(error)})`);
    return false;
  }
}

/** The block's new lines, each with its line ending, or the reason why it cannot be updated. */
function updatedLines({ file, start, block, outputs }: Target, lines: readonly string[]): string[] | string {
  const [first, ...others] = outputs.map(({ stdout }) => significant(stdout.split('\n')));
  if (!first || others.some((other) => other.join('\n') !== first.join('\n')))
    return 'the tools or examples that share it print different things';
  const own = lines.slice(start, start + block.lines.length);
  const prefix = prefixOf(block, own, lines[start + own.length]);
  const isWholeFile = own.length === lines.length;
  const isInPlace = block.lines.every(
    ({ origin }, index) => origin?.file === file && origin.line === start + index + 1,
  );
  const isOwnText = outputs.every(({ example }) => example.book.source !== 'rendered') && !block.preprocessor;
  const isInChapter = outputs.every(
    ({ example }) =>
      example.code.some(({ origin }) => origin?.file === file) ||
      file === join(example.book.folder, block.file ?? example.file),
  );
  if (prefix === undefined || !isInPlace || !isOwnText || !(isInChapter || isWholeFile))
    return 'it is not written out in one piece of one file';

  const updated = updatePattern(significant(block.lines.map(({ text }) => text)), first);
  if (!updated) return 'the output is too long';
  const isUnwritable = (line: string): boolean =>
    UNWRITABLE.test(line) || (file.endsWith('.rs') && !prefix.includes('//') && COMMENT_DELIMITER.test(line));
  if (updated.some((line) => typeof line === 'string' && isUnwritable(line)))
    return 'the output has a fence, an include or a control character; cover that with `[..]`';
  const ending = /\r\n?|\n/.exec(lines[Math.max(start - 1, 0)] ?? '')?.[0] ?? '\n';
  return updated.map((line, index) => {
    const written = typeof line === 'string' ? (line ? prefix + line : prefix.trimEnd()) : (own[line] ?? '');
    return /[\r\n]$/.test(written) || (typeof line === 'number' && index === updated.length - 1)
      ? written
      : written + ending;
  });
}

/** What stands before each line of the block in its file: indentation, `> ` or `/// `. */
function prefixOf(block: CodeBlock, own: readonly string[], after = ''): string | undefined {
  const written = own.map((line) => line.trimEnd());
  const texts = block.lines.map(({ text }) => text.trimEnd());
  if (!texts.every((text, index) => written[index]?.endsWith(text))) return undefined;
  const at = texts.findIndex((text) => text !== '');
  if (at >= 0) return written[at]?.slice(0, -(texts[at]?.length ?? 0)).replace('\ufeff', '');
  return /^([\s>/!*]*)(```|~~~)/.exec(after)?.[1];
}
