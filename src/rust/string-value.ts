const ESCAPE = /\\(?:x(\w\w)|u\{(\w+)\}|\n\s*|(.))/g;
const ESCAPED: Record<string, string> = { n: '\n', r: '\r', t: '\t', 0: '\0' };

/** The text that a string token stands for. */
export function stringValue(token: string): string {
  const inside = token.slice(token.indexOf('"') + 1, token.lastIndexOf('"'));
  if (/^[bc]?r/.test(token)) return inside;
  return inside.replace(ESCAPE, (escape, byte?: string, unicode?: string, character: string = '') => {
    const digits = byte ?? unicode?.replaceAll('_', '');
    if (digits === undefined) return ESCAPED[character] ?? character;
    const code = Number.parseInt(digits, 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : escape;
  });
}
