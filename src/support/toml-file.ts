import { parse, TomlError } from 'smol-toml';
import { readTextFile } from './text-file.js';

export type TomlFile =
  { table: Record<string, unknown>; error?: undefined } | { error: string; line?: number };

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
