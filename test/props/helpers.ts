import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { textOf } from '../../src/example/example.js';
import type { Project as Loaded } from '../../src/pipeline/load.js';
import { selectOne } from '../../src/pipeline/load/select.js';
import { PropsEditor } from '../../src/props/edit/editor.js';
import { planChanges } from '../../src/props/edit/plan.js';
import { setDirectives } from '../../src/props/edit/set.js';
import { syncProps } from '../../src/props/edit/sync.js';
import { commit } from '../../src/props/edit/transaction.js';
import { isFile } from '../../src/support/paths.js';
import { block, mdBook, type Project } from '../helpers/project.js';

export const TOOLS = ['rustc', 'kani'];

/** A book whose chapters are lists of one-line examples, each `code` or `code @tags`. They stand at 1, 5, 9, … */
export function bookOf(chapters: Record<string, string[]>) {
  const blockOf = (example: string) => block(example.split(' @')[0] ?? '', example.split(' @')[1]);
  return mdBook(
    Object.fromEntries(Object.entries(chapters).map(([title, all]) => [title, all.map(blockOf).join('\n')])),
  );
}

/** Does in this process what a `props` subcommand does. */
export async function edit(project: Project, action: (editor: PropsEditor, loaded: Loaded) => void) {
  const loaded = await project.load();
  const editor = new PropsEditor(loaded.props, TOOLS);
  action(editor, loaded);
  const { changes, steps } = planChanges(editor, loaded.configs);
  commit(loaded.configs, changes);
  return steps;
}

export const set = (project: Project, id: string, ...directives: string[]) =>
  edit(project, (editor, loaded) =>
    setDirectives(editor, loaded.props.placementOf(selectOne(loaded, id)), directives),
  );

export const sync = (project: Project, prune = false) => edit(project, (editor) => syncProps(editor, prune));

/** Gives each example the reason `<its present id>`, by which a test can tell where those props go. */
export const label = (project: Project, ids?: string[]) =>
  edit(project, (editor, { examples, props }) => {
    for (const example of examples.filter(({ id }) => ids?.includes(id) ?? true)) {
      setDirectives(editor, props.placementOf(example), [`reason: ${example.id}`]);
    }
  });

/** Every example with the reasons that now apply to it, and the problems. */
export async function survey(project: Project) {
  const { examples, problems: all, props } = await project.load();
  const rows = examples.map(({ id, code, directives }) => ({
    id,
    code: textOf(code),
    label: directives.flatMap((line) => (line.kind === 'reason' ? line.value : [])).join(),
  }));
  const labels = Object.fromEntries(rows.filter((row) => row.label).map((row) => [row.id, row.label]));
  // A rewritten book leaves its old chapters on the disk.
  const problems = all.filter(({ code }) => code !== 'unlisted-chapter');
  return { rows, labels, problems, unmatchedProps: props.unmatchedProps };
}

/** The content of every file under a folder of the project. */
export function filesUnder(project: Project, folder = 'configs'): Record<string, string> {
  const root = project.path(folder);
  const names = existsSync(root) ? readdirSync(root, { recursive: true, encoding: 'utf8' }) : [];
  const files = names.sort().filter((name) => isFile(join(root, name)));
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(root, name), 'latin1')]));
}

export const withoutAnchor = (text: string) => text.replace(/^\/\/ (example|context): .*\r?\n/gm, '');
