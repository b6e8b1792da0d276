import { stripVTControlCharacters } from 'node:util';
import { execa } from 'execa';
import { beforeAll, expect, test } from 'vitest';
import { block, mdBook, Project } from '../../helpers/project.js';

const project = new Project({
  ...mdBook({
    Moved: '\n'.repeat(97) + block('{{#include part.rs}}\nlet t = s;\nprintln!("{s}");'),
    Panic: `\n\n${block('println!("my_example.rs:1");\nNone::<u8>.unwrap();')}`,
  }),
  'src/part.rs': '// first\nlet s = String::new();\n',
});
let coloured: string;
let plain: string;
beforeAll(async () => {
  project.env.FORCE_COLOR = '1';
  project.env.NO_COLOR = '';
  coloured = (await project.run()).stdout;
  plain = stripVTControlCharacters(coloured);
});

test("an excerpt has the book's files and lines, also across an include", () => {
  const quoted = plain.split('\n').filter((line) => /│ +(\d|-->|:::)/.test(line));
  expect(quoted.slice(0, 6).map((line) => line.replace(/:101:\d+/, ':101'))).toEqual([
    '  │    --> src/moved.md:101',
    '  │    ::: src/part.rs:2',
    '  │   2 | let s = String::new();',
    '  │    ::: src/moved.md:100',
    '  │ 100 | let t = s;',
    '  │ 101 | println!("{s}");',
  ]);
  expect(coloured).toContain('\x1b[31merror[E0382]: ');
});

test("a panic is at the book's line, and other file names are left alone", () => {
  expect(plain).toMatch(/│ my_example\.rs:1\n[^]*panicked at src\/panic\.md:5:\d+/);
  expect(plain).not.toMatch(/\bexample\.rs/);
});

test('the command is the exact one of the results', () => {
  expect(plain).toContain(`$ ${project.results().examples[0].results.rustc.stages[0].command}\n`);
});

test('git does not see a reports folder that we made', async () => {
  const git = (...args: string[]) => execa('git', args, { cwd: project.folder });
  await git('init');
  expect((await git('status', '--porcelain')).stdout).toBe('?? book.toml\n?? src/');
});
