// Much of LLVM's time on a debug build goes to the code that runs while a panic unwinds. Examples that
// are not meant to panic can do without it, as long as one that does begin to unwind is ended and run alone.
import type { Compiler } from '../../common/compiler.js';
import type { Job } from '../../tool.js';
import { compilationOf, isPlainLinuxBuild } from '../arguments.js';

// `-C panic=abort` would save as much, but change `cfg(panic)` and which generic code rustc checks.
// The linker must still see what only unwinding refers to: `#[no_panic]` reports its finding as a link error there.
export const WITHOUT_UNWINDING_FLAGS: readonly string[] = [
  ...['-C', 'passes=lower-invoke'],
  ...['-C', 'link-arg=-Wl,--no-gc-sections,--strip-debug'],
];

// The pass had another name before.
const OLDEST_LLVM = 19;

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
    compiler.llvmVersion >= OLDEST_LLVM &&
    isPlainLinuxBuild(compiler, compilationOf(compiler, job)) &&
    !job.example.source.includes('catch_unwind')
  );
}
