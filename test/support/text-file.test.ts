import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeText } from '../../src/support/text-file.js';
import { loadConfig } from '../../src/config/load.js';
import { block, type Files, Project } from '../helpers/project.js';

const CLEAN = {
  'book.toml': '[book]\ntitle = "Café 本"\n\n[rust]\nedition = "2021"\n',
  'bookrunner.toml': '[env]\nWORD = "größe"\n',
  'src/SUMMARY.md': '# Summary\n\n- [Глава](<a é.md>)\n  - [B](b.md)\n',
  'src/a é.md': `# Глава\n\n${block('# let größe = 1;\n{{#include part.rs:x}}', 'rust,no_run')}`,
  'src/b.md': block('let b = 2;'),
  'src/part.rs': '// ANCHOR: x\nlet a = "é";\n// ANCHOR_END: x\n',
  'configs/books/Café 本/Глава/3.props': '// codegen-fail\n// reason: 理由\n',
  'configs/books/Café 本/Глава/B/1.diff': '- 1\n+ 1 let c = 3;\n',
};

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const SAVED_AS: Record<string, (text: string) => string | Buffer> = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16LE': (text) => utf16(`\uFEFF${text}`),
  'UTF-16BE': (text) => utf16(`\uFEFF${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) =>
    text.replace(/^ {2}/gm, '\t').replaceAll(' = "2021', '\t=\t"2021').replaceAll('// ', '//\t'),
  'trailing spaces': (text) => text.replaceAll('\n', '  \n'),
  'no final newline': (text) => text.trimEnd(),
};

async function meaningOf(files: Files) {
  const project = new Project(files);
  const { examples, problems } = await project.load();
  return {
    problems,
    env: loadConfig(project.path('bookrunner.toml')).env,
    examples: examples.map(({ id, tags, fingerprint, sourceLines }) => ({
      id,
      tags,
      fingerprint,
      source: sourceLines.map(({ text }) => text.trimEnd()),
    })),
  };
}

test('the clean files mean what they say', async () => {
  const { examples, problems } = await meaningOf(CLEAN);
  expect(problems).toEqual([]);
  expect(examples).toMatchObject([
    {
      id: 'Café 本/Глава/3',
      source: expect.arrayContaining(['// reason: 理由', 'let größe = 1;', 'let a = "é";']),
    },
    { id: 'Café 本/Глава/B/1', source: expect.arrayContaining(['let c = 3;']) },
  ]);
});

test.each(Object.entries(SAVED_AS))('files saved with %s mean the same', async (_, save) => {
  const files = Object.fromEntries(Object.entries(CLEAN).map(([name, text]) => [name, save(text)]));
  expect(await meaningOf(files)).toEqual(await meaningOf(CLEAN));
});

test('file names with decomposed accents, as macOS writes them, mean the same', async () => {
  const files = Object.fromEntries(
    Object.entries(CLEAN).map(([name, text]) => [name.normalize('NFD'), text]),
  );
  expect(await meaningOf(files)).toEqual(await meaningOf(CLEAN));
});

test('a legacy code page is named with its line, not guessed', async () => {
  const { problems } = await meaningOf({ ...CLEAN, 'src/b.md': Buffer.from('ok\ncafé\n', 'latin1') });
  expect(problems[0]).toMatchObject({
    severity: 'error',
    message: expect.stringContaining('not valid UTF-8 at line 2'),
  });
});

test('any bytes give clean text or a remedy', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      const file = decodeText(Buffer.from(bytes));
      if (file.error === undefined) expect(file.text).not.toMatch(/[\r\0]/);
      else expect(file.error).toContain('save it with');
    }),
    { numRuns: 500 },
  );
});
