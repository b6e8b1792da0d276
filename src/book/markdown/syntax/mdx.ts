// MDX has no indented code and no blocks of HTML, so a fence counts at any indentation and beside any tag.
import type { MarkdownIt } from 'markdown-it';
import { builtIn, fenceRule, type Rule, takeHtml, textAt } from './rules.js';

const paragraph = builtIn('paragraph');

export function mdxRules({ block: { ruler } }: MarkdownIt): void {
  ruler.disable(['code', 'lheading', 'reference']);
  ruler.at('fence', fenceRule(Infinity, ' \t'), { alt: ['blockquote', 'list'] });
  ruler.at('html_block', comment);
  // Paragraphs are read one line at a time, so that they cannot swallow an indented fence below them.
  ruler.at('paragraph', (state, line) => paragraph(state, line, line + 1, false));
}

/** Turns an MDX comment into an HTML comment token. HTML comments are accepted too, as in Docusaurus. */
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
