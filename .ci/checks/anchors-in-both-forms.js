#!/usr/bin/env node
// Props written for every example of a Markdown book reach the same code, on the same page, in its rendered form.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pageOf } from '../../dist/example/page-and-kind.js';
import { loadProject } from '../../dist/pipeline/load.js';
import { PropsEditor } from '../../dist/props/edit/editor.js';
import { planChanges } from '../../dist/props/edit/plan.js';
import { commit } from '../../dist/props/edit/transaction.js';

const labelOf = ({ file, fingerprint }) => `reason: ${pageOf(file)} ${fingerprint}`;
const configs = mkdtempSync(join(tmpdir(), 'anchors-'));

for (const name of ['reference', 'nomicon', 'unstable-book', 'rust-by-example']) {
  const markdown = await loadProject({ books: [`../shared/books/${name}`], configs });
  const editor = new PropsEditor(markdown.props, []);
  for (const example of markdown.examples)
    editor.open(markdown.props.placementOf(example)).add(labelOf(example));
  commit(configs, planChanges(editor, configs).changes);

  const { examples, props } = await loadProject({ books: [name], configs });
  const written = new Set(markdown.examples.map(labelOf));
  const wrong = examples.filter((example) => {
    const applied = example.directives.find(({ kind }) => kind === 'reason')?.text;
    return applied !== (written.has(labelOf(example)) ? labelOf(example) : undefined);
  });
  console.log(
    `${name}: ${props.entries.size} of ${markdown.examples.length} applied, ${props.unmatchedProps.length} reported, ${wrong.length} wrong or missing`,
  );
  for (const { id } of wrong) console.log(`  ${id}`);
  if (wrong.length > 0 || props.entries.size === 0) process.exitCode = 1;
}
rmSync(configs, { recursive: true });
