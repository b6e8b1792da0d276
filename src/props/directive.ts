import { type Prediction, PREDICTIONS } from '../model/prediction.js';
import { asEdition, EDITIONS } from '../model/edition.js';
import type { Place } from '../model/problem.js';
import { STAGES } from '../model/stage.js';
import { splitWords } from '../support/shell-words.js';
import { didYouMean, nearest } from '../support/suggest.js';

/** One parsed line of props. Without `tool`, it applies to every tool. */
export type Setting = { tool?: string } & (
  | { kind: 'fail' | 'expect'; prediction: Prediction }
  | { kind: 'ignore' | 'continues' | 'output' }
  | { kind: 'timeout'; seconds: number }
  | { kind: 'flags' | 'compile-flags'; flags: string[] }
  | { kind: 'reason' | 'gap' | 'issue' | 'prelude' | 'example' | 'context'; value: string }
);

export type Directive = Setting & {
  /** The line as written, without the `//`. */
  text: string;
  origin: Place;
  /** True if the line comes from a `defaults.props`. */
  isDefault?: boolean;
};

export type ParsedLine = { setting: Setting } | { error: string } | { comment: true };

const FOR_ANY_TOOL = [...STAGES.map((stage) => `${stage}-fail`), 'expect', 'ignore', 'timeout', 'reason'];
const ABOUT_GAPS = ['gap', 'issue'];
const NEVER_PREFIXED = ['compile-flags', 'continues', 'prelude', 'output', 'example', 'context'];

// The longest delay that a timer can hold is 24 days.
export const MAX_TIMEOUT_SECONDS = 2_000_000;

/** Parses the text after a line's `//`. `tools` are the known tool names, which tell a tool prefix from a typo. */
export function parseDirective(text: string, tools: readonly string[]): ParsedLine {
  const { key, value } = splitDirective(text);
  const name = NEVER_PREFIXED.includes(key)
    ? key
    : [...FOR_ANY_TOOL, ...ABOUT_GAPS, 'flags'].find((name) => key === name || key.endsWith(`-${name}`));
  const tool = name === undefined || name === key ? undefined : key.slice(0, -name.length - 1);

  const isKnownShape = name !== undefined && (tool === undefined ? name !== 'flags' : /^[\w.-]+$/.test(tool));
  if (isKnownShape && (tool === undefined || tools.includes(tool))) return readValue(name, value, tool);

  if (key === 'flags') return { error: 'say whose flags these are: `TOOL-flags` or `compile-flags`' };

  if (key === 'edition') return { error: 'to change the edition, write `compile-flags: --edition YEAR`' };

  const shared = NEVER_PREFIXED.find((name) => tools.some((tool) => key === `${tool}-${name}`));
  if (shared) return { error: `\`${shared}\` holds for every tool; write it without a tool's name` };

  const known = knownKeys(tools);
  const meant =
    known.find((candidate) => key.startsWith(`${candidate} `) && candidate.includes('-')) ??
    nearest(key, known);
  // `rustc-1.70` beside a known `rustc-1.63` is more likely a tool of another machine than a typo.
  const differsInVersion = meant?.replace(/\d+/g, '') === key.replace(/\d+/g, '');
  if (meant && !(isKnownShape && differsInVersion)) {
    return { error: `unknown directive \`${key}\`; did you mean \`${meant}\`?` };
  }
  if (isKnownShape && !tool?.endsWith('compile')) return readValue(name, value, tool);
  const looksLikeDirective = /^[a-z][\w.-]*$/.test(key) && (value === undefined || /[-_]/.test(key));
  return looksLikeDirective
    ? { error: `unknown directive \`${key}\`; docs/props.md lists them` }
    : { comment: true };
}

/**
 * Whether the text is a comment that only starts like a newer directive. Existing props files may hold such
 * comments.
 */
export function isOlderProse(text: string): boolean {
  const { key, value } = splitDirective(text);
  if (ABOUT_GAPS.includes(key))
    return value === '' || (key === 'issue' && value !== undefined && !isWebLink(value));
  const name = nearest(key, ['continues', 'prelude', 'output']);
  if (name === undefined) return false;
  if (value === undefined) return !/^[a-z][\w.-]*$/.test(key);
  if (name === 'output') return nearest(value, ['next-block']) === undefined;
  return name === 'continues' || !/^\S*[./]\S+$|\.rs$/.test(value);
}

/** The error message for text that should be a directive, but is not. */
export function describeProse(text: string, tools: readonly string[]): string {
  const help = didYouMean(text.split(/[\s:]/, 1).join(), knownKeys(tools)) || '; docs/props.md lists them';
  return `\`${text}\` is not a directive${help}`;
}

