// What `--message-format=json` says that Cargo has built.
import type { Cache } from '../../cache/cache.js';
import { digestOf } from '../../cache/digest.js';
import { stampOfListing, stampOfTree } from '../../support/folder-stamp.js';
import { hashOf } from '../../support/hash.js';
import { isFile, isFolder, isInside } from '../../support/paths.js';
import type { RustdocCall } from './recorder.js';

interface Message {
  package_id?: string;
  target?: { kind: string[] };
  filenames?: string[];
  out_dir?: string;
  linked_paths?: string[];
  env?: [name: string, value: string][];
}

/** Other lines are skipped, since a proc macro can print among Cargo's own. */
export function readMessages(stdout: string): Message[] {
  return stdout.split('\n').flatMap((line) => {
    try {
      return line.startsWith('{"reason":') ? [JSON.parse(line) as Message] : [];
    } catch {
      return [];
    }
  });
}

/**
 * Adds the build script's variables to the call. The recorder misses one that the user has with the same value, or
 * whose name no shell can hold.
 */
export function withBuildScriptVariables(call: RustdocCall, messages: readonly Message[]): RustdocCall {
  const script = messages.find(({ out_dir }) => out_dir !== undefined && out_dir === call.env.OUT_DIR);
  return { ...call, env: { ...Object.fromEntries(script?.env ?? []), ...call.env } };
}

/**
 * Changes with anything that was built. Crates count by content, because Cargo rebuilds them for any new time
 * stamp: on another machine, after a fresh checkout, or when a report appears beside a build script.
 */
export function stampOfBuild(messages: readonly Message[], cache: Cache): string {
  const digest = (file: string): string => digestOf(cache, file);
  const stamps = messages.flatMap(
    ({ package_id = '', target, filenames = [], out_dir, linked_paths = [] }) => {
      if (out_dir === undefined) {
        return target?.kind.includes('custom-build')
          ? []
          : filenames.map((file) => `${file} ${isFile(file) ? digest(file) : ''}`);
      }
      if (!package_id.includes('path+file:')) return [];
      const linked = linked_paths
        .map((path) => path.replace(/^\w+=/, ''))
        .filter((path) => !isInside(path, out_dir));
      return [isFolder(out_dir) ? stampOfTree(out_dir, digest) : '', ...linked.map(stampOfListing)];
    },
  );
  return hashOf(...stamps.sort());
}
