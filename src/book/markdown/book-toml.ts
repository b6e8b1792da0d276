import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { type Edition, EDITIONS } from '../../model/edition.js';
import { errorAt, type Problem, warningAt } from '../../model/problem.js';
import { lineOfKey, readTomlFile } from '../../support/toml-file.js';

export interface BookToml {
  title?: string;
  src?: string;
  edition?: Edition;
  expandsIncludes: boolean;
}

const schema = z.object({
  book: z.object({ title: z.string().optional(), src: z.string().optional() }).optional(),
  // Strict, as in mdBook: a misspelt `edition` would silently mean 2015.
  rust: z.strictObject({ edition: z.enum(EDITIONS).optional() }).optional(),
  build: z.object({ 'use-default-preprocessors': z.boolean().optional() }).optional(),
  preprocessor: z.record(z.string(), z.unknown()).optional(),
});

const BUILT_IN_PREPROCESSORS = ['links', 'index'];

/** The keys of `book.toml` that affect examples. Undefined if it is unusable: a guessed edition would mislead. */
export function readBookToml(root: string, problems: Problem[]): BookToml | undefined {
  const file = join(root, 'book.toml');
  const toml = existsSync(file) ? readTomlFile(file) : { table: {} };
  if (toml.error !== undefined) {
    problems.push(
      errorAt({ file, line: toml.line }, 'bad-book-toml', `${toml.error}; the book was not read`),
    );
    return undefined;
  }
  const parsed = schema.safeParse(toml.table);
  if (!parsed.success) {
    for (const { path, message } of parsed.error.issues) {
      problems.push(
        errorAt(
          { file, line: lineOfKey(file, path.at(-1)) },
          'bad-book-toml',
          `\`${path.join('.')}\`: ${message}; the book was not read`,
        ),
      );
    }
    return undefined;
  }
  const { book, rust, build, preprocessor = {} } = parsed.data;
  const skipped = Object.keys(preprocessor).filter((name) => !BUILT_IN_PREPROCESSORS.includes(name));
  if (skipped.length > 0) {
    const message = `preprocessors are not run (${skipped.join(', ')}); if they write examples, run the rendered book instead`;
    problems.push(warningAt({ file, line: lineOfKey(file, skipped[0]) }, 'preprocessor-not-run', message));
  }
  const expandsIncludes = build?.['use-default-preprocessors'] !== false || 'links' in preprocessor;
  return { ...book, edition: rust?.edition, expandsIncludes };
}
