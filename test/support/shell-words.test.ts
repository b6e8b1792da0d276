import { execaSync } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { quoteWord, shellCommand, splitWords } from '../../src/support/shell-words.js';
import { soup } from '../helpers/arbitraries.js';

test('flags split at white space, and quotes hold them together', () => {
  expect(splitWords(` -C\ta="b c" --cfg 'x="y"' "" $HOME`)).toEqual([
    '-C',
    'a=b c',
    '--cfg',
    'x="y"',
    '',
    '$HOME',
  ]);
  expect(splitWords('--cfg "open')).toBeUndefined();
});

test('quoted words come back whole', () => {
  fc.assert(
    fc.property(fc.array(soup(['"', ' ', '\\', 'a', '$'], 6)), (words) => {
      fc.pre(!words.join().includes("'"));
      expect(splitWords(words.map(quoteWord).join(' '))).toEqual(words);
    }),
  );
});

test('a real shell reads a command back as the same words', () => {
  const words = fc
    .sample(soup(["'", '"', ' ', '\\', '$a', '`', '*', ';', '~', '\n'], 6), 200)
    .filter((word) => !word.includes('\0'));
  const { stdout } = execaSync('sh', ['-c', shellCommand(['printf', '%s\\0', ...words])]);
  expect(stdout.split('\0').slice(0, -1)).toEqual(words);
});
