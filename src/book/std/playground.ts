// Undoes what rustdoc does to an example for its Run button.
import { plainText } from './pages.js';

export interface PlaygroundCode {
  /** The possible originals: a `main` that rustdoc added can look just like the author's own. */
  readings: [string[], ...string[][]];
  edition?: string;
}

const INDENT = '    ';
const WRAPPERS = [
  ['fn main() {', '}'],
  ['fn main() { fn _inner() -> core::result::Result<(), impl core::fmt::Debug> {', '} _inner().unwrap() }'],
] as const;

export function readPlaygroundLink(href: string): PlaygroundCode | undefined {
  const query = new URLSearchParams(plainText(href).replace(/^[^?]*/, ''));
  const lines = query.get('code')?.split('\n');
  if (!lines) return undefined;
  if (lines[0] === '#![allow(unused)]') lines.shift();
  // The button's code has an injected `extern crate`, although the library's doctests use `no_crate_inject`.
  const injected = lines.findIndex(
    (line, index) =>
      line === '#[allow(unused_extern_crates)]' && lines[index + 1]?.startsWith('extern crate r#'),
  );
  if (injected >= 0) lines.splice(injected, 2);
  const bare = unwrapped(lines);
  return { readings: bare ? [bare, lines] : [lines], edition: query.get('edition') ?? undefined };
}

function unwrapped(lines: string[]): string[] | undefined {
  for (const [opening, closing] of WRAPPERS) {
    const start = lines.indexOf(opening);
    const body = lines.slice(start + 1, -1);
    const isIndented = body.every((line) => line.startsWith(INDENT)) || body.join() === '';
    if (start >= 0 && lines.at(-1) === closing && isIndented)
      return [...lines.slice(0, start), ...body.map((line) => line.slice(INDENT.length))];
  }
  return undefined;
}
