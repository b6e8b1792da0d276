// Finds mdBook's directives, such as `{{#include …}}`, in a chapter's text.
import { didYouMean } from '../../support/suggest.js';

/** A stretch of a chapter that mdBook's link preprocessor replaces. */
export type Directive = { start: number; end: number } & (
  | { kind: 'text'; text: string; warning?: string }
  | { kind: 'include' | 'rustdoc_include' | 'playground'; target: string; more: string[] }
);

/** Finds `{{#name arguments}}` and its escaped form anywhere, in code and comments too, as mdBook does. */
export function findDirectives(text: string): Directive[] {
  const directives: Directive[] = [];
  const opening = /\\\{\{#|\{\{\s*#(\w+)\s/g;
  // Search results are reused, which keeps the time linear when many openings are never closed.
  let closing = -1;
  let lineEnd = -1;
  let lastOnLine = -1;

  for (let match = opening.exec(text); match; match = opening.exec(text)) {
    const start = match.index;
    const name = match[1];
    if (name === undefined) {
      // An escape reaches to the last `}}` of its line.
      if (lineEnd < start) {
        lineEnd = indexOrEnd(text, '\n', start);
        lastOnLine = start + text.slice(start, lineEnd).lastIndexOf('}}');
      }
      if (lastOnLine < start) {
        opening.lastIndex = start + 1;
        continue;
      }
      opening.lastIndex = lastOnLine + 2;
      directives.push({
        kind: 'text',
        text: text.slice(start + 1, lastOnLine + 2),
        start,
        end: lastOnLine + 2,
      });
      continue;
    }
    if (closing < opening.lastIndex) closing = indexOrEnd(text, '}', opening.lastIndex);
    if (!text.startsWith('}}', closing)) continue;
    const [target, ...more] = text.slice(opening.lastIndex, closing).trim().split(/\s+/);
    const end = closing + 2;
    opening.lastIndex = end;
    const kind = name === 'playpen' ? 'playground' : name;
    if (!target) continue;
    if (kind === 'title') directives.push({ kind: 'text', text: '', start, end });
    if (kind === 'include' || kind === 'rustdoc_include' || kind === 'playground') {
      directives.push({ kind, target, more, start, end });
    } else if (kind !== 'title') {
      const hint = didYouMean(kind, ['include', 'rustdoc_include', 'playground']);
      const warning = `mdBook does not know \`#${kind}\`, and leaves it as text${hint}`;
      if (hint && !text.slice(start, end).includes('\n'))
        directives.push({ kind: 'text', text: text.slice(start, end), warning, start, end });
    }
  }
  return directives;
}

function indexOrEnd(text: string, wanted: string, from: number): number {
  const index = text.indexOf(wanted, from);
  return index < 0 ? text.length : index;
}
