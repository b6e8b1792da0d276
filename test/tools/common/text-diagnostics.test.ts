import { execa } from 'execa';
import { expect, test } from 'vitest';
import { diagnosticsOf, parseMessages, renderMessages } from '../../../src/rust/diagnostics.js';
import { readTextDiagnostics } from '../../../src/tools/common/text-diagnostics.js';

test("rustc's text gives the diagnostics that its JSON does", async () => {
  const input = `
    fn takes(_: u8) {}
    fn moves(s: String) { drop(s); drop(s); let unused = 1; }
    fn main() {
        takes("error: not a headline");
        compile_error!("by hand");
    }`;
  const args = ['-', '--emit=metadata=-', '--error-format=json'];
  const messages = parseMessages((await execa('rustc', args, { input, reject: false })).stderr);
  const expected = diagnosticsOf(messages, '<anon>');
  expect(expected.map(({ code }) => code)).toEqual(expect.arrayContaining(['E0308', undefined]));
  expect(readTextDiagnostics(renderMessages(messages), '<anon>')).toEqual(
    // The text does not name a lint.
    expected.map((found) => ({ ...found, code: found.code?.startsWith('E') ? found.code : undefined })),
  );
});
