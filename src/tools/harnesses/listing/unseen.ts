// Warns of harnesses that may be missing from an expanded crate.
import { basename, dirname, join } from 'node:path';
import { type Problem, warningAt } from '../../../model/problem.js';
import type { Origin } from '../../../rust/harnesses/attributes.js';
import { importsOf } from '../../../rust/harnesses/imports.js';
import { positionAt } from '../../../rust/harnesses/positions.js';
import { attributePath } from '../../../rust/statements.js';
import { follows, siblingLists } from '../../../rust/tokens.js';
import { countOf } from '../../../support/collections.js';
import { entriesOf, isCacheFolder, isFile } from '../../../support/paths.js';
import type { CrateRoot } from './roots.js';
import type { WrittenFile } from './written.js';

const STD_MACROS = ['cfg_select', 'compile_error', 'global_asm', 'include', 'thread_local'];
const KNOWN_PREFIXES = ['clippy', 'core', 'diagnostic', 'kani', 'rustfmt', 'std'];

/** Warns of the harnesses in a file's text that no crate compiled. */
export function uncompiledIn({ file, marks }: WrittenFile, compiled: readonly Origin[]): Problem[] {
  const lines = compiled.filter((origin) => origin.file === file).map(({ line }) => line);
  const left = marks.filter((mark) => !lines.some((line) => mark.line <= line && line <= mark.lastLine));
  if (left.length === 0) return [];
  const line = Math.min(...left.map((mark) => mark.line));
  const message = `not listed: ${countOf(left.length, 'harness', 'harnesses')} of this file that no \`mod\`, \`cfg\` or macro call lets rustc reach; \`--features\` or \`--tests\` may help`;
  return [warningAt({ file, line }, 'unlisted-harness', message)];
}

/** Warns once of other crates' macros in item position or on a function, as they may generate harnesses. */
export function foreignMacrosIn(files: readonly WrittenFile[]): Problem[] {
  const own = new Set(
    files
      .flatMap(({ trees }) => siblingLists(trees))
      .flatMap((tokens) => tokens.filter((_, index) => follows(tokens, index - 2, 'macro_rules', '!')))
      .map(({ text }) => text),
  );
  const uses = files.flatMap(({ file, text, definitions }) => {
    const imported = definitions
      .flatMap(({ statement }) => (statement.keyword === 'use' ? importsOf(statement.tokens) : []))
      .filter(({ path }) => !KNOWN_PREFIXES.includes(path[0] ?? ''))
      .map(({ name }) => name);
    const isForeign = (path: string): boolean =>
      path.includes('::')
        ? !KNOWN_PREFIXES.includes(path.split('::').find(Boolean) ?? '')
        : imported.includes(path);
    return definitions.flatMap(({ statement: { kind, keyword, tokens, attributes, start } }) => {
      const called =
        kind === 'macro-call' ? tokens[tokens.findIndex(({ text }) => text === '!') - 1]?.text : undefined;
      const names = [
        ...(called === undefined || own.has(called) || STD_MACROS.includes(called) ? [] : [`${called}!`]),
        ...(keyword === 'fn' ? attributes : [])
          .map(attributePath)
          .filter(isForeign)
          .map((path) => `#[${path}]`),
      ];
      return names.map((name) => ({ name, file, text, start }));
    });
  });
  const [first] = uses;
  if (!first) return [];
  const names = [...new Set(uses.map(({ name }) => `\`${name}\``))].join(', ');
  const message = `the macros of other crates are not expanded, so any harness or contract that these make is not listed: ${names}`;
  return [
    warningAt(
      { file: first.file, line: positionAt(first.text, first.start).line },
      'unlisted-harness',
      message,
    ),
  ];
}

/**
 * The Rust files that may belong to a crate under another `cfg`. In a package, that is all of its files. Otherwise it
 * is only those that a `mod` item or a string seems to name, as the others may be separate crates.
 */
export function filesNear({ file, packageFolder }: CrateRoot, compiled: readonly WrittenFile[]): string[] {
  if (packageFolder !== undefined) return rustFilesIn(packageFolder, () => true);
  const named = compiled
    .flatMap(({ trees }) => siblingLists(trees))
    .flatMap((tokens) =>
      tokens.flatMap(({ kind, text }, index) => {
        if (kind === 'string' && text.endsWith('.rs"')) return text.slice(1, -1).split('/');
        return follows(tokens, index - 1, 'mod') ? [text] : [];
      }),
    );
  const stems = new Set(named.map((name) => basename(name, '.rs')));
  const top = dirname(file);
  return rustFilesIn(top, (path) => dirname(path) !== top || stems.has(basename(path, '.rs')));
}

function rustFilesIn(folder: string, isWanted: (path: string) => boolean): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.') || !isWanted(path)) return [];
    if (!entry.isDirectory()) return path.endsWith('.rs') ? [path] : [];
    // Skips other packages and build folders.
    const isApart = isFile(join(path, 'Cargo.toml')) || isCacheFolder(path);
    return isApart ? [] : rustFilesIn(path, isWanted);
  });
}
