import { posix } from 'node:path';
import type { Example } from '../example/example.js';
import { idKey } from '../example/ids.js';
import { errorAt, type Problem } from '../model/problem.js';
import { groupBy } from '../support/collections.js';
import { distance } from 'fastest-levenshtein';
import type { PropsEntry } from './files.js';

/** The entries that apply to an example, in merge order: folder defaults from the book down, then its own. */
export type EntriesOf = (example: Example) => { defaults: PropsEntry[]; own?: PropsEntry };

/** Pairs props with examples, and reports the props that have none. */
export function matchEntries(entries: PropsEntry[], examples: Example[], problems: Problem[]): EntriesOf {
  if (entries.length === 0) return () => ({ defaults: [] });
  const byKey = new Map(entries.map((entry) => [entry.key, entry]));
  const keys = new Map(examples.map((example) => [example, idKey(example.id)]));
  const wanted = new Set([...keys.values()].flatMap((key) => [key, ...defaultsKeys(key)]));
  const byFolder = groupBy(examples, (example) => posix.dirname(keys.get(example) ?? ''));

  for (const { key, props, diff } of entries.filter((entry) => !wanted.has(entry.key))) {
    const ids = nearestExamples(key, byFolder).map((example) => `\`${example.id}\``);
    const message = `no example is at this path${ids.length > 0 ? `; the nearest are ${ids.join(', ')}` : ''}`;
    for (const orphan of [props, diff]) if (orphan) problems.push(errorAt({ file: orphan.file }, message));
  }

  return (example) => {
    const key = keys.get(example) ?? '';
    return { defaults: defaultsKeys(key).flatMap((key) => byKey.get(key) ?? []), own: byKey.get(key) };
  };
}

function defaultsKeys(key: string): string[] {
  const folders = key.split('/').slice(0, -1);
  return folders.map((_, index) => [...folders.slice(0, index + 1), 'defaults'].join('/'));
}

function nearestExamples(key: string, byFolder: Map<string, Example[]>): Example[] {
  const folder = posix.dirname(key);
  const line = Number.parseInt(posix.basename(key)) || 0;
  const [closest = ''] = byFolder.has(folder)
    ? [folder]
    : [...byFolder.keys()].sort((a, b) => distance(a, folder) - distance(b, folder));
  return (byFolder.get(closest) ?? [])
    .toSorted((a, b) => Math.abs(a.line - line) - Math.abs(b.line - line))
    .slice(0, 3);
}
