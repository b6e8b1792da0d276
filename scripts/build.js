import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import esbuild from 'esbuild';
import Handlebars from 'handlebars';

const HTML = 'src/report/html';
const TEMPLATES = 'dist/report/compiled-templates.cjs';
const BUNDLED_PACKAGES = ['handlebars', 'prismjs'];

/** Turns `sources` (paths under src/) into dist/. Types are checked by `npm run typecheck`, not here. */
export async function build(root, sources) {
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  const templates = sources.filter((file) => file.endsWith('.hbs'));
  const forNode = sources.filter(
    (file) =>
      !templates.includes(file) && !file.startsWith(`${HTML}/page/`) && !file.startsWith(`${HTML}/styles/`),
  );
  await esbuild.build({
    absWorkingDir: root,
    entryPoints: forNode.filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts')),
    outbase: 'src',
    outdir: 'dist',
    format: 'esm',
    target: 'node20',
  });
  for (const asset of forNode.filter((file) => !file.endsWith('.ts'))) {
    cpSync(join(root, asset), join(root, 'dist', relative('src', asset)));
  }
  compileTemplates(root, templates);
  await bundlePage(root);
  await bundlePrograms(root);
}

/** Loading some 600 modules one by one would be half of a run in which nothing changed. */
async function bundlePrograms(root) {
  const { metafile } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: {
      bookrunner: 'src/bookrunner.ts',
      'cargo-bookrunner': 'src/cli/cargo-main.ts',
      launcher: 'src/run/launcher-main.ts',
    },
    outdir: 'dist/bin',
    // For the CommonJS packages in the bundle.
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    bundle: true,
    splitting: true,
    minifyWhitespace: true,
    metafile: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
  });
  writeFileSync(join(root, 'dist/bin/LICENSES.txt'), licencesOf(root, metafile).join('\n\n'));
  for (const name of ['bookrunner', 'cargo-bookrunner']) chmodSync(join(root, `dist/bin/${name}.js`), 0o755);
}

/** The licence of each package that went into a bundle. */
function licencesOf(root, { inputs }) {
  const folders = Object.keys(inputs).flatMap(
    (file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  );
  return [...new Set(folders)].sort().map((folder) => {
    const { name, license } = JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
    const file = readdirSync(join(root, folder)).find((entry) => /^licen[sc]e/i.test(entry));
    return `${name}\n${file ? readFileSync(join(root, folder, file), 'utf8') : license}`;
  });
}

/** Writes a module that exports `(name, view) => text`. Each template is also a partial, by its file's name. */
function compileTemplates(root, files) {
  const entries = files.map((file) => {
    // Indentation would be repeated for every example.
    const source = readFileSync(join(root, file), 'utf8').replace(/^ +/gm, '');
    const spec = Handlebars.precompile(source, { data: false, knownHelpersOnly: true, preventIndent: true });
    return `handlebars.registerPartial(${JSON.stringify(basename(file, '.hbs'))}, handlebars.template(${spec}));`;
  });
  const lines = [
    "const handlebars = require('handlebars/dist/handlebars.runtime.min.js').create();",
    ...entries,
    'module.exports = (name, view) => handlebars.partials[name](view);',
  ];
  writeFileSync(join(root, TEMPLATES), lines.join('\n'));
}

/** A classic script, because a browser does not load modules from file://. */
async function bundlePage(root) {
  const licences = BUNDLED_PACKAGES.map(
    (name) => `/*! ${name}\n${readFileSync(join(root, 'node_modules', name, 'LICENSE'), 'utf8')}*/`,
  );
  await esbuild.build({
    absWorkingDir: root,
    entryPoints: [`${HTML}/page/main.ts`, `${HTML}/styles/main.css`],
    entryNames: 'page',
    outdir: 'dist/report/html',
    alias: { 'compiled-templates': `./${TEMPLATES}` },
    footer: { js: licences.join('\n') },
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2023',
  });
}
