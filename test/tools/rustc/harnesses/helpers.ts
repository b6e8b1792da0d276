import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type Files, Project, ROOT } from '../../../helpers/project.js';

export const proofs = (bodies: Record<string, string>, attributes = '') =>
  Object.entries(bodies)
    .map(([name, body]) => `#[kani::proof] ${attributes} fn ${name}() { ${body} }`)
    .join('\n');

/** Building the runtime takes seconds, so these projects share theirs. Each is stored under its build and compiler. */
export function projectSharingRuntimes(files: Files) {
  const project = new Project(files);
  const shared = join(ROOT, 'node_modules/.cache/bookrunner-runtimes');
  const cache = join(project.env.XDG_CACHE_HOME, 'bookrunner');
  for (const folder of [shared, cache]) mkdirSync(folder, { recursive: true });
  symlinkSync(shared, join(cache, 'runtimes'));
  return project;
}
