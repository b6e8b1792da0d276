import { chmodSync, cpSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import esbuild from 'esbuild';

/** Turns `sources` (paths under src/) into dist/. Types are checked by `npm run typecheck`, not here. */
export async function build(root, sources) {
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  await esbuild.build({
    absWorkingDir: root,
    entryPoints: sources.filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts')),
    outbase: 'src',
    outdir: 'dist',
    format: 'esm',
    target: 'node20',
  });
  for (const asset of sources.filter((file) => !file.endsWith('.ts'))) {
    cpSync(join(root, asset), join(root, 'dist', relative('src', asset)));
  }
  chmodSync(join(root, 'dist/cli/main.js'), 0o755);
}
