#!/usr/bin/env node
// With the same flags and variables, bookrunner runs the examples that the real `mdbook test` runs with a real
// preprocessor. It installs both once, into ~/.cache/bookrunner-checks. As that takes minutes for each version
// of mdBook, only the newest is checked unless `--all` is given.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { execa } from 'execa';
import { loadProject } from '../../dist/pipeline/load.js';
import { runMdbookTest } from '../../scripts/mdbook.js';

const CLI = resolve('dist/bin/bookrunner.js');
const TOOLS = join(homedir(), '.cache/bookrunner-checks');
const scratch = mkdtempSync(join(tmpdir(), 'bookrunner-mdbook-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** Every example fails with its own name, because `mdbook test` shows the output of failures alone. */
const example = (name, code = '') => `\`\`\`rust\n${code}\npanic!("ran <{}>", ${name});\n\`\`\`\n\n`;
const namesIn = (output) => [...new Set(output.match(/ran <[\w ]+>/g))].sort();

const PEERS = [
  {
    version: '0.4.52',
    preprocessor: ['mdbook-admonish', '1.20.0', '--features=cli'],
    config: '[preprocessor.admonish]\nassets_version = "3.0.0"\nrenderer.test.render_mode = "strip"',
    text: `~~~admonish example\n${example('"made"')}~~~\n\n`,
    name: 'admonish',
  },
  {
    version: '0.5.4',
    preprocessor: ['mdbook-variables', '0.4.1'],
    config: '[preprocessor.variables.variables]\nword = "made"',
    text: example('"{{word}}"'),
    name: 'variables',
  },
];

async function install(name, version, ...flags) {
  const root = join(TOOLS, `${name}-${version}`);
  if (!existsSync(join(root, 'bin', name))) {
    const args = ['--debug', '--locked', '--no-default-features', ...flags, '--root', root];
    await execa('cargo', ['install', '--quiet', ...args, `${name}@${version}`], {
      env: { CARGO_PROFILE_DEV_DEBUG: '0', CARGO_TARGET_DIR: join(scratch, 'target') },
      stdio: 'inherit',
    });
  }
  return join(root, 'bin');
}

async function writeBook({ version, config, text }) {
  const root = join(scratch, version);
  const files = {
    'book.toml': `[book]\ntitle = "Book"\n${config}
[preprocessor.records]\ncommand = "node records.cjs"\nrenderers = ["test"]\nafter = ["links"]
[preprocessor.pictures]\ncommand = "node pictures.cjs"\nrenderers = ["epub"]`,
    'records.cjs': `const fs = require('fs');
const request = fs.readFileSync(0, 'utf8');
fs.writeFileSync(process.env.REQUEST, request);
console.log(JSON.stringify(JSON.parse(request)[1]));`,
    'bookrunner.toml': '[problems]\nmissing-anchor = "warning"',
    'src/SUMMARY.md':
      '# Summary\n\n[Before](before.md)\n\n# Part\n\n- [One](one.md)\n  - [Draft]()\n  - [Two](sub/two.md)\n',
    'src/before.md': `# The \`Box<T>\` *type*\n\n${text}## Again\n\n## Again\n\n${example('"kept"')}`,
    'src/one.md': `# One {#own}\n\n${example('widget::NAME', 'extern crate widget;')}`,
    'src/sub/two.md': example('NAME', '{{#include ../name.rs:name}}\n{{#include ../name.rs:gone}}'),
    'src/name.rs': '// ANCHOR: name\nconst NAME: &str = "included";\n// ANCHOR_END: name\n',
    'other/SUMMARY.md': '- [Other](other.md)',
    'other/other.md': example('"overridden"'),
    'widget.rs': 'pub const NAME: &str = "library";',
  };
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  await execa('rustc', ['widget.rs', '--crate-type=rlib', '--out-dir=deps'], { cwd: root });
  return root;
}

for (const peer of process.argv.includes('--all') ? PEERS : PEERS.slice(-1)) {
  const folders = [await install('mdbook', peer.version), await install(...peer.preprocessor)];
  const program = join(folders[0], 'mdbook');
  const PATH = [...folders, process.env.PATH].join(delimiter);
  const root = await writeBook(peer);
  const readJson = (name) => JSON.parse(readFileSync(join(root, name), 'utf8'));

  async function compare(args, variables, expected) {
    const env = (request) => ({ PATH, ...variables, REQUEST: join(root, request) });
    const theirs = await runMdbookTest(root, { program, args, env: env('theirs.json') });
    const ours = await execa(CLI, ['--preprocess', ...args], {
      cwd: root,
      env: env('ours.json'),
      reject: false,
    });
    assert.equal(ours.exitCode, 1, ours.stderr);
    const names = expected.map((name) => `ran <${name}>`);
    assert.deepEqual(namesIn(theirs.output), names, theirs.output);
    assert.deepEqual(namesIn(JSON.stringify(readJson('reports/results.json'))), names, ours.stdout);
  }

  await compare(['-L', 'src,deps'], {}, ['included', 'kept', 'library', 'made']);
  const [made, kept] = readJson('reports/results.json').examples;
  const keptLine = readFileSync(join(root, 'src/before.md'), 'utf8').split('\n').lastIndexOf('```rust') + 1;
  assert.deepEqual(
    [made.preprocessor, kept.preprocessor, kept.id],
    [peer.name, undefined, `Book/Before/${keptLine}`],
  );

  // A preprocessor is sent the same book.
  const [[theirContext, theirBook], [ourContext, ourBook]] = ['theirs.json', 'ours.json'].map(readJson);
  assert.deepEqual(ourBook.items, theirBook.items ?? theirBook.sections);
  for (const key of ['root', 'renderer', 'mdbook_version']) assert.equal(ourContext[key], theirContext[key]);
  assert.deepEqual(ourContext.config.preprocessor, theirContext.config.preprocessor);

  await compare(['--chapter', 'Before'], {}, ['kept', 'made']);
  await compare(['-c', 'sub/two.md'], {}, ['included']);
  await compare([], { MDBOOK_BOOK__SRC: 'other' }, ['overridden']);

  // The links of reports lead to the headings that mdBook renders.
  await execa(program, ['build'], {
    cwd: root,
    env: { PATH, MDBOOK_PREPROCESSOR__ADMONISH__RENDERERS: '[]' },
  });
  const headingsIn = async (book) => {
    const { examples } = await loadProject({ books: [book], cache: false });
    return examples.map(({ heading }) => heading);
  };
  assert.deepEqual(await headingsIn(root), await headingsIn(join(root, 'book')));
  console.log(`mdBook ${peer.version} with ${peer.preprocessor[0]}: the same examples, request and headings`);
}
