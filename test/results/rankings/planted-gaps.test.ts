// Tools of commands reject the examples that hold certain words, and say neither why nor where.
import { beforeAll, expect, test } from 'vitest';
import type { Results } from '../../../src/results/schema.js';
import { block, mdBook, Project } from '../../helpers/project.js';

/** Each feature's code, the word by which a tool rejects it, and the examples that use it. */
const FEATURES: Record<string, [code: string, word: string, isUsedBy: (n: number) => boolean]> = {
  formatting: ['println!("hello");', 'println', (n) => n % 2 === 0],
  structs: ['struct Point;', 'struct', (n) => n % 3 === 0],
  closures: ['let f = move || 1;', 'move', (n) => n % 5 === 0],
  loops: ['while false {}', 'while', (n) => n % 7 < 2],
  unsafe: ['unsafe {}', 'unsafe', (n) => n % 11 < 3],
  unions: ['union U { a: u8 }', 'union', (n) => [1, 13, 23, 44].includes(n)],
  'C strings': ['let s = c"text";', 'text', (n) => [17, 19, 31, 37].includes(n)],
  transmute: ['let t = std::mem::transmute::<u8, i8>;', 'transmute', (n) => [11, 25, 35, 47].includes(n)],
};
const PLANTED = {
  common: ['formatting'],
  rare: ['unions'],
  several: ['closures', 'loops', 'unsafe'],
  mixed: ['C strings', 'structs'],
};

const codeOf = (n: number) =>
  [
    `let n = ${n};`,
    ...Object.values(FEATURES).flatMap(([code, , isUsedBy]) => (isUsedBy(n) ? code : [])),
  ].join('\n');
const toolOf = ([name, features]: [string, string[]]) => {
  const script = `! grep -qwE '${features.map((feature) => FEATURES[feature][1]).join('|')}' "$0"`;
  return `[tools.${name}]\nverify = ${JSON.stringify(['sh', '-c', script, '{source}'])}\n`;
};
const project = new Project({
  ...mdBook({ All: Array.from({ length: 56 }, (_, n) => block(codeOf(n))).join('') }),
  'bookrunner.toml': Object.entries(PLANTED).map(toolOf).join(''),
});
let results: Results;

beforeAll(async () => {
  const run = await project.run('.', ...Object.keys(PLANTED).flatMap((tool) => ['--tool', tool]));
  expect(run.exitCode, run.all).toBe(1);
  results = project.results();
});

test.each(Object.entries(PLANTED))('the gaps of the tool %s are exactly %j', (tool, features) => {
  expect(results.gaps?.[tool].map(({ name }) => name).sort()).toEqual(features);
});
