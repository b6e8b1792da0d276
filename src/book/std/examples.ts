// Matches each example on the standard library's pages with the doc-comment fence that it came from.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { HOLE } from '../../rust/doc-text.js';
import type { TargetCondition } from '../book.js';
import { FENCE, type Fence, FenceIndex, fencesIn, filledLines } from './fences.js';
import { EXAMPLE_MARKER, examplesOnPage, gateOnPage, type PageExample, sourceOnPage } from './pages.js';
import { readPlaygroundLink } from './playground.js';
import { conditionsOf } from './portability.js';

/** Paths are relative to the docs' folder, so that the example can be cached. */
export interface LibraryExample {
  page: string;
  anchor?: string;
  file: string;
  line: number;
  lastLine: number;
  /** The fence's info string. Undefined if no fence matches, or the matches disagree. */
  info?: string;
  mark?: string;
  edition?: string;
  /** Undefined if the example has no Run button. */
  lines?: { text: string; line?: number; hidden?: boolean }[];
  targets: TargetCondition[];
}

/** An example shown on several pages belongs to the first page that does not repeat it from another item. */
export function findExamples(folder: string, pages: string[], sources: string[]): LibraryExample[] {
  const index = new FenceIndex();
  for (const file of sources) {
    const source = sourceOnPage(readIfItHas(join(folder, file), FENCE));
    // V8 keeps a whole string alive for any slice of it. Cloning the fences frees the page.
    for (const fence of structuredClone(fencesIn(source, file))) index.add(fence);
  }
  const found = new Map<string, { example: LibraryExample; isBorrowed: boolean }>();
  for (const page of pages) {
    for (const shown of structuredClone(examplesOnPage(readIfItHas(join(folder, page), EXAMPLE_MARKER)))) {
      const example = identify(shown, page, index);
      const key = keyOf(example);
      const { isBorrowed } = shown;
      if (!found.has(key) || (found.get(key)?.isBorrowed && !isBorrowed))
        found.set(key, { example, isBorrowed });
    }
  }
  const moduleGates = new Map(
    pages
      .filter((page) => posix.basename(page) === 'index.html')
      .map((page) => [posix.dirname(page), gateOnPage(readFileSync(join(folder, page), 'utf8'))]),
  );
  return [...found.values()].map(({ example }) => withModuleGate(example, moduleGates));
}

/**
 * Adds the feature gate of an unstable module that the example imports from. The library's own doctests need none, as
 * they are built with `-Zforce-unstable-if-unmarked`.
 */
function withModuleGate(example: LibraryExample, gates: Map<string, string | undefined>): LibraryExample {
  const { page, lines = [] } = example;
  const module = posix.dirname(page);
  const gate = gates.get(module);
  const mentions = (name: string): boolean => lines.some(({ text }) => text.includes(name));
  if (gate === undefined || !mentions(`${posix.basename(module)}::`) || mentions(gate)) return example;
  return { ...example, lines: [gateLine(gate), ...lines] };
}

function gateLine(feature: string): { text: string; hidden: boolean } {
  return { text: `#![feature(${feature})]`, hidden: true };
}

function readIfItHas(path: string, text: string): string {
  const bytes = readFileSync(path);
  return bytes.includes(text) ? bytes.toString() : '';
}

/** Identifies duplicates. Folders are ignored, as `core` and `std` each have a copy of some source files. */
function keyOf({ page, file, line, lines }: LibraryExample): string {
  const place = file === page && lines ? '' : `${posix.basename(file)}:${line}`;
  return [place, ...(lines ?? []).map(({ text }) => text)].join('\n');
}

function identify(shown: PageExample, page: string, index: FenceIndex): LibraryExample {
  const { anchor, line, mark, playground, portability } = shown;
  const code = playground === undefined ? undefined : readPlaygroundLink(playground);
  const targets = portability.flatMap(conditionsOf);
  const onPage = { page, anchor, mark, targets, edition: code?.edition, file: page, line, lastLine: line };
  for (const reading of code?.readings ?? []) {
    const fitting = index.find(reading).filter((fence) => infosOf(fence, mark).length > 0);
    const fences = nearestTo(shown.source, page, fitting);
    const [fence] = fences;
    if (!fence) continue;
    const infos = fences.flatMap((other) => infosOf(other, mark));
    const isCertain = infos.every((info) => !info.includes(HOLE) && isRun(info) === isRun(infos[0] ?? ''));
    return {
      ...onPage,
      file: fence.file,
      line: fence.line,
      lastLine: fence.lastLine,
      info: isCertain ? infos[0] : undefined,
      lines: [...[...new Set(fence.gates)].map(gateLine), ...filledLines(fence, reading)],
    };
  }
  return { ...onPage, lines: code?.readings[0].map((text) => ({ text })) };
}

function isRun(info: string): boolean {
  return !info.includes('no_run');
}

/** The fence's info strings for which rustdoc would have put this mark on the page. */
function infosOf({ infos }: Fence, mark: string | undefined): string[] {
  return infos.filter((info) => {
    const words = info.replace(/\(.*\)/, '').split(/[\s,]+/);
    const own = ['ignore', 'compile_fail', 'should_panic'].find((name) =>
      words.some((word) => word === name || word.startsWith(`${name}-`)),
    );
    return own === mark || info.includes(HOLE);
  });
}

/** The fences above the linked item, or else those in its file, or else all: a macro's fences may be anywhere. */
function nearestTo(link: string | undefined, page: string, fences: Fence[]): Fence[] {
  const [path = '', fragment = ''] = link?.split('#') ?? [];
  const file = posix.join(posix.dirname(page), path);
  const inFile = fences.filter((fence) => fence.file === file);
  const atItem = inFile.filter(({ itemLine }) => itemLine === Number.parseInt(fragment));
  return [atItem, inFile].find((some) => some.length > 0) ?? fences;
}
