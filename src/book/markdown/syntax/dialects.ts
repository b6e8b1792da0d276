import createParser, { type MarkdownIt } from 'markdown-it';
import { LIMITS } from '../../../support/limits.js';
import { mdxRules } from './mdx.js';
import { rustdocRules } from './rustdoc.js';

const RULES = { rustdoc: rustdocRules, mdx: mdxRules };

export type Dialect = keyof typeof RULES;

const parsers: Partial<Record<Dialect, MarkdownIt>> = {};

// markdown-it can stop after the block structure, which makes it some twenty times faster than remark here.
export function parserOf(dialect: Dialect): MarkdownIt {
  return (parsers[dialect] ??= createParser('commonmark', { maxNesting: LIMITS.blockNesting + 2 }).use(
    RULES[dialect],
  ));
}
