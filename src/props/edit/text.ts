import { encodingOf } from '../../support/text-file.js';
import { isAnchor, parseDirective, type Setting } from '../directive.js';
import { commentIn } from '../parse.js';

/** One `//` line: what follows the slashes, and what it sets if it is a valid directive. */
export interface PropsLine {
  text: string;
  setting?: Setting;
}

type Test = (line: PropsLine) => boolean;

/** A props file being edited. Lines that are not touched keep their bytes, and the file its encoding. */
export class PropsText {
  private readonly encoding: string;
  private readonly byteOrderMark: string;
  private readonly lineEnd: string;
  /** Each line includes its own line ending. */
  private rawLines: string[];

  constructor(
    bytes: Buffer,
    private readonly tools: readonly string[],
  ) {
    this.encoding = encodingOf(bytes);
    const text = new TextDecoder(this.encoding, { ignoreBOM: true }).decode(bytes);
    this.byteOrderMark = text.startsWith('\uFEFF') ? '\uFEFF' : '';
    this.rawLines = text.slice(this.byteOrderMark.length).match(/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g) ?? [];
    this.lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  }

  get lines(): PropsLine[] {
    return this.rawLines.flatMap((raw) => this.parse(raw) ?? []);
  }

  /** Whether the file holds nothing but an anchor. */
  get isEmpty(): boolean {
    return this.rawLines.every((raw) => raw.trim() === '' || this.passes(raw, isAnchorLine));
  }

  /**
   * Overwrites the last line that `replaces` matches, and deletes other matches. With no match, adds `text` above
   * the anchor.
   */
  put(text: string, replaces: Test): void {
    const index = this.rawLines.findLastIndex((raw) => this.passes(raw, replaces));
    const old = this.rawLines[index];
    if (old === undefined) return this.add(text);
    if (commentIn(old) !== text) this.rawLines[index] = `// ${text}${/[\r\n]*$/.exec(old)?.[0]}`;
    this.rawLines = this.rawLines.filter((raw, at) => at === index || !this.passes(raw, replaces));
  }

  /** Adds `text` after every other directive, so that it wins over them. */
  add(text: string): void {
    const isLast = this.passes(`//${text}`, isAnchorLine);
    const at = isLast
      ? this.rawLines.length
      : this.rawLines.findLastIndex((raw) => !this.passes(raw, isAnchorLine)) + 1;
    if (/[^\r\n]$/.test(this.rawLines[at - 1] ?? '')) this.rawLines[at - 1] += this.lineEnd;
    this.rawLines.splice(at, 0, `// ${text}${this.lineEnd}`);
  }

  /** Returns whether any line was removed. */
  remove(test: Test): boolean {
    const before = this.rawLines.length;
    this.rawLines = this.rawLines.filter((raw) => !this.passes(raw, test));
    return this.rawLines.length < before;
  }

  toBytes(): Buffer {
    const text = this.byteOrderMark + this.rawLines.join('');
    if (this.encoding === 'utf-8') return Buffer.from(text);
    const bytes = Buffer.from(text, 'utf16le');
    return this.encoding === 'utf-16le' ? bytes : bytes.swap16();
  }

  toString(): string {
    return this.rawLines.map((raw) => raw.trimEnd()).join('\n');
  }

  private passes(raw: string, test: Test): boolean {
    const line = this.parse(raw);
    return line !== undefined && test(line);
  }

  private parse(raw: string): PropsLine | undefined {
    const text = commentIn(raw);
    if (text === undefined) return undefined;
    const parsed = parseDirective(text, this.tools);
    return { text, setting: 'setting' in parsed ? parsed.setting : undefined };
  }
}

export function isAnchorLine({ setting }: PropsLine): boolean {
  return setting !== undefined && isAnchor(setting);
}
