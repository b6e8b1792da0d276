import { didYouMean } from '../../support/suggest.js';

/** Kani's unstable features, and what each enables. */
const FEATURES: Readonly<Record<string, string>> = {
  'async-lib': 'block_on, block_on_with_spawn, spawn, yield_now and async harnesses',
  autoharness: "Kani's autoharness subcommand",
  'c-ffi': 'linking C code (Kani only)',
  'concrete-playback': 'unit tests made from counterexamples (Kani only)',
  'float-lib': 'kani::float (Kani only)',
  'function-contracts': 'requires, ensures, modifies, proof_for_contract and stub_verified',
  'gen-c': 'C-like output (Kani only)',
  'ghost-state': 'kani::shadow (Kani only)',
  lean: 'the Lean back end (Kani only)',
  'loop-contracts': 'loop_invariant, loop_modifies and loop_decreases (only Kani checks them)',
  'mem-predicates': 'kani::mem (only Kani checks it)',
  quantifiers: 'forall! and exists! (only Kani checks them)',
  'restrict-vtable': 'narrower targets for virtual calls (Kani only)',
  'source-coverage': "Kani's source coverage",
  stubbing: 'stub (only Kani checks it)',
  'uninit-checks': 'checks for uninitialised memory (Kani only)',
  'unstable-options': "Kani's unstable command-line options",
  'valid-value-checks': 'checks for invalid values (Kani only)',
};

export const STABILISED_FEATURES = ['list'];

export function isUnstableFeature(name: string): boolean {
  return Object.hasOwn(FEATURES, name);
}

/** An error for an unknown feature, or a warning for a stabilised one. */
export function faultOfFeature(name: string): { severity: 'error' | 'warning'; message: string } | undefined {
  if (isUnstableFeature(name)) return undefined;
  if (STABILISED_FEATURES.includes(name)) {
    return { severity: 'warning', message: `\`${name}\` is stable now, and no longer needs to be enabled` };
  }
  const advice = didYouMean(name, Object.keys(FEATURES)) || '; `-Z help` lists them';
  return { severity: 'error', message: `no unstable feature is named \`${name}\`${advice}` };
}

/** The text of `-Z help`. */
export function describeFeatures(): string {
  const width = Math.max(...Object.keys(FEATURES).map((name) => name.length));
  return [
    'Unstable features. Enable one with `-Z NAME`, with `NAME = true` under [unstable] in the config',
    "or under [package.metadata.kani.unstable] in the book's Cargo.toml,",
    "or with `-Z NAME` in an example's `kani-flags`.",
    '',
    ...Object.entries(FEATURES).map(([name, enables]) => `  ${name.padEnd(width)}  ${enables}`),
  ].join('\n');
}

/** The names after `-Z` and `--unstable` among Kani's own flags. */
export function featuresAmong(flags: readonly string[]): string[] {
  const end = flags.indexOf('--cbmc-args');
  return flags.slice(0, end < 0 ? undefined : end).flatMap((flag, index) => {
    if (flag === '-Z' || flag === '--unstable') return [flags[index + 1] ?? ''];
    return /^(?:-Z=?|--unstable=)(.+)/.exec(flag)?.[1] ?? [];
  });
}
