// Translates flags written for any release of Kani into those of the current release.
import { STABILISED_FEATURES } from './unstable.js';

interface KaniFlags {
  /** Kani's own flags, including every `-Z`. */
  options: string[];
  /** `--cbmc-args` and its arguments, which must come last. May be empty. */
  last: string[];
}

// Flags that would hide or reshape the output that we parse, and `--fail-uncoverable`, which only bookrunner has.
const DROPPED = ['--quiet', '-q', '--output-into-files', '--fail-uncoverable'];
const DROPPED_WITH_VALUE = ['--output-format', '--log-file', '--target-dir'];
const REPLACED_BY_FEATURE = new Map([
  ['--enable-unstable', 'unstable-options'],
  ['--restrict-vtable', 'restrict-vtable'],
  ['--enable-stubbing', 'stubbing'],
]);
const UNSTABLE_OPTIONS = [
  '--harness-timeout',
  '--ignore-global-asm',
  '--extra-pointer-checks',
  '--export-json',
];

/**
 * Each item of `lines` is the flags of the config or of one props line, and a `--cbmc-args` extends only to the end of
 * its item. Kani refuses two unwinding bounds, so the last one wins.
 */
export function translateFlags(
  lines: readonly (readonly string[])[],
  unstable: readonly string[],
): KaniFlags {
  const features = new Set(unstable);
  const options: string[] = [];
  const cbmc: string[] = [];
  let bound: { flag: string; value: string; isForCbmc: boolean } | undefined;

  for (const line of lines) {
    const words = line.flatMap(splitValue);
    let isForCbmc = false;
    const value = (): string => words.shift() ?? '';
    for (let flag = words.shift(); flag !== undefined; flag = words.shift()) {
      const feature = REPLACED_BY_FEATURE.get(flag);
      if (flag === '--cbmc-args') isForCbmc = true;
      else if (flag === '--unwind' || flag === '--default-unwind')
        bound = { flag, value: value(), isForCbmc };
      else if (feature) features.add(feature);
      else if (flag === '-Z' || flag === '--unstable') features.add(value());
      else if (DROPPED.includes(flag)) continue;
      else if (isForCbmc) cbmc.push(flag);
      else if (DROPPED_WITH_VALUE.includes(flag)) value();
      else if (flag === '-j' || flag === '--jobs') words.splice(0, /^\d+$/.test(words[0] ?? '') ? 1 : 0);
      else if (flag === '--function') options.push(...harnessFilter(value()));
      else options.push(flag);
    }
  }

  if (bound?.isForCbmc || (bound && cbmc.some((flag) => flag.startsWith('--unwind')))) {
    cbmc.push('--unwind', bound.value);
  } else if (bound) {
    options.push(options.includes('--harness') ? bound.flag : '--default-unwind', bound.value);
  }
  if (cbmc.length > 0 || options.some((flag) => UNSTABLE_OPTIONS.includes(flag)))
    features.add('unstable-options');
  const enabled = [...features].filter((name) => !STABILISED_FEATURES.includes(name));
  return {
    options: [...enabled.flatMap((name) => ['-Z', name]), ...options],
    last: cbmc.length > 0 ? ['--cbmc-args', ...cbmc] : [],
  };
}

/** Splits `--name=value`, `-Zvalue` and `-j4` in two. `--randomize-layout` keeps its `=`, as its value is optional. */
function splitValue(word: string): string[] {
  const match = /^(--(?!randomize-layout)[\w-]+)=(.*)$/s.exec(word) ?? /^(-[Zj])=?(.+)$/s.exec(word);
  return match ? match.slice(1) : [word];
}

/** Translates the old `--function NAME`. `main` needs no filter, as bookrunner adds a harness for it. */
function harnessFilter(name: string): string[] {
  return name === 'main' ? [] : ['--harness', name];
}
