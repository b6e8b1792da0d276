import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { renderJunit } from '../../../src/report/junit/render.js';
import {
  compileError,
  failed,
  HOSTILE,
  HOSTILE_SHOWN,
  ignored,
  known,
  passed,
  rejected,
  resultsFullOf,
  resultsOf,
} from '../../helpers/results.js';

/** Every element in order, by a parser that throws on anything malformed. */
function elementsOf(xml: string) {
  const elements: Record<string, string>[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => elements.push({ tag: name, ...attributes }));
  parser.on('text', (text) => void (text.trim() && (elements.at(-1)!.text = text)));
  parser.write(xml).close();
  return elements;
}

test('failures fail, known failures are skipped, and errors in the book are errors', () => {
  const broken = failed(
    'check',
    { ...compileError('E0308'), line: 3 },
    { output: 'mismatched', seconds: 0.25 },
  );
  const results = resultsOf(
    [
      { results: { rustc: passed({ harnesses: [{ name: 'sum', verdict: 'tested' }] }) } },
      { results: { rustc: rejected('check') } },
      { origins: [{ at: 2, count: 2, file: 'part.rs', line: 7 }], results: { rustc: broken } },
      { results: { rustc: known('check', compileError('E0658'), 'too new') } },
      { results: { rustc: ignored() } },
    ],
    { problems: [{ severity: 'error', file: 'a.md', line: 2, message: 'no such file' }], partial: true },
  );
  expect(elementsOf(renderJunit(results))).toMatchObject([
    { tag: 'testsuites', tests: '7', failures: '1', errors: '2', skipped: '2', time: '0.250' },
    { tag: 'testsuite', name: 'Book (rustc)', tests: '5', failures: '1', errors: '0', skipped: '2' },
    { tag: 'testcase', name: 'Book/Chapter/1', classname: 'Book (rustc)', file: 'chapter.md', line: '1' },
    { tag: 'system-out', text: 'sum: tested' },
    { tag: 'testcase', name: 'Book/Chapter/2' },
    { tag: 'testcase', name: 'Book/Chapter/3', time: '0.25' },
    {
      tag: 'failure',
      message: 'check: error[E0308]: no',
      text: 'part.rs:8: check: error[E0308]: no\n\nmismatched',
    },
    { tag: 'testcase' },
    { tag: 'skipped', message: 'known to fail: too new' },
    { tag: 'testcase' },
    { tag: 'skipped', message: 'ignored by the book' },
    { tag: 'testsuite', name: 'Problems', errors: '2' },
    { tag: 'testcase', name: 'a.md:2' },
    { tag: 'error', message: 'no such file' },
    { tag: 'testcase' },
    { tag: 'error', message: expect.stringContaining('interrupted') },
  ]);
});

test('a class name has no dot, at which Jenkins would split it', () => {
  const results = resultsOf([{ book: 'Guide 2.0', results: { 'rustc-1.63': passed() } }]);
  expect(elementsOf(renderJunit(results)).slice(1)).toMatchObject([
    { name: 'Guide 2.0 (rustc-1.63)' },
    { classname: 'Guide 2_0 (rustc-1_63)' },
  ]);
});

test('no text changes the structure of the XML', () => {
  const elementsWith = (text: string) => elementsOf(renderJunit(resultsFullOf(text)));
  const tags = elementsWith('plain').map(({ tag }) => tag);
  const unit = fc.oneof(
    fc.constantFrom('\0', '\r', '\ud800', '\uffff', '<', '&', '"'),
    fc.string({ unit: 'binary' }),
  );
  fc.assert(
    fc.property(fc.array(unit), (parts) => {
      expect(elementsWith(`x${parts.join('')}`).map(({ tag }) => tag)).toEqual(tags);
    }),
  );
  expect(elementsWith(HOSTILE).find(({ tag }) => tag === 'error')?.message).toBe(HOSTILE_SHOWN);
});
