import { accessSync, constants, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Cache } from '../../cache/cache.js';
import { forbidReplay, isRecording, unrecorded } from '../../cache/replay/recording.js';
import { renderJson } from '../../report/json.js';
import type { OutputFile } from '../../report/names.js';
import { withoutHome } from '../../report/wording/home.js';
import type { Results } from '../../results/schema.js';
import { stampOfStats } from '../../support/file-stamp.js';
import { hashOf } from '../../support/hash.js';
import { isFile } from '../../support/paths.js';
import { holds, LOCK, MANIFEST, publish } from './folder.js';

const RESULTS = 'results.json';

interface Written {
  names: string[];
  stamp: string;
}

/**
 * Reports follow from the results alone, so untouched reports of the same results are not made again.
 * `mayBeSame` is false if a job ran, which saves comparing them.
 */
export async function writeReports(
  out: string,
  results: Results,
  cache: Cache,
  mayBeSame = true,
): Promise<void> {
  const published = withoutHome(results);
  const key = ['reports', out];
  const written = mayBeSame ? cache.get<Written>(key) : undefined;
  let json = written && renderJson(published);
  const holdsResults = (): boolean => unrecorded(() => json !== undefined && holds(join(out, RESULTS), json));
  const isUntouched =
    written !== undefined &&
    holdsResults() &&
    written.stamp === unrecorded(() => stampOf(out, written.names));
  if (isUntouched && !isRecording()) return;

  function* keepingJson(files: Iterable<OutputFile>): Generator<OutputFile> {
    for (const file of files) {
      if (file[0] === RESULTS) json = file[1] as Buffer;
      yield file;
    }
  }
  const names = isUntouched
    ? written.names
    : await unrecorded(async () => {
        const { reportFiles } = await import('../../report/files.js');
        return publish(out, keepingJson(reportFiles(published, out)));
      });
  // The recording sees these calls, so a replay needs a writable folder and every report as it is now.
  accessSync(out, constants.W_OK);
  cache.set(key, { names, stamp: stampOf(out, names) } satisfies Written);
  if (isRecording() && (!isFile(join(out, MANIFEST)) || isFile(join(out, LOCK)) || !holdsResults()))
    forbidReplay('another run writes to the output folder');
}

function stampOf(out: string, names: string[]): string {
  const stampOfFile = (name: string): string => {
    try {
      return stampOfStats(statSync(`${out}/${name}`));
    } catch {
      return 'missing';
    }
  };
  return hashOf(names.map(stampOfFile).join());
}
