import { didYouMean } from '../../support/suggest.js';

/** A line selected from an included file. `number` counts from 1. */
export interface SelectedLine {
  text: string;
  number: number;
}

export interface Selection {
  lines: SelectedLine[];
  warning?: string;
  /** Set if the selector matches no line, which mdBook silently accepts. */
  missing?: { code: 'empty-range' | 'missing-anchor'; reason: string };
}

const MARKER = /ANCHOR(_END)?:\s*([\p{L}\p{N}\p{M}_-]+)/u;

/**
 * Applies an include's selector: `4`, `4:9`, `4:`, `:9`, an anchor's name, or nothing.
 * With `hideRest`, as in `rustdoc_include`, the other lines stay as hidden lines.
 */
export function selectLines(texts: string[], selector: string, hideRest: boolean): Selection {
  const lines = texts.map((text, index) => ({ text, number: index + 1 }));
  const [first = '', second] = selector.split(':');
  if (first !== '' && !isNumber(first)) return selectAnchor(lines, first, hideRest);

  const from = Math.max(Number(first), 1);
  const to = second === undefined && first !== '' ? from : isNumber(second) ? Number(second) : Infinity;
  if ((first !== '' && from > lines.length) || to < from) {
    const reason = `has no lines in the range \`${selector}\`: its last line is ${lines.length}`;
    return { lines: hideRest ? lines.map(hide) : [], missing: { code: 'empty-range', reason } };
  }
  if (!hideRest) return { lines: lines.slice(from - 1, to) };
  return { lines: lines.map((line) => (line.number >= from && line.number <= to ? line : hide(line))) };
}

function selectAnchor(lines: SelectedLine[], anchor: string, hideRest: boolean): Selection {
  const selected: SelectedLine[] = [];
  const anchors = new Set<string>();
  let inside = false;
  for (const line of lines) {
    const [, isEnd, name] = MARKER.exec(line.text) ?? [];
    if (name === undefined) {
      if (inside || hideRest) selected.push(inside ? line : hide(line));
      continue;
    }
    if (!isEnd) anchors.add(name);
    if (name !== anchor) continue;
    // `include` takes the first region of a name, `rustdoc_include` every one.
    if (inside && isEnd && !hideRest) return { lines: selected };
    inside = !isEnd;
  }
  if (!anchors.has(anchor)) {
    const reason = `has no anchor \`${anchor}\`${didYouMean(anchor, anchors) || `; add \`ANCHOR: ${anchor}\` to it`}`;
    return { lines: selected, missing: { code: 'missing-anchor', reason } };
  }
  const warning = `never closes the anchor \`${anchor}\`, so it runs to the end; add \`ANCHOR_END: ${anchor}\``;
  return { lines: selected, warning: inside ? warning : undefined };
}

function hide(line: SelectedLine): SelectedLine {
  return { ...line, text: `# ${line.text}` };
}

function isNumber(text: string | undefined): boolean {
  return text !== undefined && /^\d+$/.test(text);
}
