import Prism from 'prismjs/components/prism-core.js';
import 'prismjs/components/prism-rust.js';

Prism.manual = true;

export interface Piece {
  text: string;
  /** Prism's name for the token. */
  syntax: string;
}

/** Splits Rust source into lines of highlighted pieces. */
export function highlight(source: string): Piece[][] {
  const lines: Piece[][] = [[]];
  const add = (stream: Prism.TokenStream, syntax: string): void => {
    if (Array.isArray(stream)) {
      for (const token of stream) add(token, syntax);
    } else if (typeof stream !== 'string') {
      add(stream.content, `t-${stream.type}`);
    } else {
      for (const [index, text] of stream.split('\n').entries()) {
        if (index > 0) lines.push([]);
        if (text !== '') lines.at(-1)?.push({ text, syntax });
      }
    }
  };
  add(Prism.tokenize(source, Prism.languages.rust ?? {}), '');
  return lines;
}
