import { parse, TomlError } from 'smol-toml';
import { readTextFile } from './text-file.js';

export type TomlFile =
  { table: Record<string, unknown>; error?: undefined } | { error: string; line?: number };

/** The first line that sets or opens a key of this name. The parser keeps no positions, so this is a near guess. */
export function lineOfKey(path: string, key: PropertyKey | undefined): number | undefined {
  const file = readTextFile(path);
  const lines = file.error === undefined ? file.text.split('\n') : [];
  // In an inline table, a key follows a brace or a comma.
  const keysOf = (line: string): string[] =>
    (line.split('#', 1)[0] ?? '').split(/[{,]/).flatMap((part, index) => {
      const [keys = '', value] = part.split('=');
      return index > 0 && value === undefined ? [] : keys.split(/[\s.[\]"']+/);
    });
  const index = lines.findIndex((line) => keysOf(line).includes(String(key)));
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
