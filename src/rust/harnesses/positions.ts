/** A position as rustc reports it: line and column count from 1, and the column counts characters. */
export interface Position {
  line: number;
  column: number;
}

export function positionAt(source: string, offset: number): Position {
  const lines = source.slice(0, offset).split('\n');
  return { line: lines.length, column: [...(lines.at(-1) ?? '')].length + 1 };
}

export function offsetAt(source: string, { line, column }: Position): number {
  const lines = source.split('\n', line);
  const before = [...(lines.pop() ?? '')].slice(0, column - 1).join('');
  return [...lines, before].join('\n').length;
}
