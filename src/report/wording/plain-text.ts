// Controls, and the marks that reorder text. A tab and a newline are harmless.
const UNSAFE = /[^\P{Cc}\n\t]|[\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff\p{Cs}]/gu;

/** Text from a book or a program, with whatever a terminal would act on written out as an escape. */
export function plainText(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u{${character.charCodeAt(0).toString(16)}}`);
}

export function plainLine(text: string): string {
  return plainText(text).replaceAll('\n', ' ');
}
