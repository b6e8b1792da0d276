import { channel } from 'node:diagnostics_channel';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { errorCode, errorMessage } from './errors.js';
import { formatBytes, LIMITS } from './limits.js';
import { foldName, isFolder } from './paths.js';
import { didYouMean } from './suggest.js';

/** `error` completes a sentence whose subject is the file: "does not exist". */
export type TextFile = { text: string; error?: undefined } | { error: string };

/** Gets the path of each file just before it is read, found or not. That is how `--watch` knows the inputs. */
export const textFileReads = channel('bookrunner:read');

/** Reads text as people save it: UTF-8 or UTF-16, with any line ends. The result has only `\n`. */
export function readTextFile(path: string, maxBytes: number = LIMITS.fileBytes): TextFile {
  textFileReads.publish(path);
  try {
    const found = existsSync(path) ? path : respell(path, (name) => name.normalize('NFC'));
    if (found === undefined) return { error: describeMissing(path) };
    const stats = statSync(found);
    if (!stats.isFile()) return { error: 'is not a regular file' };
    if (stats.size > maxBytes)
      return { error: `is larger than the limit of ${formatBytes(maxBytes)}; split it` };
    const file = decodeText(readFileSync(found));
    // Each line of a book becomes an object. A caller that raises `maxBytes` does not split lines, and needs no limit.
    const isTooLong =
      file.error === undefined && maxBytes <= LIMITS.fileBytes && hasMoreLines(file.text, LIMITS.fileLines);
    return isTooLong ? { error: `is longer than the limit of ${LIMITS.fileLines} lines; split it` } : file;
  } catch (error) {
    return { error: `cannot be read (${errorCode(error) ?? errorMessage(error)})` };
  }
}

function hasMoreLines(text: string, limit: number): boolean {
  return text.length > limit && text.split('\n', limit + 1).length > limit;
}

export function decodeText(bytes: Buffer): TextFile {
  const encoding = encodingOf(bytes);
  let text: string;
  try {
    text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const lossy = new TextDecoder(encoding).decode(bytes);
    const line = lossy.slice(0, lossy.indexOf('\uFFFD')).split(/\r\n?|\n/).length;
    return {
      error: `is not valid ${encoding.toUpperCase()} at line ${line}; save it with the UTF-8 encoding`,
    };
  }
  if (text.includes('\0')) {
    return { error: 'holds NUL bytes, so its encoding is unclear; save it with the UTF-8 encoding' };
  }
  return { text: text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text };
}

/** UTF-16 shows in its byte-order mark, or in the zero half of a first character that is ASCII. */
export function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

function describeMissing(path: string): string {
  const otherCase = respell(path, foldName);
  if (otherCase !== undefined) {
    const parts = path.split('/');
    const actual = otherCase.split('/');
    const differing = actual.slice(actual.findIndex((part, index) => part !== parts[index])).join('/');
    return `does not exist, but \`${differing}\` does: the letter case differs`;
  }
  const siblings = isFolder(dirname(path)) ? readdirSync(dirname(path)) : [];
  return `does not exist${didYouMean(basename(path), siblings)}`;
}

/** The existing path whose every name equals that of `path` under `fold`. */
function respell(path: string, fold: (name: string) => string): string | undefined {
  if (existsSync(path)) return path;
  const folder = respell(dirname(path), fold);
  if (folder === undefined || !isFolder(folder)) return undefined;
  const name = readdirSync(folder).find((entry) => fold(entry) === fold(basename(path)));
  return name === undefined ? undefined : join(folder, name);
}

/** The lines of a text. A final newline does not start another. */
export function linesOf(text: string): string[] {
  const lines = text.split('\n');
  if (lines.at(-1) === '') lines.pop();
  return lines;
}
