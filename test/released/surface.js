// Everything that a program or a script can depend on, as a flat list of names.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import ts from 'typescript';

/** Of the built checkout in `root`. */
export async function surfaceOf(root) {
  const schema = (name) => JSON.parse(readFileSync(join(root, `schemas/${name}.schema.json`), 'utf8'));
  const names = [
    ...(await commandsAndFlags(root, ['bookrunner'])),
    ...fieldsOf(schema('config'), 'config'),
    ...fieldsOf(schema('results'), 'results'),
    ...exportsOf(join(root, 'src/index.ts')),
  ];
  return [...new Set(names)];
}

async function commandsAndFlags(root, command) {
  const { stdout } = await execa('node', [
    join(root, 'dist/bin/bookrunner.js'),
    ...command.slice(1),
    '--help',
  ]);
  const flags = [...stdout.matchAll(/^ {2}(-[\w-]+)(?:, (--[\w-]+))?( <)?/gm)].flatMap(([, a, b, value]) =>
    [a, b].filter(Boolean).map((flag) => `${command.join(' ')} ${flag}${value ? ' VALUE' : ''}`),
  );
  const listed = stdout.split('Commands:')[1]?.split('\n\n')[0] ?? '';
  const names = [...listed.matchAll(/^ {2}(?!help)(\w+)/gm)].map(([, name]) => name);
  const below = await Promise.all(names.map((name) => commandsAndFlags(root, [...command, name])));
  return [command.join(' '), ...flags, ...below.flat()];
}

/** Each field with its type, and each value that it may take. */
function fieldsOf(schema, path) {
  if (typeof schema !== 'object') return [];
  return [
    ...(schema.enum?.map((value) => `${path} = ${value}`) ?? [`${path}: ${schema.type}`]),
    ...Object.entries(schema.properties ?? {}).flatMap(([name, inner]) => fieldsOf(inner, `${path}.${name}`)),
    ...fieldsOf(schema.additionalProperties, `${path}.*`),
    ...fieldsOf(schema.items, `${path}[]`),
  ];
}

function exportsOf(file) {
  const program = ts.createProgram([file], { module: ts.ModuleKind.NodeNext, types: [], noLib: true });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
  const options = checker.getDeclaredTypeOfSymbol(exported.find(({ name }) => name === 'RunOptions'));
  return [
    ...exported.map(({ name }) => `export ${name}`),
    ...options.getProperties().map(({ name }) => `RunOptions.${name}`),
  ];
}
