import type { CodeLine } from '../book/book.js';
import { attributePath, splitBody } from '../rust/statements.js';
import { type Token, tokenize } from '../rust/tokens.js';
import { textOf } from './example.js';
import type { Tags } from './tags.js';

/** A warning for an example with a `#[test]`, which rustc drops unread unless it builds a test harness. */
export function describeUnrunTest(code: readonly CodeLine[], tags: Tags): string | undefined {
  if (tags.testHarness || tags.ignore || tags.compileFail || tags.noRun) return undefined;
  const text = textOf(code);
  const name = /test\s*[\](]/.test(text) ? firstTestIn(tokenize(text).trees) : undefined;
  return name === undefined
    ? undefined
    : `a \`#[test]\` function is never compiled here, so nothing checks \`${name}\`; add the tag \`test_harness\``;
}

function firstTestIn(trees: Token[]): string | undefined {
  const bodies = [trees];
  for (const body of bodies) {
    for (const { keyword, name, attributes, tokens } of splitBody(body).statements) {
      const last = tokens.at(-1);
      if (last?.kind !== 'group') continue;
      if (keyword === 'mod') bodies.push(last.children);
      const isTest = attributes.some((attribute) => attributePath(attribute).split('::').at(-1) === 'test');
      if (keyword === 'fn' && isTest && last.children.length > 0) return name;
    }
  }
  return undefined;
}
