import type { CodeLine } from '../book/book.js';
import { errorAt, type Place, type Problem, warningAt } from '../model/problem.js';
import { type Directive, parseDirective } from './directive.js';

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
      if (line.trim() !== '') problems.push(errorAt(origin, 'every line of props begins with `//`'));
      continue;
    }
    const parsed = parseDirective(comment, tools);
    if ('error' in parsed) problems.push(errorAt(origin, parsed.error));
    if (!('setting' in parsed)) continue;
    const { tool } = parsed.setting;
    if (tool !== undefined && !tools.includes(tool)) {
      problems.push(warningAt(origin, `no tool is named \`${tool}\`; the tools are ${tools.join(', ')}`));
    }
    directives.push({ ...parsed.setting, text: comment, origin });
  }
  return withoutConflicts(directives, problems);
}

/** The directives among the comments that lead an example. Only a tool's name marks one as meant for us. */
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
    if ('error' in parsed) problems.push(warningAt(origin, parsed.error));
    if ('setting' in parsed) directives.push({ ...parsed.setting, text: comment, origin });
  }
  return withoutConflicts(directives, problems);
}

function commentIn(line: string): string | undefined {
  const trimmed = line.trim();
  return trimmed.startsWith('//') ? trimmed.slice(2).trim() : undefined;
}

/** Of two failing stages for one tool, neither is believed. */
function withoutConflicts(directives: Directive[], problems: Problem[]): Directive[] {
  const failures = directives.filter((directive) => directive.kind === 'fail');
  const distinct = [...new Map(failures.toReversed().map((failure) => [failure.text, failure])).values()];
  const conflicting = new Set<Directive>();
  for (const later of failures) {
    const earlier = distinct.find(
      ({ tool, stage, origin }) =>
        origin.line < later.origin.line &&
        stage !== later.stage &&
        (!tool || !later.tool || tool === later.tool),
    );
    if (!earlier) continue;
    const message = `\`${later.text}\` conflicts with \`${earlier.text}\` on line ${earlier.origin.line}: a tool fails at one stage; keep one`;
    problems.push(errorAt(later.origin, message));
    conflicting.add(earlier).add(later);
  }
  return directives.filter((directive) => !conflicting.has(directive));
}
