import type { CodeLine, Doctest } from '../book/book.js';

/** Adds to a wrapped example what rustdoc adds for the library that it documents. */
export function withDoctestItems(wrapped: CodeLine[], doctest: Doctest | undefined): CodeLine[] {
  const [allowUnused, ...rest] = wrapped;
  // Code that could not be wrapped lacks the leading `#![allow(unused)]`. rustdoc adds nothing to such code.
  if (!doctest || doctest.attributes.length === 0 || !allowUnused || allowUnused.origin) return wrapped;
  const { attributes, externCrate } = doctest;
  return [...attributes.map((text) => ({ text })), ...rest, ...(externCrate ? [{ text: externCrate }] : [])];
}
