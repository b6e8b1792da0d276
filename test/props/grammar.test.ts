import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Problem } from '../../src/model/problem.js';
import { applyCodeEdits } from '../../src/props/code-edits.js';
import { parseDirective } from '../../src/props/directive.js';
import { parseProps } from '../../src/props/parse.js';

const TOOLS = ['rustc', 'kani', 'rustc-1.63'];

function parse(...lines: string[]) {
  const problems: Problem[] = [];
  const directives = parseProps(lines.join('\n'), 'a.props', TOOLS, problems);
  return { texts: directives.map(({ text }) => text), directives, problems };
}

describe('a directive', () => {
  test.each([
    ['verify-fail', { kind: 'fail', prediction: 'verify-fail' }],
    ['kani-codegen-fail', { tool: 'kani', kind: 'fail', prediction: 'codegen-fail' }],
    ['rustc-1.63-check-fail', { tool: 'rustc-1.63', kind: 'fail', prediction: 'check-fail' }],
    ['rustc-1.63-expect: compiles', { tool: 'rustc-1.63', kind: 'expect', prediction: 'compiles' }],
    ['kani-ignore', { tool: 'kani', kind: 'ignore' }],
    ['timeout: 2.5', { kind: 'timeout', seconds: 2.5 }],
    [
      'kani-flags: --cbmc-args --unwind 5',
      { tool: 'kani', kind: 'flags', flags: ['--cbmc-args', '--unwind', '5'] },
    ],
    [`compile-flags: --cfg 'a="b c"'`, { kind: 'compile-flags', flags: ['--cfg', 'a="b c"'] }],
    ['kani-reason: a: b', { tool: 'kani', kind: 'reason', value: 'a: b' }],
    ['example: 3F9A1C0D72BE', { kind: 'example', value: '3f9a1c0d72be' }],
  ])('%s is read', (text, setting) => {
    expect(parseDirective(text, TOOLS)).toEqual({ setting });
  });

  test.each([
    ['verfy-fail', 'did you mean `verify-fail`'],
    ['kani-codegen-fails', 'did you mean `kani-codegen-fail`'],
    ['kain-check-fail', 'did you mean `kani-check-fail`'],
    ['compile-flag: -O', 'did you mean `compile-flags`'],
    ['kani-flags --unwind 5', 'did you mean `kani-flags`'],
    ['Reason: why', 'did you mean `reason`'],
    ['kani-compile-flags: -O', 'holds for every tool'],
    ['flags: -O', '`TOOL-flags` or `compile-flags`'],
    ['check-fail: because', 'takes no value'],
    ['timeout: -1', 'positive number'],
    ['timeout:', 'needs a value'],
    ['expect: nothing', 'needs one of pass, check-fail'],
    ['compile-flags: --cfg "a', 'never closed'],
    ['compile-flags: --edition 2020', 'must be one of'],
  ])('%s is refused', (text, message) => {
    expect(parseDirective(text, TOOLS)).toEqual({ error: expect.stringContaining(message) });
  });

  test.each(['', 'See the tracking issue.', 'TODO: try again', 'https://example.org/a'])(
    '"%s" is a comment',
    (text) => {
      expect(parseDirective(text, TOOLS)).toEqual({ comment: true });
    },
  );
});

