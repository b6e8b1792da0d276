import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { textOf } from '../../src/example/example.js';
import { PROBLEM_CODES } from '../../src/model/problem-codes.js';
import { loadIn } from '../book/helpers.js';
import { block, mdBook, Project, ROOT } from '../helpers/project.js';

const projectWith = (levels: string) =>
  new Project({
    ...mdBook({
      A: block('{{#include a.rs:gone}}\n1;') + block('{{#rustdoc_include a.rs:gone}}') + block('2;', 'rs'),
    }),
    'src/a.rs': 'fn main() {}',
    'bookrunner.toml': `[problems]\n${levels}`,
  });

const levelsOf = ({ problems }: Awaited<ReturnType<typeof loadIn>>) =>
  problems.map(({ code, severity }) => `${code} ${severity}`);

test('a missing anchor fails its example, and once lowered leaves what mdBook would', async () => {
  const strict = await loadIn(projectWith(''));
  expect(levelsOf(strict)).toEqual(['missing-anchor error', 'missing-anchor error', 'near-miss-tag warning']);
  expect(strict.examples.map(({ defect }) => defect)).toEqual(
    Array(2).fill(expect.stringContaining('no anchor')),
  );

  const lowered = await loadIn(projectWith('missing-anchor = "warning"\nnear-miss-tag = "off"'));
  expect(levelsOf(lowered)).toEqual(['missing-anchor warning', 'missing-anchor warning']);
  expect(lowered.examples.map(({ code, defect }) => defect ?? textOf(code))).toEqual([
    '\n1;',
    'fn main() {}',
  ]);
});

test('a warning gives exit 1 only with `--deny-warnings`', async () => {
  const project = projectWith('missing-anchor = "off"');
  expect((await project.run('list')).exitCode).toBe(0);
  const { exitCode, stderr } = await project.run('list', '--deny-warnings');
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('near-miss-tag')]);
  expect(stderr).not.toContain('missing-anchor');
});

test('an unknown code or level is refused', async () => {
  await expect(loadIn(projectWith('missing-ancor = "off"'))).rejects.toThrow('did you mean `missing-anchor`');
  await expect(loadIn(projectWith('missing-anchor = "allow"'))).rejects.toThrow('"warning"');
});

test('the manual lists every code, and no other', () => {
  const firstCells = readFileSync(`${ROOT}docs/problems.md`, 'utf8').matchAll(/^\| (`.*?`) \|/gm);
  const codes = [...firstCells].flatMap(([, cell]) => cell.replaceAll('`', '').split(', '));
  expect(codes.sort()).toEqual([...PROBLEM_CODES].sort());
});
