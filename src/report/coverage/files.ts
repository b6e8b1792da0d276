import { join } from 'node:path';
import { MAP_SUFFIX, PROFILE_SUFFIX, type Raw, RAW_SUFFIX, sha256Of } from '../../coverage/formats.js';
import { mergeRaw, type NamedRaw } from '../../coverage/merge.js';
import type { Recording } from '../../model/coverage.js';
import type { Results } from '../../results/schema.js';
import { hashOf } from '../../support/hash.js';
import { sourceFileOf } from '../names.js';

/** The coverage files, by path in `out`: a raw file for each recording, and a map and a merged profile for each tool. */
export function coverageFiles({ tools, examples }: Results, out: string): Map<string, string> {
  const files = new Map<string, string>();
  for (const { name: tool } of tools) {
    const raws: NamedRaw[] = [];
    const sources = new Set<string>();
    for (const { id, source, results } of examples) {
      if (source === undefined) continue;
      for (const recording of results[tool]?.coverage?.recordings ?? []) {
        const name = `coverage/${stemOf(tool, id, recording.harness)}${RAW_SUFFIX}`;
        raws.push({ name, raw: rawOf(recording, sourceFileOf(id), source) });
        sources.add(join(out, sourceFileOf(id)));
      }
    }
    if (raws.length === 0) continue;
    for (const { name, raw } of raws) files.set(name, JSON.stringify(raw));
    files.set(`coverage/${tool}${MAP_SUFFIX}`, JSON.stringify([...sources]));
    files.set(`coverage/${tool}${PROFILE_SUFFIX}`, JSON.stringify(mergeRaw(raws)));
  }
  return files;
}

/** A file name from the end of the id, its most specific part. The hash keeps truncated names unique. */
function stemOf(tool: string, id: string, harness = ''): string {
  const words = `${id} ${harness}`.match(/[A-Za-z0-9]+/g) ?? [];
  return `${tool}_${words.join('-').slice(-120)}_${hashOf(id, harness).slice(0, 12)}`;
}

function rawOf({ functions }: Recording, file: string, source: string): Raw {
  const checks = functions.flatMap(({ name, regions }) =>
    regions.map(({ start, end, count }, index) => ({
      function: name,
      term: { Counter: index },
      region: { file, start, end },
      status: count > 0 ? ('COVERED' as const) : ('UNCOVERED' as const),
    })),
  );
  return { data: { [file]: checks }, sources: { [file]: { sha256: sha256Of(source) } } };
}