describe('a props file', () => {
  test('keeps its good lines beside a bad one, which is located', () => {
    const { texts, problems } = parse('// kani-ignore', '', 'verify-fail', '// timeout: 3');
    expect(texts).toEqual(['kani-ignore', 'timeout: 3']);
    expect(problems).toMatchObject([{ severity: 'error', line: 3 }]);
  });

  test.each(['miri-ignore', 'rustc-1.70-ignore'])('warns of %s, whose tool is not in the config', (text) => {
    expect(parse(`// ${text}`)).toMatchObject({ texts: [text], problems: [{ severity: 'warning' }] });
  });

  test.each([
    ['kani-check-fail', 'kani-verify-fail'],
    ['check-fail', 'verify-fail'],
    ['verify-fail', 'kani-check-fail'],
    ['kani-check-fail', 'kani-expect: pass'],
  ])('believes neither %s nor %s, however often they are repeated', (first, second) => {
    const { texts, problems } = parse(`// ${first}`, `// ${first}`, `// ${second}`);
    expect(texts).toEqual([]);
    expect(problems).toMatchObject([
      { severity: 'error', line: 3, message: expect.stringContaining('conflicts') },
    ]);
  });

  test.each([
    ['kani-check-fail', 'rustc-verify-fail'],
    ['verify-fail', 'kani-verify-fail'],
    ['verify-fail', 'kani-expect: check-fail'],
  ])('has no conflict between %s and %s', (first, second) => {
    expect(parse(`// ${first}`, `// ${second}`)).toMatchObject({ texts: [first, second], problems: [] });
  });

  test('loses no line silently, whatever it holds', () => {
    const word = fc.constantFrom(
      'kani-',
      'rustc-',
      'check-fail',
      'verify-fail',
      'flags',
      'expect',
      'timeout',
      ':',
      ' ',
      '"',
      '5',
    );
    const line = fc.oneof(
      fc.string({ unit: 'binary' }).map((text) => text.replaceAll('\n', '')),
      fc.array(word, { maxLength: 5 }).map((words) => `// ${words.join('')}`),
    );
    fc.assert(
      fc.property(fc.array(line, { maxLength: 8 }), (lines) => {
        const { directives, problems } = parse(...lines);
        for (const [index, text] of lines.map((line) => line.trim()).entries()) {
          const isComment = text.startsWith('//') && 'comment' in parseDirective(text.slice(2).trim(), TOOLS);
          const isUsed = directives.some(({ origin }) => origin.line === index + 1);
          const isReported = problems.some(
            ({ line, message }) => line === index + 1 || message.includes(`\`${text.slice(2).trim()}\``),
          );
          expect(text === '' || isComment || isUsed || isReported, text).toBe(true);
        }
      }),
      { numRuns: 500 },
    );
  });
});

describe('a .diff', () => {
  const apply = (code: string[], diff: string) => {
    const edited = applyCodeEdits(
      code.map((text) => ({ text })),
      diff,
      'a.diff',
    );
    return edited.error === undefined ? edited.code.map(({ text }) => text) : edited;
  };

  test('edits in sequence, and keeps indentation', () => {
    expect(apply(['a', 'b'], '- 1\n+ 1 x\n\n+ 2     y\n+ 4\n')).toEqual(['x', '    y', 'b', '']);
  });

  test.each(['- 3', '- 0', '+ 4 x', '- 1 a', '@@ -1 +1 @@'])('refuses `%s` with its line', (edit) => {
    expect(apply(['a', 'b'], `\n${edit}`)).toMatchObject({ line: 2, error: expect.any(String) });
  });

  test('can turn any code into any other', () => {
    const code = fc.array(fc.string(), { maxLength: 6 });
    fc.assert(
      fc.property(code, code, (from, to) => {
        const edits = [
          ...to.map((text, index) => `+ ${index + 1} ${text}`),
          ...from.map(() => `- ${to.length + 1}`),
        ];
        expect(apply(from, edits.join('\n'))).toEqual(to);
      }),
    );
  });

  test('gives code or a located error for any text', () => {
    const text = fc.string({ unit: fc.constantFrom('+', '-', ' ', '1', '9', '\n', 'x') });
    fc.assert(
      fc.property(text, (diff) => {
        const result = apply(['a'], diff);
        const edits = diff.split('\n').map((line) => line.trim());
        if (!Array.isArray(result)) return void expect(edits[result.line - 1]).toBeTruthy();
        const count = (sign: string) => edits.filter((edit) => edit.startsWith(sign)).length;
        expect(result).toHaveLength(1 + count('+') - count('-'));
      }),
    );
  });
});

test('prose that begins like a newer directive is still a comment in a props file', () => {
  const problems: Problem[] = [];
  const prose = ['output: differs on each run', 'Output', 'prelude: the 2021 one', 'continue: after the fix'];
  const text = [...prose, 'output: next-block', 'prelude: ../shared.rs']
    .map((line) => `// ${line}`)
    .join('\n');
  expect(parseProps(text, '/a.props', TOOLS, problems).map(({ kind }) => kind)).toEqual([
    'output',
    'prelude',
  ]);
  expect(problems).toEqual([]);
});
