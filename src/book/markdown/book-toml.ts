import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { type Edition, EDITIONS } from '../../model/edition.js';
import { errorAt, type Problem } from '../../model/problem.js';
import { isFile } from '../../support/paths.js';
import { lineOfKey, readTomlFile } from '../../support/toml-file.js';
import { overridesOf, type Table, withOverrides } from './overrides.js';

export interface BookToml {
  /** The path of `book.toml`, which need not exist. */
  file: string;
  title?: string;
  src?: string;
  edition?: Edition;
  usesDefaultPreprocessors: boolean;
  preprocessors: Record<string, z.infer<typeof preprocessorSchema>>;
  /** The whole file, as it is sent to preprocessors. */
  table: Table;
}

const names = z.array(z.string()).optional();

const preprocessorSchema = z.object({
  command: z.string().optional(),
  renderers: names,
  before: names,
  after: names,
  optional: z.boolean().optional(),
});

const schema = z.object({
  book: z.object({ title: z.string().optional(), src: z.string().optional() }).optional(),
  // Strict, as in mdBook: a misspelt `edition` would silently mean 2015.
  rust: z.strictObject({ edition: z.enum(EDITIONS).optional() }).optional(),
  build: z.object({ 'use-default-preprocessors': z.boolean().optional() }).optional(),
  preprocessor: z.record(z.string(), preprocessorSchema).default({}),
});

export function isMdBook(root: string): boolean {
  return isFile(join(root, 'book.toml')) || isFile(join(root, 'src/SUMMARY.md'));
}

/**
 * Reads `book.toml` and applies the `MDBOOK_*` overrides. Undefined if it is invalid: a guessed edition would
 * mislead.
 */
export function readBookToml(root: string, problems: Problem[]): BookToml | undefined {
  const file = join(root, 'book.toml');
  const report = (line: number | undefined, message: string): undefined =>
    void problems.push(errorAt({ file, line }, 'bad-book-toml', `${message}; the book was not read`));

  const toml = existsSync(file) ? readTomlFile(file) : { table: {} };
  if (toml.error !== undefined) return report(toml.line, toml.error);
  const overrides = isMdBook(root) ? overridesOf(process.env) : [];
  const table = withOverrides(toml.table, overrides);
  const parsed = schema.safeParse(table);
  if (!parsed.success) {
    for (const issue of parsed.error.issues) {
      const keys = [...issue.path, ...('keys' in issue ? issue.keys : [])];
      const override = overrides.findLast(({ path }) => path.every((key, index) => key === keys[index]));
      const source = override ? `, as ${override.variable} sets it` : '';
      report(lineOfKey(file, issue.path.at(-1)), `\`${issue.path.join('.')}\`${source}: ${issue.message}`);
    }
    return undefined;
  }
  const { book, rust, build, preprocessor } = parsed.data;
  return {
    ...book,
    file,
    edition: rust?.edition,
    usesDefaultPreprocessors: build?.['use-default-preprocessors'] ?? true,
    preprocessors: preprocessor,
    table,
  };
}
