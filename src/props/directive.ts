import { asEdition, EDITIONS } from '../model/edition.js';
import type { Place } from '../model/problem.js';
import { type Stage, STAGES } from '../model/stage.js';
import { splitWords } from '../support/shell-words.js';
import { nearest } from '../support/suggest.js';

/** What one line of props says. Without a `tool`, it holds for all of them. */
export type Setting = { tool?: string } & (
  | { kind: 'fail'; stage: Stage }
  | { kind: 'ignore' }
  | { kind: 'timeout'; seconds: number }
  | { kind: 'flags' | 'compile-flags'; flags: string[] }
  | { kind: 'reason' | 'example'; value: string }
);

export type Directive = Setting & {
  /** As written, without the `//`. */
  text: string;
  origin: Place;
};

export type ParsedLine = { setting: Setting } | { error: string } | { comment: true };

const FOR_ANY_TOOL = [...STAGES.map((stage) => `${stage}-fail`), 'ignore', 'timeout'];
const NEVER_PREFIXED = ['compile-flags', 'reason', 'example'];

// The longest delay that a timer can hold is 24 days.
export const MAX_TIMEOUT_SECONDS = 2_000_000;

/** Reads the text after a line's `//`. `tools` are the known names, used only for suggestions. */
export function parseDirective(text: string, tools: readonly string[]): ParsedLine {
  const colon = text.indexOf(':');
  const key = (colon < 0 ? text : text.slice(0, colon)).trim();
  const value = colon < 0 ? undefined : text.slice(colon + 1).trim();
  const name = NEVER_PREFIXED.includes(key)
    ? key
    : [...FOR_ANY_TOOL, 'flags'].find((name) => key === name || key.endsWith(`-${name}`));
  const tool = name === undefined || name === key ? undefined : key.slice(0, -name.length - 1);

  const isKnownShape = name !== undefined && (tool === undefined ? name !== 'flags' : /^[\w.-]+$/.test(tool));
  if (isKnownShape && (tool === undefined || tools.includes(tool))) return readValue(name, value, tool);

  const meant =
    nearest(key, knownKeys(tools)) ??
    knownKeys(tools).find((known) => key.startsWith(`${known} `) && known.includes('-'));
  if (meant) return { error: `unknown directive \`${key}\`; did you mean \`${meant}\`?` };
  if (isKnownShape && !tool?.endsWith('compile')) return readValue(name, value, tool);
  const looksLikeDirective = /^[a-z][\w.-]*$/.test(key) && (value === undefined || /[-_]/.test(key));
  return looksLikeDirective
    ? { error: `unknown directive \`${key}\`; docs/props.md lists them` }
    : { comment: true };
}

function knownKeys(tools: readonly string[]): string[] {
  const prefixed = tools.flatMap((tool) => [...FOR_ANY_TOOL, 'flags'].map((name) => `${tool}-${name}`));
  return [...FOR_ANY_TOOL, ...NEVER_PREFIXED, ...prefixed];
}

function readValue(name: string, value: string | undefined, tool: string | undefined): ParsedLine {
  const stage = STAGES.find((stage) => name === `${stage}-fail`);
  if (stage || name === 'ignore') {
    if (value !== undefined) return { error: `\`${name}\` takes no value; say why on a \`// reason:\` line` };
    return { setting: stage ? { tool, kind: 'fail', stage } : { tool, kind: 'ignore' } };
  }
  if (!value) return { error: `\`${name}\` needs a value after a colon` };
  if (name === 'reason' || name === 'example') return { setting: { kind: name, value } };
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

/** rustc refuses a second `--edition`, so one among the flags replaces the example's own. */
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
