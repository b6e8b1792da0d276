import type { Token } from 'markdown-it';
import { LIMITS } from '../../support/limits.js';
import { linesOf } from '../../support/text-file.js';
import { COMMENT_MARK, directiveIn } from '../comments.js';
import { type Dialect, parserOf } from './syntax/dialects.js';
import { type Heading, Headings } from './syntax/headings.js';
import {
  type Swallowed,
  swallowedByFence,
  swallowedByHtml,
  swallowedByIndentation,
  swallowedByParagraph,
} from './syntax/swallowed.js';

/** Line indexes count from 0. */
export interface MarkdownBlocks {
  blocks: MarkdownBlock[];
  /** The lines of the `bookrunner:` comments that stand above no block. */
  strayComments: number[];
  swallowed: Swallowed[];
  /** The line at which quotes and lists nest so deeply that the parser gave up. */
  tooDeepAt?: number;
}

export interface MarkdownBlock {
  info: string;
  start: number;
  codeStart: number;
  end: number;
  code: string[];
  heading?: Heading;
  comments: Comment[];
}

interface Comment {
  text: string;
  line: number;
}

/** The fenced and indented code blocks of a Markdown text. */
export function findBlocks(markdown: string, dialect: Dialect = 'rustdoc'): MarkdownBlocks {
  const parser = parserOf(dialect);
  const tokens: Token[] = [];
  const references = {};
  parser.block.parse(markdown, parser, references, tokens);
  const parseInline = (text: string): Token[] => {
    const children: Token[] = [];
    parser.inline.parse(text, parser, references, children);
    return children;
  };

  const found: MarkdownBlocks = { blocks: [], strayComments: [], swallowed: [] };
  const headings = new Headings(parseInline);
  let heading: Heading | undefined;
  let comments: Comment[] = [];
  const dropComments = (): void => {
    for (const { line } of comments.splice(0)) found.strayComments.push(line);
  };

  for (const [index, { type, map, info, markup, content, level }] of tokens.entries()) {
    const [start, end] = map ?? [0, 0];
    if (map && level >= LIMITS.blockNesting) found.tooDeepAt ??= start;
    if (type === 'html_block') {
      for (const { text, line, isComment } of piecesOfHtml(content, start)) {
        const directive = isComment ? directiveIn(text) : undefined;
        if (directive !== undefined) comments.push({ text: directive, line });
        if (isComment || text.trim() === '') continue;
        dropComments();
        // A fence inside one of these elements is literal text on purpose.
        if (!/^\s*<(pre|script|style|textarea)\b/i.test(content)) {
          found.swallowed = found.swallowed.concat(swallowedByHtml(text, line));
        }
      }
    } else if (type === 'fence' || type === 'code_block') {
      const code = linesOf(content);
      found.swallowed = found.swallowed.concat(
        type === 'fence'
          ? swallowedByFence(markup + info, code, start + 1)
          : swallowedByIndentation(code, start),
      );
      found.blocks.push({
        info: parser.utils.unescapeAll(info).trim(),
        start,
        codeStart: type === 'fence' ? start + 1 : start,
        end,
        code,
        heading,
        comments,
      });
      comments = [];
    } else {
      dropComments();
      if (tokens[index - 1]?.type === 'heading_open') heading = headings.next(content);
      if (tokens[index - 1]?.type === 'paragraph_open')
        for (const fence of swallowedByParagraph(content, start)) found.swallowed.push(fence);
      const isDirective = (child: Token): boolean =>
        child.type === 'html_inline' && directiveIn(child.content) !== undefined;
      if (content.includes(COMMENT_MARK) && parseInline(content).some(isDirective)) {
        found.strayComments.push(start + newlinesIn(content.slice(0, content.indexOf(COMMENT_MARK))));
      }
    }
  }
  dropComments();
  return found;
}

/** The comments of an HTML block, and the stretches between them. */
function* piecesOfHtml(html: string, line: number): Generator<Comment & { isComment: boolean }> {
  for (let position = 0; position < html.length;) {
    const isComment = html.startsWith('<!--', position);
    const boundary = html.indexOf(isComment ? '-->' : '<!--', position);
    const text = html.slice(position, boundary < 0 ? undefined : boundary + (isComment ? '-->'.length : 0));
    yield { text, line, isComment };
    position += text.length;
    line += newlinesIn(text);
  }
}

function newlinesIn(text: string): number {
  return text.split('\n').length - 1;
}
