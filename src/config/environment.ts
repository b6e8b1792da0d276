import { delimiter } from 'node:path';
import type { Config } from './schema.js';

export type Environment = Readonly<Record<string, string>>;

// The variables that a toolchain needs. All others may hold tokens, and are hidden from a book's code.
const PASSED_THROUGH = [
  'PATH',
  'HOME',
  'LANG',
  'CI',
  'RUSTC_BOOTSTRAP',
  'RUSTUP_HOME',
  'RUSTUP_TOOLCHAIN',
  'CARGO_HOME',
  'KANI_HOME',
  'LD_LIBRARY_PATH',
  'LIBRARY_PATH',
  'SDKROOT',
  'DEVELOPER_DIR',
  // The one polling order that `schedwalk` is to run.
  'SCHEDULE',
];

/** The variables that tools and examples see. */
export function baseEnvironment(config: Config): Environment {
  const passed = [...PASSED_THROUGH, ...config['pass-env']].flatMap((name): [string, string][] => {
    const value = process.env[name];
    return value === undefined ? [] : [[name, name === 'PATH' ? withoutNpmFolders(value) : value]];
  });
  return { ...Object.fromEntries(passed), ...config.env };
}

/** `npm run` and `npx` add folders to the PATH, which would give each way of starting us a cache of its own. */
export function withoutNpmFolders(path: string): string {
  return path
    .split(delimiter)
    .filter((folder) => !/(node_modules\/\.bin|node-gyp-bin)$/.test(folder))
    .join(delimiter);
}
