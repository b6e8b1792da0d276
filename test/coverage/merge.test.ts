import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { Raw, RawCheck } from '../../src/coverage/formats.js';
import { mergeRaw } from '../../src/coverage/merge.js';

const check = fc
  .record({
    function: fc.constantFrom('f', 'g', '__proto__'),
    line: fc.integer({ min: 1, max: 3 }),
    status: fc.constantFrom('COVERED', 'UNCOVERED', 'UNDETERMINED'),
  })
  .map(({ line, ...rest }): RawCheck => ({
    ...rest,
    term: { Counter: 0 },
    region: { file: 'a.rs', start: [line, 1], end: [line, 9] },
  }));

const merged = (raws: Raw[]) => mergeRaw(raws.map((raw, index) => ({ name: `raw${index}`, raw })));

test('each region counts the checks that list it and reach it, in any order of the files', () => {
  fc.assert(
    fc.property(fc.array(fc.array(check), { minLength: 1 }), (files) => {
      const raws = files.map((checks) => ({ data: { 'a.rs': checks } }));
      const tallies = merged(raws).data['a.rs'].flatMap(([, own]) => own);
      for (const tally of tallies) {
        const same = files
          .flat()
          .filter(
            (each) => each.function === tally.function && each.region.start[0] === tally.region.start[0],
          );
        expect(tally.total_times).toBe(same.length);
        expect(tally.times_covered).toBe(same.filter(({ status }) => status === 'COVERED').length);
      }
      expect(tallies.reduce((sum, tally) => sum + tally.total_times, 0)).toBe(files.flat().length);
      expect(JSON.stringify(merged(raws.toReversed()))).toBe(JSON.stringify(merged(raws)));
    }),
  );
});

test('runs of different versions of a source are not merged', () => {
  const of = (sha256: string): Raw => ({ data: { 'a.rs': [] }, sources: { 'a.rs': { sha256 } } });
  expect(merged([of('1'), of('1')]).sources).toEqual({ 'a.rs': { sha256: '1' } });
  expect(() => merged([of('1'), of('2')])).toThrow(/`raw0` and `raw1` cannot be merged: `a.rs` changed/);
});
