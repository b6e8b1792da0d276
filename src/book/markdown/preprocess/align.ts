// A longest common subsequence of two texts' lines.

// Bounds the dynamic programming table, which has a cell for each pair of lines.
const MOST_CELLS = 2 ** 24;

/** Each map goes from a line's index in `after` to its index in `before`. */
export interface Alignment {
  kept: Map<number, number>;
  /** Changed lines between two kept ones, paired by position if their number is unchanged. */
  rewritten: Map<number, number>;
}

/** The alignment is empty if the texts exceed `MOST_CELLS`. */
export function alignLines(before: readonly string[], after: readonly string[]): Alignment {
  const alignment: Alignment = { kept: new Map(), rewritten: new Map() };
  const width = after.length + 1;
  if ((before.length + 1) * width > MOST_CELLS) return alignment;
  const table = new Uint16Array((before.length + 1) * width);
  const commonFrom = (source: number, index: number): number => table[source * width + index] ?? 0;
  for (let source = before.length - 1; source >= 0; source--) {
    for (let index = after.length - 1; index >= 0; index--) {
      table[source * width + index] =
        before[source] === after[index]
          ? commonFrom(source + 1, index + 1) + 1
          : Math.max(commonFrom(source + 1, index), commonFrom(source, index + 1));
    }
  }

  let gap = { source: 0, index: 0 };
  for (let [source, index] = [0, 0]; source < before.length && index < after.length;) {
    if (before[source] === after[index]) {
      if (source - gap.source === index - gap.index)
        while (gap.index < index) alignment.rewritten.set(gap.index++, gap.source++);
      alignment.kept.set(index++, source++);
      gap = { source, index };
    } else if (commonFrom(source + 1, index) >= commonFrom(source, index + 1)) source++;
    else index++;
  }
  return alignment;
}
