// Installs and builds whatever is missing or stale, so that any npm script works in a fresh clone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));

function hashOf(files) {
  const hash = createHash('sha256');
  for (const file of files.filter((file) => existsSync(join(root, file)))) {
    hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  }
  return hash.digest('hex');
}

function filesIn(folder) {
  if (!existsSync(join(root, folder))) return [];
  return readdirSync(join(root, folder), { recursive: true })
    .map((name) => join(folder, name))
    .filter((file) => !file.startsWith('runtime/target') && statSync(join(root, file)).isFile())
    .sort();
}

/** Runs `action` unless the stamp file shows that it already ran for `hash`. */
async function once(stampFile, hash, action) {
  const stamp = join(root, stampFile);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === hash) return;
  await action();
  writeFileSync(stamp, hash);
}

function install() {
  console.error('Installing dependencies…');
  // npm's chatter goes to stderr: stdout may be piped JSON.
  const { status } = spawnSync('npm', ['ci', '--include=dev', '--ignore-scripts'], {
    cwd: root,
    stdio: ['ignore', 2, 2],
  });
  if (status !== 0) process.exit(2);
}

await once('node_modules/.installed', hashOf(['package-lock.json']), () => {
  // `npm install` calls `prepare` when it has just done this itself.
  const isInstalled =
    process.env.npm_lifecycle_event === 'prepare' && existsSync(join(root, 'node_modules/esbuild'));
  if (!isInstalled) install();
});

const sources = filesIn('src');
const inputs = [...sources, ...filesIn('runtime'), 'package-lock.json', 'scripts/build.js'];
await once('dist/build-id', hashOf(inputs), async () => {
  const { build } = await import('./build.js');
  await build(root, sources);
});
