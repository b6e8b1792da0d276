import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CappedOutput } from '../../src/support/capped-output.js';

test('the head and the tail are kept, however the output arrives', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ maxLength: 30 }), { maxLength: 20 }), (chunks) => {
      const output = new CappedOutput(20);
      for (const chunk of chunks) output.add(Buffer.from(chunk));
      const all = chunks.join('');
      const cut = `${all.slice(0, 10)}\n[… ${all.length - 20} bytes left out …]\n${all.slice(-10)}`;
      expect(output.toString()).toBe(all.length <= 20 ? all : cut);
    }),
  );
});
