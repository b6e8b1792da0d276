// Interprets the directives of compiletest and ui_test.
import { asEdition, type Edition, EDITIONS } from '../../model/edition.js';
import { asSuiteMode, type SuiteMode } from '../../model/suite-mode.js';
import { splitWords } from '../../support/shell-words.js';
import type { TargetCondition } from '../book.js';
import { escapePattern, HOSTED_TARGETS, TARGETS_BY_WIDTH, targetsNamed } from '../target-names.js';
import type { TestDirective } from './comments.js';

/** The effect of one directive. */
export interface Demand {
  mode?: SuiteMode;
  exitCode?: number;
  mustBeRejected?: boolean;
  edition?: Edition;
  flags?: string[];
  variable?: [name: string, value: string];
  target?: TargetCondition;
  /** Why the file is ignored. */
  obstacle?: string;
  /** Why the directive is malformed. */
  error?: string;
}

/** Directives that concern only output comparison, rustfix, or ways of running a suite that bookrunner lacks. */
const WITHOUT_EFFECT = new Set([
  ...['check-run-results', 'check-stdout', 'compare-output-by-lines', 'error-pattern', 'forbid-output'],
  ...[
    'regex-error-pattern',
    'stderr-per-bitwidth',
    'dont-check-compiler-stderr',
    'dont-check-compiler-stdout',
  ],
  ...['dont-require-annotations', 'require-annotations-for-level', 'unused-revision-names', 'revisions'],
  ...['run-rustfix', 'no-rustfix', 'rustfix-only-machine-applicable', 'known-bug', 'reference', 'run-native'],
  ...['ignore-pass', 'ignore-cross-compile', 'ignore-remote', 'ignore-parallel-frontend', 'only-on-host'],
  ...['needs-run-enabled', 'no-prefer-dynamic', 'no-auto-check-cfg', 'ignore-stage1'],
]);
const FAMILIES_WITHOUT_EFFECT = /^(normalize-std(err|out)|ignore-compare-mode-)/;

const NEEDS: Record<string, string> = {
  'needs-asm-support': '^(x86_64|i[3-6]86|aarch64|arm|thumb|riscv|loongarch|s390x)',
  'needs-dynamic-linking': HOSTED_TARGETS,
  'needs-subprocess': HOSTED_TARGETS,
  'needs-target-std': HOSTED_TARGETS,
  'needs-threads': HOSTED_TARGETS,
  'needs-unwind': HOSTED_TARGETS,
};

// Flags that a file may not set, since the tool chooses its own outputs and parses the diagnostics.
const RESERVED_FLAG = /^(-o$|--(emit|out-dir|error-format|json|print|color|explain|version|help)(=|$))/;

// The `a="b"` of `--cfg a="b"`, whose quotes must reach rustc. compiletest keeps them, though a shell would not.
const CFG_WITH_QUOTES = /(?<=--(?:check-)?cfg[=\s]\s*)\w[^\s']*"[^\s']*(?!\S)/g;

export function demandOf({ name, value }: TestDirective): Demand {
  if (name === '') return { error: 'a directive needs a name after `//@`' };
  if (WITHOUT_EFFECT.has(name) || FAMILIES_WITHOUT_EFFECT.test(name)) return {};
  const mode = asSuiteMode(name);
  if (mode) return { mode };
  switch (name) {
    case 'run':
      if (!/^\d*$/.test(value)) return { error: `\`run\` takes an exit code, not \`${value}\`` };
      return Number(value) === 0 ? { mode: 'run-pass' } : { mode: 'run-fail', exitCode: Number(value) };
    case 'error-in-other-file':
      return { mustBeRejected: true };
    case 'edition':
      return editionIn(value);
    case 'compile-flags':
      return flagsIn(value);
    case 'rustc-env':
    case 'exec-env':
      return variableIn(value);
    case 'ignore-test':
    case 'ignore-on-host':
      return { obstacle: `it says \`${`${name} ${value}`.trim()}\`` };
    // Every tool counts as rustc's default backend, LLVM.
    case 'ignore-backends':
      if (!value.includes('llvm')) return {};
  }
  const target = conditionOf(name, value);
  return target ? { target } : { obstacle: `bookrunner does not follow its directive \`${name}\`` };
}

/** Of a range such as `2018..2021`, compiletest takes the start. */
function editionIn(value: string): Demand {
  const edition = asEdition(value.split(/\.\.|\s/, 1)[0]);
  if (edition) return { edition };
  return value.startsWith('future')
    ? { obstacle: 'bookrunner does not know the edition `future`' }
    : { error: `the edition must be one of ${EDITIONS.join(', ')}, not \`${value}\`` };
}

function flagsIn(value: string): Demand {
  const flags = splitWords(value.replace(CFG_WITH_QUOTES, "'$&'"));
  if (!flags) return { error: 'a quote in the flags is never closed' };
  const unusable = flags.find((flag) => RESERVED_FLAG.test(flag) || flag.includes('{{'));
  return unusable === undefined
    ? { flags }
    : { obstacle: `bookrunner cannot pass on its flag \`${unusable}\`` };
}

function variableIn(text: string): Demand {
  const [, name, value = ''] = /^([^=\s]+)\s*(?:=(.*))?$/.exec(text) ?? [];
  if (name === undefined) return { error: `write \`NAME=VALUE\`, not \`${text}\`` };
  return value.includes('{{')
    ? { obstacle: `bookrunner cannot fill in \`${value}\`` }
    : { variable: [name, value] };
}

function conditionOf(name: string, value: string): TargetCondition | undefined {
  if (Object.hasOwn(NEEDS, name)) return { pattern: NEEDS[name] ?? '', reason: `it says \`${name}\`` };
  const [, kind, subject = ''] = /^(only|ignore)-(.+)$/.exec(name) ?? [];
  if (kind === undefined) return undefined;
  const isExcluded = kind === 'ignore';
  if (!['target', 'host', 'bitwidth'].includes(subject)) {
    const pattern = targetsNamed(subject);
    return pattern === undefined ? undefined : { pattern, isExcluded, reason: `it says \`${name}\`` };
  }
  const words = value.split('#', 1).join().split(/\s+/).filter(Boolean);
  const patterns = words.map((word) =>
    subject === 'bitwidth' ? TARGETS_BY_WIDTH[word] : escapePattern(word),
  );
  if (patterns.length === 0 || patterns.includes(undefined)) return undefined;
  return { pattern: patterns.join('|'), isExcluded, reason: `it says \`${name}: ${words.join(' ')}\`` };
}
