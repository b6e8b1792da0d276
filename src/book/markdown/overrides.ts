// The `MDBOOK_*` variables, which replace keys of `book.toml`.
import { compareText } from '../../support/collections.js';

export type Table = Record<string, unknown>;

export interface Override {
  variable: string;
  path: string[];
  value: unknown;
}

// Any other variable, such as `MDBOOK_LOG`, is not a key.
const TABLES = ['book', 'build', 'output', 'preprocessor', 'rust'];
// These keys are strings, even if the value parses as a number.
const TEXT_KEYS = ['book.title', 'book.src', 'rust.edition'];

/** `MDBOOK_BUILD__CREATE_MISSING` sets `build.create-missing`. Sorted, so that a table is set before its keys. */
export function overridesOf(env: NodeJS.ProcessEnv): Override[] {
  return Object.keys(env)
    .filter((variable) => variable.startsWith('MDBOOK_'))
    .sort(compareText)
    .flatMap((variable) => {
      const key = variable.slice('MDBOOK_'.length).toLowerCase().replaceAll('__', '.').replaceAll('_', '-');
      const path = key.split('.');
      const text = env[variable] ?? '';
      const value = jsonOrText(text);
      if (!TABLES.includes(path[0] ?? '')) return [];
      return { variable, path, value: TEXT_KEYS.includes(key) && typeof value === 'number' ? text : value };
    });
}

export function withOverrides(table: Table, overrides: readonly Override[]): Table {
  return overrides.reduce((result, { path, value }) => withKey(result, path, value), table);
}

export function asTable(value: unknown): Table {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Table) : {};
}

function withKey(table: Table, [key = '', ...rest]: string[], value: unknown): Table {
  return { ...table, [key]: rest.length === 0 ? value : withKey(asTable(table[key]), rest, value) };
}

function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
