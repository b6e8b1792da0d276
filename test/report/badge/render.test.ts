import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { renderBadge } from '../../../src/report/badge/render.js';
import { failed, HOSTILE, HOSTILE_SHOWN, passed, resultsOf } from '../../helpers/results.js';

function textsOf(svg: string) {
  const texts: string[] = [];
  const parser = new SaxesParser();
  parser.on('text', (text) => void (text.trim() && texts.push(text)));
  parser.write(svg).close();
  return texts.slice(1);
}

test("the badge is well-formed, and has each tool's rate", () => {
  const results = resultsOf(
    [passed(), failed('check')].map((other) => ({ results: { rustc: passed(), [HOSTILE]: other } })),
  );
  expect(textsOf(renderBadge(results))).toEqual(['rustc', '100% handled', HOSTILE_SHOWN, '50.0% handled']);
});

test('a part of a run has no rate', () => {
  expect(textsOf(renderBadge(resultsOf([{ results: { rustc: passed() } }], { filtered: true })))).toEqual([
    'rustc',
    'partial',
  ]);
});
