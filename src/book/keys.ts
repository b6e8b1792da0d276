// Rejects config keys that would have no effect on their book.
import { dirname } from 'node:path';
import type { BookConfig } from '../config/schema.js';
import { SetupError } from '../support/errors.js';
import { displayPath } from '../support/paths.js';
import type { Book } from './book.js';

type Key = keyof BookConfig;

const OF_SUITES: Key[] = ['files', 'default-mode'];

const KINDS: Record<Book['source'], { title: string; idleKeys: Key[] }> = {
  markdown: { title: 'a book of Markdown', idleKeys: OF_SUITES },
  rendered: { title: 'a rendered book', idleKeys: ['preprocess', ...OF_SUITES] },
  'doc-comments': {
    title: 'doc comments',
    idleKeys: ['exclude', 'preprocess', 'loose-tags', 'manifest', ...OF_SUITES],
  },
  files: { title: 'a suite of files', idleKeys: ['preprocess', 'tagged-only', 'loose-tags'] },
};

const PACKAGE_KEYS: Key[] = ['features', 'all-features', 'no-default-features'];

const ADVICE: Partial<Record<Key, string>> = {
  exclude: '; `--exclude` leaves out a package, and `--skip` examples',
};

/** `keys` are those that the config file sets on the book at `path`. */
export function refuseIdleKeys(path: string, keys: BookConfig, book: Book): void {
  const isSet = (key: Key): boolean => {
    const value = keys[key];
    if (key === 'manifest' && (value === path || value === dirname(path))) return false;
    return Array.isArray(value) ? value.length > 0 : Boolean(value);
  };
  const where = `of the book \`${displayPath(path)}\``;
  const { title, idleKeys } = KINDS[book.source];
  const idle = idleKeys.find(isSet);
  if (idle !== undefined)
    throw new SetupError(
      `the key \`${idle}\` ${where} does not apply to ${title}: remove it${ADVICE[idle] ?? ''}`,
    );
  const lacking = book.package ? undefined : PACKAGE_KEYS.find(isSet);
  if (lacking !== undefined)
    throw new SetupError(`the key \`${lacking}\` ${where} needs a package: name one with \`manifest\``);
}
