import { basename, dirname, join, normalize, resolve } from 'node:path';
import type { FunctionCoverage } from '../model/coverage.js';
import { countOf } from '../support/collections.js';
import { SetupError } from '../support/errors.js';
import { displayPath, isFile, userFolder } from '../support/paths.js';
import { linesOf, readTextFile } from '../support/text-file.js';
import { definitionsIn } from './definitions.js';
import { type Profile, readMap, readProfile, sha256Of } from './formats.js';
import { measure, type Measured } from './measure.js';
import { comparePositions } from './regions.js';

export interface MeasuredFile extends Measured {
  path: string;
}

/** Measures each source of a map by a profile. A source that is gone or has changed is an error. */
export function measureSources(
  mapPath: string,
  profilePath: string,
): { files: MeasuredFile[]; warnings: string[] } {
  const paths = [...new Set(readMap(mapPath))];
  const profile = readProfile(profilePath);
  const [shownMap, shownProfile] = [mapPath, profilePath].map((path) => `\`${displayPath(path)}\``);
  const keys = new Map(Object.keys(profile.data).map((key) => [withoutClimbing(key), key]));
  const unused = new Set(keys.values());
  const files: MeasuredFile[] = [];
  const errors: string[] = [];
  const warnings: string[] = [];

  for (const listed of paths) {
    const key = keyFor(listed, keys);
    if (key === undefined)
      warnings.push(`${shownProfile} has no results for \`${listed}\`, so all of it counts as unreached`);
    else unused.delete(key);
    const sha256 = key === undefined ? undefined : profile.sources?.[key]?.sha256;
    const path = locate(listed, sha256 && key, mapPath);
    const functions = key === undefined ? [] : functionsOf(profile, key);
    const content = readTextFile(path);
    if (content.error !== undefined) {
      errors.push(`\`${displayPath(path)}\`, a source in ${shownMap}, ${content.error}`);
      continue;
    }
    const hasChanged = sha256 ? sha256 !== sha256Of(content.text) : !fits(functions, content.text);
    if (hasChanged)
      errors.push(`\`${displayPath(path)}\` has changed since its coverage was recorded; record it again`);
    else files.push({ path, ...measure(content.text, functions, sha256 !== undefined) });
  }

  if (errors.length > 0) throw new SetupError(errors.join('\n'));
  const [example] = unused;
  if (example === undefined) return { files, warnings };
  if (unused.size === keys.size) {
    throw new SetupError(
      `${shownProfile} has results for none of the sources in ${shownMap}, but for \`${example}\``,
    );
  }
  const left = `${countOf(unused.size, 'file')} of ${shownProfile}, such as \`${example}\``;
  return { files, warnings: [...warnings, `${shownMap} leaves out ${left}`] };
}

/** A profile names a file as the compiler saw it. The longest name that the path ends with is meant. */
function keyFor(path: string, keys: ReadonlyMap<string, string>): string | undefined {
  const names = withoutClimbing(path).split('/');
  return names.map((_, index) => keys.get(names.slice(index).join('/'))).find((key) => key !== undefined);
}

function withoutClimbing(path: string): string {
  return normalize(path).replace(/^(\.\.\/|\/)+/, '');
}

/** An output folder may have been moved or copied. The sources that it holds itself are then the right ones. */
function locate(listed: string, ownKey: string | undefined, mapPath: string): string {
  const folder = dirname(mapPath);
  const beside = ownKey && basename(folder) === 'coverage' ? [join(folder, '..', ownKey)] : [];
  const asListed = resolve(userFolder(), listed);
  return [...beside, asListed, resolve(folder, listed)].find(isFile) ?? asListed;
}

function functionsOf({ data }: Profile, key: string): FunctionCoverage[] {
  return (data[key] ?? []).map(([name, tallies]) => ({
    name,
    regions: tallies.map(({ region: { start, end }, times_covered }) => ({
      start,
      end,
      count: times_covered,
    })),
  }));
}

/** Kani's files hold no hash, but a changed source shows in regions that miss the text or their own function. */
function fits(functions: readonly FunctionCoverage[], source: string): boolean {
  const widths = linesOf(source).map((line) => Buffer.byteLength(line));
  const definitions = definitionsIn(source).filter(({ mayBeAbsent }) => !mayBeAbsent);
  return functions.every(({ name, regions }) => {
    const isOnText = regions.every(
      ({ start, end }) =>
        start[1] <= (widths[start[0] - 1] ?? -1) + 1 && comparePositions(end, [widths.length + 1, 1]) <= 0,
    );
    const namesakes = definitions.filter((definition) => definition.name === name);
    const isInPlace = namesakes.some((definition) =>
      regions.some(({ start, end }) => start[0] <= definition.end[0] && end[0] >= definition.start[0]),
    );
    return isOnText && (isInPlace || namesakes.length === 0 || regions.length === 0);
  });
}
