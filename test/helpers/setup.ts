import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';

// Each test file gets a temporary folder and a cache of its own, and sees nothing of npm or of a CI service.
// No test needs certificates, which Node would load each time that it starts.
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'bookrunner-test-')));
const outer = process.env.TMPDIR;
process.env.TMPDIR = scratch;
process.env.XDG_CACHE_HOME = join(scratch, 'cache');
for (const name of Object.keys(process.env)) {
  if (/^(npm_|INIT_CWD$|GITHUB_|RUSTC_BOOTSTRAP$|FORCE_COLOR$|NODE_EXTRA_CA_CERTS$)/.test(name))
    delete process.env[name];
}

fc.configureGlobal({ seed: 20261220 });

afterAll(() => {
  if (outer === undefined) delete process.env.TMPDIR;
  else process.env.TMPDIR = outer;
  rmSync(scratch, { recursive: true, force: true });
});
