import type { Environment } from '../../../config/environment.js';
import { comparesInAssertions } from '../../../rust/harnesses/assertions.js';
import { discoverHarnesses } from '../../../rust/harnesses/discover.js';
import { hasHarnesses, usesCrate } from '../../../rust/harnesses/use.js';
import { follows, siblingLists, tokenize } from '../../../rust/tokens.js';
import { RUNTIME_CRATES } from '../../harnesses/runtime-crates.js';
import type { Job } from '../../tool.js';

/** The runtime's folder, relative to the compiler's working folder. */
export const RUNTIME_FOLDER = 'bookrunner-runtime';

/** The runtime crates that an example uses, except those that its flags already supply with `--extern`. */
export function runtimeCratesOf(source: string, flags: readonly string[]): string[] {
  const isBrought = (crate: string): boolean =>
    flags.some((flag, index) =>
      new RegExp(`(^| )--extern[= ]${crate}(=|$)`).test(`${flags[index - 1] ?? ''} ${flag}`),
    );
  return RUNTIME_CRATES.filter((crate) => usesCrate(source, crate) && !isBrought(crate));
}

/** The flags that link an example with the runtime crates. */
export function runtimeFlags({ example, harnessOptions }: Job, crates: readonly string[]): string[] {
  if (crates.length === 0) return [];
  const flags = ['-L', RUNTIME_FOLDER, ...crates.flatMap((crate) => ['--extern', crate])];
  if (!crates.includes('kani')) return flags;
  // Panics abort, so that none can be caught, as under Kani. libtest alone needs unwinding.
  const forHarnesses = ['--cfg', 'kani', ...(example.tags.testHarness ? [] : ['-C', 'panic=abort'])];
  if (comparesInAssertions(example.source))
    forHarnesses.push('--extern', `std=${RUNTIME_FOLDER}/libbookrunner_std.rlib`);
  if (harnessOptions.showsOperands) forHarnesses.push('--cfg', 'kani_shows_operands');
  return [
    ...flags,
    ...(hasHarnesses(example.source) ? forHarnesses : []),
    ...(harnessOptions.unstable ?? []).flatMap((name) => ['--cfg', `kani_unstable="${name}"`]),
    ...discoverHarnesses(example.source).harnesses.flatMap(({ placedPath }) =>
      placedPath === undefined ? [] : ['--cfg', `kani_placed="${placedPath}"`],
    ),
  ];
}

/** Kani's compiler is a nightly, so an example with harnesses may have `#![feature]` under any compiler. */
export function unlockingVariable({ example: { source } }: Job): Environment {
  const hasFeatures =
    hasHarnesses(source) &&
    siblingLists(tokenize(source).trees).some((tokens) =>
      tokens.some((_, index) => follows(tokens, index, 'feature', '(')),
    );
  return hasFeatures ? { RUSTC_BOOTSTRAP: '1' } : {};
}
