import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { z } from 'zod';
import { SetupError } from '../support/errors.js';
import { displayPath } from '../support/paths.js';
import { didYouMean } from '../support/suggest.js';
import { readTomlFile } from '../support/toml-file.js';
import { resolveLibraryFlags } from './library-flags.js';
import { type Config, configSchema } from './schema.js';

/** Reads the given config file, or `bookrunner.toml` if there is one. */
export function loadConfig(file?: string): Config {
  const path = resolve(file ?? 'bookrunner.toml');
  const toml = file === undefined && !existsSync(path) ? { table: {} } : readTomlFile(path);
  if (toml.error !== undefined) {
    throw new SetupError(`${displayPath(path)}${toml.line ? `:${toml.line}` : ''}: ${toml.error}`);
  }
  const parsed = configSchema.safeParse(toml.table);
  if (parsed.success) {
    const folder = dirname(path);
    for (const book of Object.values(parsed.data.books)) {
      book.manifest &&= resolve(folder, book.manifest);
      book['working-dir'] &&= resolve(folder, book['working-dir']);
      book['library-path'] &&= book['library-path'].map((path) => resolve(folder, path));
    }
    for (const tool of Object.values(parsed.data.tools))
      tool.flags &&= resolveLibraryFlags(tool.flags, folder);
    return { ...parsed.data, folder };
  }
  throw new SetupError(
    parsed.error.issues.map((issue) => `${displayPath(path)}: ${describe(issue)}`).join('\n'),
  );
}

function describe(issue: z.core.$ZodIssue): string {
  const nameOf = (...more: string[]): string => `\`${[...issue.path.map(String), ...more].join('.')}\``;
  if (issue.code !== 'unrecognized_keys') return `${nameOf()}: ${issue.message}`;
  const known = knownKeys(configSchema.toJSONSchema());
  return issue.keys
    .map((key) => {
      const others = known.filter((other) => other !== key);
      return `unknown key ${nameOf(key)}${didYouMean(key, others) || '; docs/commands.md lists the keys'}`;
    })
    .join(', ');
}

function knownKeys(schema: unknown): string[] {
  if (typeof schema !== 'object' || schema === null) return [];
  const own = 'properties' in schema ? Object.keys(schema.properties as object) : [];
  return [...own, ...Object.values(schema).flatMap(knownKeys)];
}
