import { existsSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { idKey, idSegment, UniqueTitles } from '../../src/example/ids.js';
import { soup } from '../helpers/arbitraries.js';
import { block, Project } from '../helpers/project.js';

test('the characters of the contract become underscores', () => {
  expect(idSegment(`a/b\\c(d)e'f:g*h?i"j<k>l|m n.o`)).toBe('a_b_c_d_e_f_g_h_i_j_k_l_m n.o');
});

test('awkward titles give valid, distinct files inside the output folder', async () => {
  const titles = [
    '',
    '..',
    '.',
    'Same',
    'same',
    'Same',
    '../../up',
    '1.rs',
    `${'長'.repeat(200)}a`,
    `${'長'.repeat(200)}b`,
  ];
  const project = new Project({
    'book.toml': '[book]\ntitle = ".."',
    'src/SUMMARY.md': `- [Top](top.md)\n${titles.map((title, n) => `  - [${title}](${n}.md)\n`).join('')}`,
    ...Object.fromEntries(['top', ...titles.keys()].map((name) => [`src/${name}.md`, block('1', 'ignore')])),
  });
  expect((await project.run()).exitCode).toBe(0);
  const ids = project.results().examples.map(({ id }) => id);
  expect(new Set(ids.map((id) => id.toLowerCase())).size).toBe(titles.length + 1);
  expect(ids.slice(4, 7)).toEqual(['__/Top/Same/1', '__/Top/same [4]/1', '__/Top/Same [5]/1']);
  for (const id of ids)
    expect(id.startsWith('__/Top/') && existsSync(project.path(`reports/books/${id}.rs`))).toBe(true);
});

test('any titles give distinct folder names, which a props path finds again', () => {
  fc.assert(
    fc.property(
      fc.array(soup(['a', 'A', '.', '/', ' ', 'é', 'e\u0301', ' [2]', 'x'.repeat(60)], 4)),
      (titles) => {
        const unique = new UniqueTitles();
        const segments = titles.map((title) => idSegment(unique.take(title, undefined)));
        expect(new Set(segments.map(idKey)).size).toBe(titles.length);
        for (const segment of segments) {
          expect(segment).not.toMatch(/^\.*$|[/\0]/);
          expect(Buffer.byteLength(segment)).toBeLessThanOrEqual(100);
          expect(idSegment(segment)).toBe(segment);
        }
      },
    ),
    { numRuns: 300 },
  );
});
