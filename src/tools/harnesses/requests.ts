// Interprets an example's `kani-flags` for tools other than Kani.
import { translateFlags } from './flags.js';

export interface FlagRequests {
  /** From `--harness`. With none, every harness runs. */
  filters: string[];
  isExact: boolean;
  assertsContracts: boolean;
  unwindingBound?: string;
  /** The flags that may change what Kani checks, and that only Kani implements. */
  unimplemented: string[];
}

// Flags that change how Kani works or what it prints, but not what it checks.
const HARMLESS = [
  '-Z',
  '--concrete-playback',
  '--coverage',
  '--debug',
  '--export-json',
  '--fail-fast',
  '--force-build',
  '--harness-timeout',
  '--keep-temps',
  '--no-assertion-reach-checks',
  '--no-slice-formula',
  '--object-bits',
  '--sarif',
  '--solver',
  '--verbose',
  '-v',
];
const BOUNDS = ['--unwind', '--default-unwind'];
const IMPLEMENTED = ['--cbmc-args', '--exact', '--harness', '--no-assert-contracts', ...BOUNDS];

/** Each item of `lines` is the flags of one props line. */
export function requestsOf(lines: readonly (readonly string[])[]): FlagRequests {
  const { options, last } = translateFlags(lines, []);
  const words = [...options, ...last];
  const valuesOf = (...flags: string[]): string[] =>
    words.filter((_, index) => flags.includes(words[index - 1] ?? ''));
  const others = words.filter(
    (word) => word.startsWith('-') && ![...HARMLESS, ...IMPLEMENTED].includes(word),
  );
  return {
    filters: valuesOf('--harness'),
    isExact: options.includes('--exact'),
    assertsContracts: !options.includes('--no-assert-contracts'),
    unwindingBound: valuesOf(...BOUNDS).at(-1),
    unimplemented: [...new Set(others)],
  };
}

/** Whether the `--harness` filters select this qualified name. */
export function isRequested(harness: string, requests: FlagRequests | undefined): boolean {
  if (!requests || requests.filters.length === 0) return true;
  return requests.filters.some((filter) =>
    requests.isExact ? harness === filter : harness.includes(filter),
  );
}
