import { basename, dirname, join, resolve } from 'node:path';
import type { FunctionCoverage } from '../model/coverage.js';
import { compareText, countOf, groupBy } from '../support/collections.js';
import { SetupError } from '../support/errors.js';
import { displayPath, isFile, userFolder } from '../support/paths.js';
import { linesOf, readTextFile } from '../support/text-file.js';
import { definitionsIn } from './definitions.js';
import { type Profile, readMap, readProfile, sha256Of } from './formats.js';
import { measure, type Measured } from './measure.js';
import { filesOfKeys } from './owners.js';
import { comparePositions, type Span } from './regions.js';

export interface MeasuredFile extends Measured {
  path: string;
}

/**
 * Measures each source in the map, and each other file that the profile has results for. A missing or changed source
 * is an error.
 */
export function measureSources(
  mapPath: string,
  profilePath: string,
): { files: MeasuredFile[]; warnings: string[] } {
  const listed = [...new Set(readMap(mapPath).map((path) => locate(path, mapPath)))];
  const profile = readProfile(profilePath);
  const [shownMap, shownProfile] = [mapPath, profilePath].map((path) => `\`${displayPath(path)}\``);
  const keys = Object.keys(profile.data);
  const hashOf = (key: string): string | undefined => profile.sources?.[key]?.sha256;
  const owners = filesOfKeys(keys, listed, {
    map: mapPath,
    isMapped: (key) => hashOf(key) !== undefined,
    agreement: (key, file) => agreementOf(functionsOf(profile, key), file),
  });
  const keysByFile = groupBy(owners.keys(), (key) => owners.get(key));
  const files: MeasuredFile[] = [];
  const errors: string[] = [];
  const warnings: string[] = [];

  for (const file of new Set([...listed, ...[...owners.values()].sort(compareText)])) {
    // `#[path]` can give one file several keys.
    const own = keysByFile.get(file) ?? [];
    const [key] = own;
    if (key === undefined)
      warnings.push(`${shownProfile} has no results for \`${file}\`, so all of it counts as unreached`);
    const sha256 = key && hashOf(key);
    const path = (key && sha256 && copyBeside(mapPath, key)) || file;
    const functions = own.flatMap((key) => functionsOf(profile, key));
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
  const unused = keys.filter((key) => !owners.has(key));
  const [example] = unused;
  if (example === undefined) return { files, warnings };
  if (owners.size === 0) {
    throw new SetupError(
      `${shownProfile} has results for none of the sources in ${shownMap}, but for \`${example}\``,
    );
  }
  const left = `${countOf(unused.length, 'file')} of ${shownProfile}, such as \`${example}\``;
  return { files, warnings: [...warnings, `${shownMap} leaves out ${left}`] };
}

function locate(listed: string, mapPath: string): string {
  const asListed = resolve(userFolder(), listed);
  return [asListed, resolve(dirname(mapPath), listed)].find(isFile) ?? asListed;
}

/** The copy of a source in the map's own output folder, which is the right one if that folder was moved or copied. */
function copyBeside(mapPath: string, key: string): string | undefined {
  const folder = dirname(mapPath);
  return basename(folder) === 'coverage' ? [join(folder, '..', key)].find(isFile) : undefined;
}

/**
 * Counts the functions that the file defines at their recorded positions. Only the last segment of a name is compared,
 * since Kani's names start with a module path that the file does not show.
 */
function agreementOf(functions: readonly FunctionCoverage[], file: string): number {
  const content = readTextFile(file);
  const definitions = content.error === undefined ? definitionsIn(content.text) : [];
  const lastOf = (name: string): string | undefined => name.split('::').findLast((part) => /^\w/.test(part));
  return functions.filter(({ name, regions }) =>
    definitions.some(
      (definition) => lastOf(definition.name) === lastOf(name) && touches(regions, definition),
    ),
  ).length;
}

function touches(regions: readonly Span[], definition: Span): boolean {
  return regions.some(({ start, end }) => start[0] <= definition.end[0] && end[0] >= definition.start[0]);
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

/**
 * Whether the regions still fit the source. Kani's files have no hash, so a change shows only as a region outside the
 * text or outside its function.
 */
function fits(functions: readonly FunctionCoverage[], source: string): boolean {
  const widths = linesOf(source).map((line) => Buffer.byteLength(line));
  const definitions = definitionsIn(source).filter(({ mayBeAbsent }) => !mayBeAbsent);
  return functions.every(({ name, regions }) => {
    const isOnText = regions.every(
      ({ start, end }) =>
        start[1] <= (widths[start[0] - 1] ?? -1) + 1 && comparePositions(end, [widths.length + 1, 1]) <= 0,
    );
    const namesakes = definitions.filter((definition) => definition.name === name);
    const isInPlace = namesakes.some((definition) => touches(regions, definition));
    return isOnText && (isInPlace || namesakes.length === 0 || regions.length === 0);
  });
}