/** Splits at the first colon. */
export function splitDirective(text: string): { key: string; value?: string } {
  const colon = text.indexOf(':');
  if (colon < 0) return { key: text.trim() };
  return { key: text.slice(0, colon).trim(), value: text.slice(colon + 1).trim() };
}

/** Whether the setting predicts the example's result. */
export function isPrediction<T extends Setting>(setting: T): setting is T & { kind: 'fail' | 'expect' } {
  return setting.kind === 'fail' || setting.kind === 'expect';
}

/** Whether the setting is a prediction or `ignore`. The last such line for a tool wins. */
export function decidesOutcome(setting: Setting | undefined): boolean {
  return setting !== undefined && (isPrediction(setting) || setting.kind === 'ignore');
}

/** Whether the setting only identifies the example that the props belong to. */
export function isAnchor({ kind }: Setting): boolean {
  return kind === 'example' || kind === 'context';
}

/** Whether the setting only explains a failure, with no effect on how the example runs. */
export function isRemark({ kind }: Setting): boolean {
  return kind === 'reason' || kind === 'gap' || kind === 'issue';
}

/** What the last line of this kind says for the tool. The tool's own line beats one for all tools. */
export function valueFor(
  settings: readonly Setting[],
  kind: 'gap' | 'issue',
  tool: string,
): string | undefined {
  const lastOf = (wanted: string | undefined): Setting | undefined =>
    settings.findLast((setting) => setting.kind === kind && setting.tool === wanted);
  const line = lastOf(tool) ?? lastOf(undefined);
  return line && 'value' in line ? line.value : undefined;
}

export function isWebLink(text: string): boolean {
  return /^https?:\/\/[^\s\p{Cc}]+$/iu.test(text);
}

function knownKeys(tools: readonly string[]): string[] {
  const prefixed = tools.flatMap((tool) =>
    [...FOR_ANY_TOOL, ...ABOUT_GAPS, 'flags'].map((name) => `${tool}-${name}`),
  );
  return [...FOR_ANY_TOOL, ...NEVER_PREFIXED, ...prefixed];
}

function readValue(name: string, value: string | undefined, tool: string | undefined): ParsedLine {
  const prediction = PREDICTIONS.find((prediction) => prediction === name && name.endsWith('-fail'));
  if (prediction || name === 'ignore') {
    if (value !== undefined) return { error: `\`${name}\` takes no value; say why on a \`// reason:\` line` };
    return { setting: prediction ? { tool, kind: 'fail', prediction } : { tool, kind: 'ignore' } };
  }
  if (name === 'continues')
    return value === undefined ? { setting: { kind: name } } : { error: '`continues` takes no value' };
  if (name === 'output')
    return value === 'next-block' ? { setting: { kind: name } } : { error: 'write `output: next-block`' };
  if (!value) return { error: `\`${name}\` needs a value after a colon` };
  if (name === 'issue' && !isWebLink(value))
    return { error: '`issue` needs an address that begins with http:// or https://' };
  if (name === 'reason' || name === 'gap' || name === 'issue' || name === 'prelude' || name === 'context')
    return { setting: { tool, kind: name, value } };
  // A malformed fingerprint is kept: without it, the props would apply to whatever example is at their path.
  if (name === 'example') return { setting: { kind: name, value: value.toLowerCase() } };
  if (name === 'expect') {
    const prediction = PREDICTIONS.find((prediction) => prediction === value);
    if (prediction) return { setting: { tool, kind: 'expect', prediction } };
    return { error: `\`expect\` needs one of ${PREDICTIONS.join(', ')}, not \`${value}\`` };
  }
  if (name === 'timeout') {
    const seconds = Number(value);
    if (seconds > 0 && seconds <= MAX_TIMEOUT_SECONDS) return { setting: { tool, kind: 'timeout', seconds } };
    return { error: `\`timeout\` needs a positive number of seconds, not \`${value}\`` };
  }
  const flags = splitWords(value);
  if (!flags) return { error: 'a quote in the flags is never closed' };
  const { edition } = takeEdition(flags);
  if (name === 'compile-flags' && edition !== undefined && !asEdition(edition)) {
    return { error: `\`--edition\` must be one of ${EDITIONS.join(', ')}, not \`${edition}\`` };
  }
  return { setting: { tool, kind: name === 'flags' ? 'flags' : 'compile-flags', flags } };
}

/** Splits `--edition` off the flags. rustc refuses a second one, so it must replace the example's own edition. */
export function takeEdition(flags: readonly string[]): { edition?: string; rest: string[] } {
  const rest: string[] = [];
  let edition: string | undefined;
  for (let index = 0; index < flags.length; index++) {
    const flag = flags[index] ?? '';
    if (flag === '--edition') edition = flags[++index] ?? '';
    else if (flag.startsWith('--edition=')) edition = flag.slice('--edition='.length);
    else rest.push(flag);
  }
  return { edition, rest };
}
