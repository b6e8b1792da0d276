import type { CodeBlock, CodeLine } from '../book/book.js';
import { errorAt, type Place, type Problem, warningAt } from '../model/problem.js';
import {
  describeProse,
  type Directive,
  isAnchor,
  isOlderProse,
  isPrediction,
  parseDirective,
  type ParsedLine,
} from './directive.js';

/** Reads a props file. A line that cannot be used is reported, and the others still count. */
export function parseProps(
  text: string,
  file: string,
  tools: readonly string[],
  problems: Problem[],
): Directive[] {
  const directives: Directive[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    const origin = { file, line: index + 1 };
    const comment = commentIn(line);
    if (comment === undefined) {
      if (line.trim() !== '')
        problems.push(errorAt(origin, 'bad-directive', 'every line of props begins with `//`'));
      continue;
    }
    if (isOlderProse(comment)) continue;
    directives.push(...accept(parseDirective(comment, tools), { text: comment, origin }, tools, problems));
  }
  return withoutConflicts(directives, problems);
}

/** Reads the `<!-- bookrunner: … -->` comments above a block. Unlike in a props file, prose here is an error. */
export function parseComments(
  comments: CodeBlock['comments'] = [],
  tools: readonly string[],
  problems: Problem[],
): Directive[] {
  function parse(text: string): ParsedLine {
    if (text.includes('\n')) return { error: 'a comment holds one directive, on one line' };
    const parsed = parseDirective(text, tools);
    if ('comment' in parsed) return { error: describeProse(text, tools) };
    return 'setting' in parsed && isAnchor(parsed.setting)
      ? { error: `\`${parsed.setting.kind}\` anchors a props file, and has no use in the book` }
      : parsed;
  }
  const directives = comments.flatMap((comment) => accept(parse(comment.text), comment, tools, problems));
  return withoutConflicts(directives, problems);
}

function accept(
  parsed: ParsedLine,
  { text, origin }: Pick<Directive, 'text' | 'origin'>,
  tools: readonly string[],
  problems: Problem[],
): Directive[] {
  if ('error' in parsed) problems.push(errorAt(origin, 'bad-directive', parsed.error));
  if (!('setting' in parsed)) return [];
  const { tool } = parsed.setting;
  if (tool !== undefined && !tools.includes(tool)) {
    problems.push(
      warningAt(origin, 'unknown-tool', `no tool is named \`${tool}\`; the tools are ${tools.join(', ')}`),
    );
  }
  return [{ ...parsed.setting, text, origin }];
}

/** Reads the directives in an example's leading `//` comments. Only those with a tool's prefix count. */
export function parseLeadingProps(
  code: readonly CodeLine[],
  fence: Place,
  tools: readonly string[],
  problems: Problem[],
): Directive[] {
  const directives: Directive[] = [];
  for (const { text, origin = fence } of code) {
    if (text.trim() === '') continue;
    const comment = commentIn(text);
    if (comment === undefined) break;
    if (!tools.some((tool) => comment.startsWith(`${tool}-`))) continue;
    const parsed = parseDirective(comment, tools);
    if ('error' in parsed) problems.push(warningAt(origin, 'bad-leading-directive', parsed.error));
    if ('setting' in parsed) directives.push({ ...parsed.setting, text: comment, origin });
  }
  return withoutConflicts(directives, problems);
}

/** The text of a `//` line. */
export function commentIn(line: string): string | undefined {
  const trimmed = line.trim();
  return trimmed.startsWith('//') ? trimmed.slice(2).trim() : undefined;
}

/** Reports predictions that contradict each other, and drops both. */
function withoutConflicts(directives: Directive[], problems: Problem[]): Directive[] {
  const firsts = new Map<string, Directive & { prediction: string }>();
  const conflicting = new Set<string>();
  for (const later of directives.filter(isPrediction)) {
    for (const earlier of firsts.values()) {
      // `expect` exists to make one tool an exception, so it contradicts only a line with the same prefix.
      const overlaps =
        earlier.tool === later.tool ||
        (earlier.kind === 'fail' && later.kind === 'fail' && (!earlier.tool || !later.tool));
      if (!overlaps || earlier.prediction === later.prediction) continue;
      const own = earlier.tool === later.tool ? undefined : later.tool ? later : earlier;
      const remedy = own ? `keep one, or end with \`${own.tool}-expect: ${own.prediction}\`` : 'keep one';
      const message = `\`${later.text}\` conflicts with \`${earlier.text}\` on line ${earlier.origin.line}: a tool fails at one stage; ${remedy}`;
      problems.push(errorAt(later.origin, 'conflicting-props', message));
      conflicting.add(earlier.text).add(later.text);
    }
    if (!firsts.has(later.text)) firsts.set(later.text, later);
  }
  return directives.filter(({ text }) => !conflicting.has(text));
}
