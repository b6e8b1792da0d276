// What the first line of front matter must look like: a key for YAML's `---`, a key or table for Zola's `+++`.
const FIRST_KEY: Record<string, RegExp> = {
  '---': /^["']?[\w-][\w .-]*["']?:(\s|$)/,
  '+++': /^(\[|[\w.-]+\s*=)/,
};

/** Blanks a page's front matter, so that every other line keeps its number. */
export function withoutFrontMatter(markdown: string): string {
  const marker = markdown.slice(0, 3);
  if (!Object.hasOwn(FIRST_KEY, marker)) return markdown;
  const lines = markdown.split('\n');
  const end = lines.findIndex((line, index) => index > 0 && line.trimEnd() === marker);
  if (lines[0]?.trimEnd() !== marker || end < 0) return markdown;
  // `---` is also a thematic break, and the text between two breaks may hold an example.
  const inside = lines.slice(1, end);
  const first = inside.find((line) => line.trim() !== '' && !line.startsWith('#')) ?? '';
  const hasFence = inside.some((line) => line.startsWith('```') || line.startsWith('~~~'));
  if (!FIRST_KEY[marker]?.test(first) || (marker === '---' && hasFence)) return markdown;
  return lines.fill('', 0, end + 1).join('\n');
}
