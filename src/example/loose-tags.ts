import { isRustdocTag } from './tags.js';

/**
 * Converts a Docusaurus or Zola fence to rustdoc's tags: `rust title="main.rs" {1,3}`, `rust,linenos,hl_lines=1`,
 * `Rust`, `rs:main.rs`. Undefined if the fence is in another language.
 */
export function fromLooseTags(info: string): string | undefined {
  const rest = /^(?:rust|rs)(?![\w-])(.*)/is.exec(info)?.[1];
  if (rest === undefined) return undefined;
  // A title or a comment may hold a word that is also a tag.
  const words = rest.replace(/"[^"]*"|'[^']*'|\{[^{}]*\}|\([^()]*\)/g, '=').split(/[\s,]+/);
  return ['rust', ...words.filter(isRustdocTag)].join(',');
}
