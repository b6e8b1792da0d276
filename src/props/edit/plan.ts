import { existsSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { idKey } from '../../example/ids.js';
import { SetupError } from '../../support/errors.js';
import { displayPath } from '../../support/paths.js';
import { fileOf, type PropsEntry } from '../files.js';
import { isAnchored, pathOf } from '../anchor/match.js';
import type { PropsEditor } from './editor.js';
import { PropsText } from './text.js';
import type { FileChanges } from './transaction.js';

/** What happens to one file. Without `from` it is new, and without `to` it is deleted. */
export interface Step {
  from?: string;
  to?: string;
  removed: string[];
  added: string[];
  /** The file is renamed only to free its path for another. */
  isSetAside?: boolean;
}

interface Plan {
  steps: Step[];
  changes: FileChanges;
}

interface Move {
  entry?: PropsEntry;
  /** The destination, relative to `<configs>/books` and without the extension. */
  path?: string;
  text?: PropsText;
  isSetAside?: boolean;
}

/** Gives every draft the path of its owner, without overwriting any other props. */
export function planChanges(editor: PropsEditor, configs: string): Plan {
  const steps: Step[] = [];
  const written: FileChanges = new Map();
  for (const { entry, path, text, isSetAside } of movesOf(editor)) {
    for (const kind of ['props', 'diff'] as const) {
      const from = entry?.[kind]?.file;
      const before = from === undefined ? undefined : readFileSync(from);
      const after = path === undefined ? undefined : kind === 'props' && text ? text.toBytes() : before;
      const stays = path !== undefined && entry?.key === idKey(path);
      const to = after && ((stays && from) || join(configs, 'books', `${path}.${kind}`));
      if (from === to && (!after || before?.equals(after))) continue;
      if (to) written.set(to, after);
      const [old, now] = [before, after].map((bytes) => (kind === 'props' ? linesOf(bytes, editor) : []));
      steps.push({ from, to, isSetAside, removed: without(old, now), added: without(now, old) });
    }
  }

  const vacated = new Set(steps.flatMap(({ from }) => from ?? []));
  const foreign = [...written.keys()].find((file) => !vacated.has(file) && existsSync(file));
  if (foreign !== undefined) {
    throw new SetupError(`\`${displayPath(foreign)}\` is in the way and would be lost; fix or move it first`);
  }
  return { steps, changes: new Map([...[...vacated].map((file) => [file, undefined] as const), ...written]) };
}

function movesOf(editor: PropsEditor): Move[] {
  const { matching, drafts, deleted } = editor;
  const owners = new Map([...matching.entries].map(([owner, entry]) => [entry, owner]));
  const all = [...owners.keys(), ...matching.unmatchedProps.map(({ entry }) => entry)];
  const spell = spellerOf(all);
  const staying = new Map(all.map((entry) => [entry.key, entry]));
  for (const entry of [...deleted, ...[...drafts.values()].flatMap(({ entry }) => entry ?? [])]) {
    staying.delete(entry.key);
  }

  const moves: Move[] = [...deleted].map((entry) => ({ entry }));
  const taken = new Set(all.map(({ key }) => key));
  function setAside(entry: PropsEntry, text?: PropsText): void {
    const stem = entry.path.replace(/\.aside\d*$/, '');
    let path = `${stem}.aside`;
    for (let count = 2; taken.has(idKey(path)); count++) path = `${stem}.aside${count}`;
    taken.add(idKey(path));
    moves.push({ entry, path, text, isSetAside: true });
  }

  // Props that occupy a needed path are opened as drafts, so this loop later moves them to their own example.
  for (const [owner, { entry, text }] of drafts) {
    const path = spell(pathOf(owner));
    const occupant = staying.get(idKey(path));
    if (occupant && !isAnchored(occupant)) {
      // An unanchored occupant is identified only by its path, so it stays. The draft is anchored, and works at any
      // path.
      if (!entry) throw new SetupError(`\`${displayPath(fileOf(occupant))}\` has an error; fix it first`);
      const isWanted = [...drafts.keys()].some((other) => idKey(pathOf(other)) === entry.key);
      if (isWanted) setAside(entry, text);
      else moves.push({ entry, path: entry.path, text });
      continue;
    }
    if (occupant) {
      staying.delete(occupant.key);
      const itsOwner = owners.get(occupant);
      if (itsOwner) editor.open(itsOwner);
      else setAside(occupant);
    }
    moves.push({ entry, path, text });
  }
  const keys = moves.flatMap(({ path }) => (path === undefined ? [] : idKey(path)));
  if (new Set(keys).size < keys.length) {
    throw new SetupError('props conflict with each other; fix what `bookrunner props check` reports first');
  }
  return moves;
}

/** Respells a path's folders as they are on disk, so that no folder is created twice in different letter case. */
function spellerOf(entries: readonly PropsEntry[]): (path: string) => string {
  const spellings = new Map<string, string>();
  for (const { path } of entries) {
    for (let folder = posix.dirname(path); folder !== '.'; folder = posix.dirname(folder)) {
      spellings.set(idKey(folder), folder);
    }
  }
  const spell = (path: string): string => {
    const folder = posix.dirname(path);
    return folder === '.' ? path : `${spellings.get(idKey(folder)) ?? spell(folder)}/${posix.basename(path)}`;
  };
  return spell;
}

function linesOf(bytes: Buffer | undefined, { tools }: PropsEditor): string[] {
  const lines = bytes ? new PropsText(bytes, tools).lines : [];
  return lines.filter(({ setting }) => setting?.kind !== 'context').map(({ text }) => `// ${text}`);
}

function without(lines: string[] = [], others: string[] = []): string[] {
  return lines.filter((line) => !others.includes(line));
}
