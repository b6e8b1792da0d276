import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FILTERS, linkTo, routeOf, sourceLinkOf, VIEWS } from '../../../src/report/html/shared/links.js';

const text = fc.string({ unit: 'binary', minLength: 1 });

test('a link gives back its view, filters and example, whatever their text', () => {
  const filters = fc.dictionary(fc.constantFrom(...FILTERS), text);
  fc.assert(
    fc.property(fc.constantFrom(...VIEWS), filters, text, (view, filters, id) => {
      const { hash } = new URL(linkTo(view, filters, id), 'file:///index.html');
      expect(routeOf(hash)).toEqual({ view, filters, id });
    }),
  );
});

test('a hash that names no view shows the overview', () => {
  expect(routeOf('#%?%=&nonsense')).toEqual({ view: 'overview', filters: {} });
});

test("the link to an example's source escapes what a URL would act on", () => {
  expect(sourceLinkOf('C# 100%/a\ud800/3')).toBe('books/C%23%20100%25/a%EF%BF%BD/3.rs');
});
