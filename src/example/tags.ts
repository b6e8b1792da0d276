import { asEdition, type Edition } from '../model/edition.js';
import { asSuiteMode, type SuiteMode } from '../model/suite-mode.js';
import { splitInfoString } from './info-string.js';

export interface Tags {
  ignore: boolean;
  /** The targets of `ignore-<target>` tags. If there are any, a plain `ignore` has no effect. */
  ignoredTargets: string[];
  compileFail: boolean;
  errorCodes: string[];
  noRun: boolean;
  shouldPanic: boolean;
  testHarness: boolean;
  standaloneCrate: boolean;
  edition?: Edition;
  /** From `{mode=check-pass}`: a suite's expectation that rustdoc's tags cannot express. */
  mode?: SuiteMode;
  /** From `{exit=3}`: the exit code that a suite's file must end with. */
  exitCode?: number;
}

export const FLAG_TAGS = [
  'should_panic',
  'compile_fail',
  'no_run',
  'test_harness',
  'standalone_crate',
  'ignore',
];

/** What a fence's tags ask for, or undefined if rustdoc would not take the block for Rust. */
export function parseTags(info: string): Tags | undefined {
  const { words, attributes = [] } = splitInfoString(info) ?? {};
  if (!words || words.includes('custom')) return undefined;
  const valuesOf = (key: string): string[] =>
    attributes.flatMap((text) => (text.startsWith(`${key}=`) ? text.slice(key.length + 1) : []));
  const tags: Tags = {
    ignore: words.includes('ignore'),
    ignoredTargets: words.filter(isTargetTag).map((word) => word.slice('ignore-'.length)),
    compileFail: words.includes('compile_fail'),
    errorCodes: words.filter(isErrorCode),
    noRun: words.includes('no_run'),
    shouldPanic: words.includes('should_panic'),
    testHarness: words.includes('test_harness'),
    standaloneCrate: words.includes('standalone_crate'),
    edition: asEdition(words.findLast(isEditionTag)?.slice('edition'.length)),
  };
  const [mode] = valuesOf('mode');
  tags.mode = asSuiteMode(mode);
  if (tags.mode || mode === 'compile-fail') {
    // A compiler test is about a whole crate, so it is never batched.
    tags.standaloneCrate = true;
    tags.exitCode = valuesOf('exit').map(Number)[0];
    tags.errorCodes.push(...valuesOf('lint'));
  }
  return isRust(words) ? tags : undefined;
}

export function isIgnoredOn({ ignore, ignoredTargets }: Tags, target: string): boolean {
  return ignoredTargets.length > 0 ? ignoredTargets.some((part) => target.includes(part)) : ignore;
}

export function isRustdocTag(word: string): boolean {
  return FLAG_TAGS.includes(word) || /^(ignore-[\w-]+|edition\d+)$/.test(word) || isErrorCode(word);
}

/** Order matters to rustdoc: after an unknown tag, some known ones cancel even an explicit `rust`. */
function isRust(words: string[]): boolean {
  let sawRust = false;
  let sawOther = false;
  for (const word of words) {
    if (word === 'rust') {
      sawRust = true;
    } else if (['should_panic', 'no_run', 'ignore'].includes(word) || isTargetTag(word)) {
      sawRust = !sawOther;
    } else if (['test_harness', 'compile_fail', 'standalone_crate'].includes(word) || isErrorCode(word)) {
      sawRust ||= !sawOther;
    } else if (!isEditionTag(word)) {
      sawOther = true;
    }
  }
  return sawRust || !sawOther;
}

function isTargetTag(word: string): boolean {
  return word.startsWith('ignore-');
}

function isEditionTag(word: string): boolean {
  return word.startsWith('edition');
}

function isErrorCode(word: string): boolean {
  return /^E\d{4}$/.test(word);
}
