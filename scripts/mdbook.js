// The real `mdbook test`, as a peer to compare with.
import { execa } from 'execa';

/** Such as `mdbook v0.5.4`. Undefined if it is not installed. */
export async function mdbookVersion() {
  const { failed, stdout } = await execa('mdbook', ['--version'], { reject: false });
  return failed ? undefined : stdout.trim();
}

/** mdBook prints rustdoc's output only for a chapter that fails, so there is no count of the examples. */
export async function runMdbookTest(root, { program = 'mdbook', args = [], env } = {}) {
  const { all, failed, durationMs } = await execa(program, ['test', ...args], {
    cwd: root,
    env,
    all: true,
    reject: false,
    stdin: 'ignore',
  });
  return {
    output: all,
    seconds: durationMs / 1000,
    // It may also stop before it tests anything: at a preprocessor, or at a key of another version.
    isComplete: !failed || all.includes('One or more tests failed'),
    failures: all.match(/^test .* \.\.\. FAILED$/gm)?.length ?? 0,
  };
}
