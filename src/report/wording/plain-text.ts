// Control characters other than tab and newline, bidirectional overrides, and invalid code points.
const UNSAFE = /[^\P{Cc}\n\t]|[\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff\p{Cs}]/gu;

/** Escapes the characters in untrusted text that a terminal would act on. */
export function plainText(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`);
}

export function plainLine(text: string): string {
  return plainText(text).replaceAll('\n', ' ');
}
