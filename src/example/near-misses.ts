// Warnings for fences whose tags are almost right.
import { EDITIONS } from '../model/edition.js';
import { nearest } from '../support/suggest.js';
import { fromLooseTags } from './loose-tags.js';
import { FLAG_TAGS, isRustdocTag, parseTags } from './tags.js';

const KNOWN = [...FLAG_TAGS, ...EDITIONS.map((edition) => `edition${edition}`)];
const MDBOOK_TAGS = ['editable', 'noplayground', 'noplaypen', 'mdbook-runnable'];

/** A warning for a fence whose tags evidently do not do what its author meant. */
export function describeNearMiss(info: string, isCollected: boolean): string | undefined {
  const words = info.split(/[ ,\t]+/);
  const [first = ''] = words;
  if (words.includes('ignore') || words.includes('custom')) return undefined;

  const dropped = `rustdoc does not test a block tagged \`${info}\``;
  for (const word of words.filter((word) => !KNOWN.includes(word) && !word.startsWith('ignore-'))) {
    // `gitignore` is a language, not a typo.
    const meant =
      errorCodeMeantBy(word) ??
      (word.length > 4 && !word.endsWith('ignore') ? nearest(word, KNOWN) : undefined);
    if (meant)
      return `${isCollected ? `the tag \`${word}\` has no effect` : dropped}; did you mean \`${meant}\`?`;
  }
  if (isCollected) return undefined;
  const orLoosely = fromLooseTags(info) === undefined ? '' : ' `--loose-tags` takes it as it is.';
  if (first !== 'rust' && isMeantAsRust(first)) return `${dropped}; did you mean \`rust\`?${orLoosely}`;
  if (
    !words.includes('rust') &&
    !MDBOOK_TAGS.includes(first) &&
    !words.some((word) => FLAG_TAGS.includes(word))
  ) {
    return undefined;
  }
  // If an unknown tag comes before certain of rustdoc's own, rustdoc does not take the block for Rust.
  const others = words.filter((word) => word !== 'rust' && !isRustdocTag(word));
  const reordered = ['rust', ...words.filter(isRustdocTag), ...others].join(',');
  if (parseTags(reordered)) return `${dropped}, since its own tags must come first; write \`${reordered}\``;
  return `${dropped}; begin with \`rust\` and rustdoc's own tags, and put any \`key=value\` in braces.${orLoosely}`;
}

function errorCodeMeantBy(word: string): string | undefined {
  const digits = /^e(\d{1,5})$/i.exec(word)?.[1];
  const code = digits && `E${String(Number(digits)).padStart(4, '0')}`;
  return code === word && digits?.length === 4 ? undefined : code;
}

/** `rs`, `Rust`, `{rust}`, `rust:main.rs`, and `rust` with its letters out of order. */
function isMeantAsRust(word: string): boolean {
  return /^\W*(rs|rust)(\d+|[^\w-].*)?$/i.test(word) || [...word].sort().join('') === 'rstu';
}
