import { readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openCache } from '../../src/cache/cache.js';
import { Project } from '../helpers/project.js';

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());

test.each<[string, (entry: string) => string]>([
  ['cut short', (entry) => entry.slice(0, -2)],
  ['emptied', () => ''],
  ['altered into other valid JSON', (entry) => entry.replace('failed', 'passed')],
])('an entry that was %s is a miss', (_, damage) => {
  const { folder } = new Project();
  const cache = openCache(folder, 1 << 30);
  cache.set(['key'], { outcome: 'failed' });
  expect(cache.get(['key'])).toEqual({ outcome: 'failed' });
  for (const file of filesIn(folder)) writeFileSync(file, damage(readFileSync(file, 'utf8')));
  expect(cache.get(['key'])).toBeUndefined();
});

test('its size is bounded, and what was used last stays', () => {
  const { folder } = new Project();
  const cache = openCache(folder, 2 << 20);
  for (let n = 0; n < 1500; n++) cache.set([String(n)], 'x'.repeat(4000));
  for (const file of filesIn(folder)) utimesSync(file, 1, 1);
  cache.get(['0']);
  cache.trim();
  expect(filesIn(folder).reduce((bytes, file) => bytes + statSync(file).size, 0)).toBeLessThanOrEqual(
    2 << 20,
  );
  expect(cache.get(['0'])).toBeDefined();
});

test('a cache that cannot be written is only a miss', () => {
  const cache = openCache(new Project({ file: '' }).path('file'), 1 << 20);
  cache.set(['key'], 1);
  cache.trim();
  expect(cache.get(['key'])).toBeUndefined();
});

test('an entry that is too large to keep pushes no other out', () => {
  const { folder } = new Project();
  const cache = openCache(folder, 16 << 20);
  const keys = Array.from({ length: 300 }, (_, n) => [String(n)]);
  for (const key of keys) cache.set(key, 1);
  for (const file of filesIn(folder)) utimesSync(file, 1, 1);
  for (let n = 0; n < 20; n++) cache.set(['large', String(n)], 'x'.repeat(1 << 17));
  cache.trim();
  expect(filesIn(folder)).toHaveLength(keys.length);
  expect(keys.every((key) => cache.get(key) === 1)).toBe(true);
});
