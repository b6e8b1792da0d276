// Reads Rust paths such as `Stack::<u8>::push` into their segments.
import type { Token } from '../tokens.js';

export interface Segment {
  name: string;
  /** The generic arguments, such as `<u8>`. Absent if they are only lifetimes and `_`. */
  arguments?: string;
}

/** The tokens of a path or a type, without its generic arguments and their brackets. */
export function outsideAngles(tokens: readonly Token[]): Token[] {
  let depth = 0;
  return tokens.filter(({ text }) => {
    depth += text === '<' ? 1 : text === '>' ? -1 : 0;
    return depth === 0 && text !== '>';
  });
}

export function segmentsOf(path: readonly Token[]): Segment[] {
  const words = outsideAngles(path).filter(({ kind }) => kind === 'word');
  return words.map((word, index) => {
    const next = words[index + 1];
    const after = textOf(path.slice(path.indexOf(word) + 1, next && path.indexOf(next)));
    const given = /<.*>/.exec(after)?.[0];
    const isOpen = given === undefined || /^<(('\w+|_),?)*>$/.test(given);
    return { name: word.text.replace('r#', ''), arguments: isOpen ? undefined : given };
  });
}

/** `<Stack<u8> as Drop>::drop` has the segments of `Stack<u8>::drop`, and those of its trait. */
export function parseFunctionPath(path: readonly Token[]): { segments: Segment[]; trait: Segment[] } {
  if (path[0]?.text !== '<') return { segments: segmentsOf(path), trait: [] };
  const [next] = outsideAngles(path);
  const qualifier = path.slice(1, next ? path.indexOf(next) - 1 : undefined);
  const inside = segmentsOf(qualifier);
  const split = inside.findIndex(({ name }) => name === 'as');
  const type = split < 0 ? inside : inside.slice(0, split);
  return {
    segments: [...(type.length > 0 ? type : [{ name: '_' }]), ...segmentsOf(path)],
    trait: split < 0 ? [] : inside.slice(split + 1),
  };
}

/** Joins the tokens without spaces. A group contributes only its opening delimiter. */
export function textOf(tokens: readonly Token[]): string {
  return tokens.map(({ text }) => text).join('');
}
