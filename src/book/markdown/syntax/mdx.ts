// MDX has no indented code and no blocks of HTML, so a fence counts at any indentation and beside any tag.
import type { MarkdownIt } from 'markdown-it';
import { builtIn, fenceRule, type Rule, takeHtml, textAt } from './rules.js';

const paragraph = builtIn('paragraph');

export function mdxRules({ block: { ruler } }: MarkdownIt): void {
  ruler.disable(['code', 'lheading', 'reference']);
  ruler.at('fence', fenceRule(Infinity, ' \t'), { alt: ['blockquote', 'list'] });
  ruler.at('html_block', comment);
  // A line at a time, or a paragraph would take in an indented fence below it.
  ruler.at('paragraph', (state, line) => paragraph(state, line, line + 1, false));
}

/** A comment of MDX is passed on as one of HTML, which Docusaurus allows as well. */
const comment: Rule = (state, line, endLine) => {
  const text = textAt(state, line);
  if (text.startsWith('<!--')) {
    takeHtml(state, line, endLine, '-->');
  } else if (text.startsWith('{/*')) {
    const token = takeHtml(state, line, endLine, '*/');
    token.content = token.content.replace('{/*', '<!--').replace(/\*\/\s*\}/, '-->');
  }
  return state.line > line;
};
