import { execaSync } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { textOf } from '../../src/example/example.js';
import { docsIn } from '../../src/rust/docs.js';
import { crate, projectOf, resultsOf } from '../helpers/packages.js';
import { Project } from '../helpers/project.js';

const DIRECTIVE = '<!-- bookrunner: output: next-block -->';
const F = '```';
const docs = (name: string) => [DIRECTIVE, F, `${name}();`, F, `${F}text`, `from ${name}`, F];
const prefixed = (prefix: string, lines: string[]) => lines.map((line) => prefix + line).join('\n');
const slashed = (lines: string[]) => prefixed('/// ', lines);

const APPLIED: Record<string, (lines: string[]) => string> = {
  spaced: (lines) => lines.map((line) => `/// ${line}\n\n// Plain.\n#[allow(unused)]`).join('\n'),
  block: (lines) => `/**\n${prefixed('    ', lines)}\n*/`,
  starred: (lines) => `/**\n${prefixed(' * ', lines)}\n */`,
  attributes: (lines) => lines.map((line) => `#[doc = "${line}"]`).join('\n'),
  escaped: (lines) => `#[doc = "${lines.join('\\n')}"]`,
  raw: (lines) => `#[doc = r#"\n${lines.join('\n')}\n"#]`,
  conditional_fence: ([directive, , ...rest]) =>
    `/// ${directive}\n#[cfg_attr(any(), doc = "${F}no_run")]\n#[cfg_attr(all(), doc = "${F}")]\n${slashed(rest)}`,
};

async function load(library: string) {
  const { examples, problems } = await projectOf(crate('docs', library)).load('docs/Cargo.toml');
  const lines = library.split('\n');
  return {
    outputs: Object.fromEntries(
      examples.map(({ chapters, output }) => [chapters.at(-1), output && textOf(output.lines)]),
    ),
    // Each is named by the item that follows it.
    problems: problems.map(({ line = 0, severity }) => {
      const name = /fn (\w+)/.exec(lines.slice(line - 1).join())?.[1];
      return `${name} ${severity}`;
    }),
  };
}

test('a directive is applied in any form of doc comment', async () => {
  const items = Object.entries(APPLIED).map(([name, write]) => `${write(docs(name))}\npub fn ${name}() {}`);
  const { outputs, problems } = await load(
    [
      ...items,
      `pub mod inner {\n/*!\n${docs('inner').join('\n')}\n*/\n}`,
      `${slashed(docs('removed'))}\n#[cfg(any())]\npub fn removed() {}`,
    ].join('\n'),
  );
  const names = [...Object.keys(APPLIED), 'inner'];
  expect(outputs).toEqual(Object.fromEntries(names.map((name) => [name, `from ${name}`])));
  expect(problems).toEqual([]);
});

test('a directive that cannot be applied is reported', async () => {
  const { problems } = await load(`
${slashed([DIRECTIVE, F])}
#[doc = concat!("computed", "();")]
${slashed([F, `${F}text`, F])}
pub fn computed_code() {}
#[cfg_attr(all(), doc = "${DIRECTIVE}")]
${slashed(docs('conditional').slice(1))}
pub fn conditional() {}
#[doc = concat!("${DIRECTIVE}", "\\n${F}\\n1;\\n${F}")]
pub fn computed_directive() {}
${slashed([DIRECTIVE, '', 'Prose.'])}
pub fn above_prose() {}
${slashed([DIRECTIVE, `${F}text`, F])}
pub fn above_text() {}`);
  expect(problems.sort()).toEqual([
    'above_prose warning',
    'above_text warning',
    'computed_code error',
    'computed_directive error',
    'conditional error',
  ]);
});

test('the output of a should_panic example is compared also if it only exits unsuccessfully', async () => {
  const code = 'println!("one"); std::process::exit(1);';
  const exiting = (name: string, shown: string) =>
    `${slashed([DIRECTIVE, `${F}should_panic`, code, F, `${F}text`, shown, F])}\npub fn ${name}() {}\n`;
  const project = projectOf(crate('docs', exiting('right', 'one') + exiting('wrong', 'two')));
  await project.run('docs/Cargo.toml');
  expect(resultsOf(project)).toMatchObject({
    right: { outcome: 'passed' },
    wrong: { outcome: 'failed', cause: { kind: 'wrong-output' } },
  });
});

test("a doc attribute's text is what rustc makes of its string", () => {
  const piece = fc.constantFrom(
    'a',
    'é',
    ' ',
    '\\n',
    '\n',
    '\\\n  ',
    '\\"',
    '\\\\',
    '\\t',
    '\\x41',
    '\\u{1_F600}',
  );
  const literals = fc.sample(fc.array(piece), 200).map((pieces) => `"x${pieces.join('')}"`);
  const project = new Project({
    'main.rs': `#![allow(warnings)] fn main() { print!("{}", [${literals.join()}].join("\\0")) }`,
  });
  execaSync('rustc', ['main.rs'], { cwd: project.folder });
  const { stdout } = execaSync(project.path('main'), { stripFinalNewline: false });
  const read = docsIn(literals.map((literal) => `#[doc = ${literal}] mod a {}`).join('\n'));
  expect(read.map((doc) => doc.map(({ text }) => text).join('\n'))).toEqual(stdout.split('\0'));
});
