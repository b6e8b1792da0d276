import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../support/package.js';
import { plainText } from './plain-text.js';

type Templates = (name: string, view: object) => string;

/** Fills in a `.hbs` file, which the build has compiled. Markup and control characters in `view` stay text. */
export function fillTemplate(name: 'index' | 'junit' | 'badge', view: object): string {
  const compiled = join(PACKAGE_ROOT, 'dist/report/compiled-templates.cjs');
  return plainText((createRequire(import.meta.url)(compiled) as Templates)(name, view));
}
