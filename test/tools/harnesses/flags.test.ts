import fc from 'fast-check';
import { expect, test } from 'vitest';
import { translateFlags } from '../../../src/tools/harnesses/flags.js';

function translate(lines: string[], unstable: string[] = []) {
  const { options, last } = translateFlags(
    lines.map((line) => line.split(' ')),
    unstable,
  );
  return [...options, ...last].join(' ');
}

test.each([
  [['--enable-unstable --cbmc-args --unwind 5'], '-Z unstable-options --cbmc-args --unwind 5'],
  [['--cbmc-args --unwind 0'], '-Z unstable-options --cbmc-args --unwind 0'],
  [
    ['--cbmc-args --object-bits 12', '--solver z3'],
    '-Z unstable-options --solver z3 --cbmc-args --object-bits 12',
  ],
  [['--default-unwind 3', '--cbmc-args --unwind 5'], '-Z unstable-options --cbmc-args --unwind 5'],
  [['--cbmc-args --unwind 5', '--default-unwind=3'], '--default-unwind 3'],
  [
    ['--default-unwind 3 --cbmc-args --unwindset f.0:2'],
    '-Z unstable-options --cbmc-args --unwindset f.0:2 --unwind 3',
  ],
  [['--unwind 4 --function main'], '--default-unwind 4'],
  [['--unwind 4 --function check'], '--harness check --unwind 4'],
  [['--harness-timeout 5s --restrict-vtable'], '-Z restrict-vtable -Z unstable-options --harness-timeout 5s'],
  [['-q --output-format=old -j 4 --jobs --fail-uncoverable -Z list --tests'], '--tests'],
])('%j becomes %s', (lines, expected) => {
  expect(translate(lines)).toBe(expected);
});

test('a feature is passed once, wherever it was enabled', () => {
  expect(translate(['-Zstubbing --unstable=async-lib'], ['async-lib'])).toBe('-Z async-lib -Z stubbing');
});

test('no mix of lines gives Kani two bounds, or anything of its own after --cbmc-args', () => {
  const line = fc.constantFrom(
    ...['--unwind 1', '--default-unwind 2', '--cbmc-args --unwind 3', '--cbmc-args --slice'],
    ...['--enable-unstable', '--harness h', '-Z stubbing'],
  );
  fc.assert(
    fc.property(fc.array(line), (lines) => {
      const [own, swallowed] = translate(lines).split('--cbmc-args');
      const wanted = lines.findLast((line) => line.includes('unwind'))?.at(-1);
      expect([...`${own}${swallowed}`.matchAll(/unwind (\d)/g)].map(([, bound]) => bound)).toEqual(
        wanted ? [wanted] : [],
      );
      expect(swallowed ?? '').not.toMatch(/-Z|--harness|--default/);
      if (swallowed) expect(own).toContain('-Z unstable-options');
    }),
  );
});
