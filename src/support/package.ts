import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder that holds package.json, dist/ and runtime/. */
export const PACKAGE_ROOT: string = fileURLToPath(new URL('../..', import.meta.url));

export const VERSION: string = (
  JSON.parse(readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8')) as { version: string }
).version;

const buildIdFile = join(PACKAGE_ROOT, 'dist/build-id');

/** Changes with any change to bookrunner's own code, also between releases. */
export const BUILD_ID: string = VERSION + (existsSync(buildIdFile) ? readFileSync(buildIdFile, 'utf8') : '');
