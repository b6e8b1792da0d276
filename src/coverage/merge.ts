import { compareText, groupBy } from '../support/collections.js';
import { SetupError } from '../support/errors.js';
import type { Profile, Raw, RawCheck, Tally } from './formats.js';
import { compareSpans, keyOfSpan } from './regions.js';

export interface NamedRaw {
  /** The file's name, for messages. */
  name: string;
  raw: Raw;
}

/**
 * Counts, for each region, the checks that list it and those that reached it. The order of the inputs does not matter.
 */
export function mergeRaw(parts: readonly NamedRaw[]): Profile {
  const entries = parts.flatMap(({ raw }) => Object.entries(raw.data));
  const data = sortedGroups(entries, ([file]) => file).map(
    ([file, own]): [string, Profile['data'][string]] => [
      file,
      sortedGroups(
        own.flatMap(([, checks]) => checks),
        (check) => check.function,
      ).map(([name, checks]) => [name, tally(checks)]),
    ],
  );
  return { data: Object.fromEntries(data), sources: mergeSources(parts) };
}

function tally(checks: readonly RawCheck[]): Tally[] {
  const tallies = new Map<string, Tally>();
  for (const { function: name, region, status } of checks) {
    const key = keyOfSpan(region);
    const sum = tallies.get(key) ?? { function: name, region, times_covered: 0, total_times: 0 };
    sum.total_times++;
    if (status === 'COVERED') sum.times_covered++;
    tallies.set(key, sum);
  }
  return [...tallies.values()].sort((a, b) => compareSpans(a.region, b.region));
}

function mergeSources(parts: readonly NamedRaw[]): Profile['sources'] {
  const claims = parts.flatMap(({ name, raw }) =>
    Object.entries(raw.sources ?? {}).map(([file, { sha256 }]) => ({ name, file, sha256 })),
  );
  if (claims.length === 0) return undefined;
  return Object.fromEntries(
    sortedGroups(claims, ({ file }) => file).map(([file, [first, ...others]]) => {
      const other = others.find(({ sha256 }) => sha256 !== first?.sha256);
      if (!other) return [file, { sha256: first?.sha256 ?? '' }];
      throw new SetupError(
        `\`${first?.name}\` and \`${other.name}\` cannot be merged: \`${file}\` changed between their runs`,
      );
    }),
  );
}

function sortedGroups<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  return [...groupBy(items, keyOf)].sort(([a], [b]) => compareText(a, b));
}
