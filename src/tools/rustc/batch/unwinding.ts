// Much of LLVM's time on a debug build goes to the code that runs while a panic unwinds. Examples that
// are not meant to panic can do without it, as long as one that does begin to unwind is ended and run alone.
import type { Compiler } from '../../common/compiler.js';
import type { Job } from '../../tool.js';
import { compilationOf, isPlainLinuxBuild } from '../arguments.js';

// `-C panic=abort` would save as much, but change `cfg(panic)` and which generic code rustc checks.
// The linker must still see what only unwinding leads to, as `#[no_panic]` reports its finding by a link error there.
// So it discards nothing, and takes the drop code of every crate.
export const WITHOUT_UNWINDING_FLAGS: readonly string[] = [
  ...['-C', 'passes=lower-invoke'],
  ...['-C', 'link-arg=-Wl,--no-gc-sections,--undefined-glob=*drop*,--strip-debug'],
];

/** As in `without-unwinding.rs`. */
export const UNWOUND_CODE = 97;
export const REPLACED_SYMBOLS: readonly string[] = [
  '_Unwind_RaiseException',
  'pthread_exit',
  'pthread_cancel',
];

/** Without a package there is little generic code to generate, and a second kind of batch would not pay. */
export function mayOmitUnwinding(compiler: Compiler, job: Job): boolean {
  return (
    job.crates !== undefined &&
    job.lastStage === 'verify' &&
    job.expectation.kind === 'succeed' &&
    compiler.linksWithLld &&
    isPlainLinuxBuild(compiler, compilationOf(compiler, job)) &&
    !job.example.source.includes('catch_unwind')
  );
}
