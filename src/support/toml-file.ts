import { parse, TomlError } from 'smol-toml';
import { readTextFile } from './text-file.js';

export type TomlFile =
  { table: Record<string, unknown>; error?: undefined } | { error: string; line?: number };

/** The first line that sets or opens a key of this name. The parser keeps no positions, so this is a near guess. */
export function lineOfKey(path: string, key: PropertyKey | undefined): number | undefined {
  const file = readTextFile(path);
  const lines = file.error === undefined ? file.text.split('\n') : [];
  const index = lines.findIndex((line) =>
    line
      .split(/[=#]/)[0]
      ?.split(/[\s.[\]"']+/)
      .includes(String(key)),
  );
  return index < 0 ? undefined : index + 1;
}

export function readTomlFile(path: string): TomlFile {
  const file = readTextFile(path);
  if (file.error !== undefined) return { error: `the file ${file.error}` };
  try {
    return { table: parse(file.text) };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    return { error: error.message.split('\n')[0] ?? 'invalid TOML', line: error.line };
  }
}
