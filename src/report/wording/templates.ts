import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../support/package.js';
import { plainText } from './plain-text.js';

type Templates = (name: string, view: object) => string;

/** Renders a precompiled `.hbs` template. Markup and control characters in `view` are escaped. */
export function fillTemplate(name: 'index' | 'junit' | 'badge', view: object): string {
  const compiled = join(PACKAGE_ROOT, 'dist/report/compiled-templates.cjs');
  return plainText((createRequire(import.meta.url)(compiled) as Templates)(name, view));
}
