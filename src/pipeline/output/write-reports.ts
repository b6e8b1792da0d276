import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { Cache } from '../../cache/cache.js';
import { renderJson } from '../../report/json.js';
import { withoutHome } from '../../report/wording/home.js';
import type { Results } from '../../results/schema.js';
import { hashOf } from '../../support/hash.js';
import { holds, publish } from './folder.js';

interface Written {
  names: string[];
  stamp: string;
}

/** Reports follow from the results alone, so those of the same results are not made again while nobody touches them. */
export async function writeReports(out: string, results: Results, cache: Cache): Promise<void> {
  const published = withoutHome(results);
  const key = ['reports', out];
  const written = cache.get<Written>(key);
  const isUntouched = written !== undefined && written.stamp === stampOf(out, written.names);
  if (isUntouched && holds(join(out, 'results.json'), renderJson(published))) return;

  const { reportFiles } = await import('../../report/files.js');
  const names = await publish(out, reportFiles(published, out));
  cache.set(key, { names, stamp: stampOf(out, names) } satisfies Written);
}

function stampOf(out: string, names: string[]): string {
  const stampOfFile = (name: string): string => {
    try {
      const { ino, size, ctimeMs } = statSync(`${out}/${name}`);
      return `${ino} ${size} ${ctimeMs}`;
    } catch {
      return 'missing';
    }
  };
  return hashOf(names.map(stampOfFile).join());
}
