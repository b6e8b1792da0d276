import { expect, test } from 'vitest';
import { settingsFor } from '../../src/props/expectation.js';
import { block, type Files, mdBook, Project } from '../helpers/project.js';

async function load(chapter: string, props: Files) {
  const files = Object.entries(props).map(([name, text]) => [`configs/books/${name}`, text]);
  const { examples, problems } = await new Project({
    ...mdBook({}),
    'src/SUMMARY.md': '- [It: (one)](a.md)\n',
    'src/a.md': chapter,
    ...Object.fromEntries(files),
  }).load();
  const example = examples[0]!;
  return { example, problems, under: (name: string) => settingsFor(example, { name, target: 'x86_64' }) };
}

const OWN = 'Book/It_ _one_/1';

test('tags, leading lines, defaults from the book down and own props merge in that order', async () => {
  const { example, problems, under } = await load(
    block(
      '// kani-flags: --a\n// kani-timeout: 1\n// verify-fail\nf();\n// kani-ignore',
      'rust,should_panic',
    ),
    {
      'Book/defaults.props': '// kani-flags: --b\n// timeout: 2\n// kani-check-fail\n// compile-flags: -O',
      'Book/It_ _one_/defaults.props': '// kani-flags: --c\n// kani-timeout: 3',
      [`${OWN}.props`]: '// kani-flags: --d\n// kani-codegen-fail\n// compile-flags: --edition=2018 -g',
    },
  );
  expect(problems).toEqual([]);
  expect(under('kani')).toEqual({
    expectation: { kind: 'known-failure', stage: 'codegen' },
    flags: ['--a', '--b', '--c', '--d'],
    timeoutSeconds: 3,
  });
  expect(under('rustc')).toEqual({ expectation: { kind: 'panic' }, flags: [], timeoutSeconds: 2 });
  expect(example).toMatchObject({ edition: '2018', compileFlags: ['-O', '-g'] });
});

test('a path matches without regard to case, and with the characters of the title', async () => {
  const { under, problems } = await load(block('f();'), { 'book/IT: (one)/1.PROPS': '// ignore' });
  expect(problems).toEqual([]);
  expect(under('rustc').expectation).toEqual({ kind: 'ignore', byProps: true });
});

test('`expect` makes one tool an exception to shared lines and to defaults', async () => {
  const { under } = await load(block('f();'), {
    'Book/defaults.props': '// kani-ignore',
    [`${OWN}.props`]: '// rustc-expect: pass\n// verify-fail\n// kani-expect: pass',
  });
  expect(under('kani').expectation).toEqual({ kind: 'succeed', through: 'verify' });
  expect(under('rustc').expectation).toEqual({ kind: 'known-failure', stage: 'verify' });
});

test("a tool's own reason beats the shared one, wherever it stands in the file", async () => {
  const { under } = await load(block('f();'), {
    'Book/defaults.props': '// rustc-reason: from afar',
    [`${OWN}.props`]: '// check-fail\n// kani-reason: mine\n// reason: shared',
  });
  expect([under('kani').reason, under('rustc').reason]).toEqual(['mine', 'shared']);
});

test('props never run a block that the book does not want run', async () => {
  const props = { [`${OWN}.props`]: '// verify-fail' };
  expect((await load(block('f();', 'no_run'), props)).under('rustc').expectation).toEqual({
    kind: 'succeed',
    through: 'codegen',
  });
  expect((await load(block('f();', 'ignore'), props)).under('rustc').expectation).toEqual({
    kind: 'ignore',
    byProps: false,
  });
});

test('a .diff edits the unhidden code before it is wrapped', async () => {
  const { example } = await load(block('# old();\nf();'), {
    [`${OWN}.diff`]: '- 1\n+ 1 #![no_implicit_prelude]',
  });
  expect(example.source).toContain('#![no_implicit_prelude]\nfn main() {\nf();\n}');
  expect(example.source).not.toContain('old');
});

test('a .diff that does not apply breaks its example', async () => {
  const { example, problems } = await load(block('f();'), { [`${OWN}.diff`]: '- 2' });
  expect(example.defect).toContain('does not apply');
  expect(problems).toMatchObject([{ severity: 'error', line: 1 }]);
});

test.each([
  ['Book/It_ _one_/2.props', '// ignore', 'error', `the nearest are \`${OWN}\``],
  ['Book/It_ _two_/1.diff', '- 1', 'error', `the nearest are \`${OWN}\``],
  ['Book/Gone/defaults.props', '// ignore', 'error', 'no example is in this folder'],
  ['Book/defaults.diff', '- 1', 'error', 'edits one example'],
  ['Book/defaults.props', '// ignore\n// example: 0123456789ab', 'error', 'take no `example`'],
  [`${OWN}.props`, '// ignore\n// example: 0123456789ab', 'warning', 'orphaned'],
  [`${OWN}.props`, '// ignore\n// example: 0123', 'error', '12 hex digits'],
  [
    `${OWN}.props`,
    '// ignore\n// example: 0123456789ab\n// example: 0123456789ac',
    'error',
    'another example',
  ],
  [`${OWN}.prop`, '// ignore', 'warning', 'is not read'],
])('%s with %j is reported, and not applied', async (path, text, severity, message) => {
  const { example, problems } = await load(block('f();'), { [path]: text });
  expect(problems).toMatchObject([
    { severity, file: expect.stringContaining(path), message: expect.stringContaining(message) },
  ]);
  expect(example.directives).toEqual([]);
  expect(example.source).toContain('f();');
});

test('props read the same in UTF-16 with CRLF', async () => {
  const bytes = Buffer.from('\uFEFF// kani-ignore \r\n// timeout: 4', 'utf16le');
  const { example, problems } = await load(block('f();'), { [`${OWN}.props`]: bytes });
  expect(problems).toEqual([]);
  expect(example.directives.map(({ text }) => text)).toEqual(['kani-ignore', 'timeout: 4']);
});
