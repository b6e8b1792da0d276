// Finds Rust fences that were meant as examples, but that Markdown reads as the text of another block.

export interface Swallowed {
  line: number;
  message: string;
}

interface Fence {
  marker: string;
  words: string[];
}

// A fence inside a block of these languages is quoted on purpose. Other blocks, such as `admonish`, render their
// content.
const QUOTING_LANGUAGES =
  /^(|bash|console|diff|hbs|html|markdown|mdx?|none|output|plain|plaintext|rs|rust|sh|shell|te?xt|toml|ya?ml)$/i;

/** `html` is a stretch of an HTML block outside its comments, which begins on `firstLine`. */
export function swallowedByHtml(html: string, firstLine: number): Swallowed[] {
  const message =
    'this Rust block never runs, because it is part of the HTML above it; put a blank line before its fence';
  return rustFencesIn(html.split('\n')).map(({ index }) => ({ line: firstLine + index, message }));
}

export function swallowedByIndentation(code: string[], firstLine: number): Swallowed[] {
  const message =
    'this Rust fence is indented so far that Markdown reads it as literal code; indent it at most three spaces more than the text around it';
  return rustFencesIn(code).map(({ index }) => ({ line: firstLine + index, message }));
}

/** An indented fence cannot end a paragraph, as under the `!!! note` of an admonition. */
export function swallowedByParagraph(text: string, firstLine: number): Swallowed[] {
  const message =
    'this Rust block never runs, because its indentation makes it part of the paragraph above; remove the indentation, or use `--preprocess` if a preprocessor unwraps it';
  const lines = text.split('\n');
  const isCodeSpan = (index: number, marker: string): boolean => lines[index]?.split(marker).length !== 2;
  return rustFencesIn(lines).flatMap(({ index, marker }) =>
    isCodeSpan(index, marker) ? [] : { line: firstLine + index, message },
  );
}

export function swallowedByFence(opening: string, code: string[], firstLine: number): Swallowed[] {
  const outer = readFence(opening);
  if (!outer) return [];
  const [language = ''] = outer.words;
  return rustFencesIn(code).flatMap(({ index, marker }) => {
    const line = firstLine + index;
    // The inner fence is long enough to close the outer block, so it was not nested on purpose.
    if (marker.startsWith(outer.marker) && !code[index]?.startsWith('    ')) {
      const message = `this Rust block never runs, because the block above it is not closed; end that one with a line that has its fence and nothing else, not even a tab`;
      return { line, message };
    }
    if (QUOTING_LANGUAGES.test(language)) return [];
    return {
      line,
      message: `this Rust block never runs, because it is inside a block tagged \`${language}\`; move it out, use \`--preprocess\` if a preprocessor unwraps it, or tag it \`ignore\``,
    };
  });
}

function rustFencesIn(lines: string[]): { index: number; marker: string }[] {
  return lines.flatMap((text, index) => {
    const fence = readFence(text.trim());
    return fence?.words[0] === 'rust' && !fence.words.includes('ignore')
      ? { index, marker: fence.marker }
      : [];
  });
}

function readFence(text: string): Fence | undefined {
  if (!text.startsWith('```') && !text.startsWith('~~~')) return undefined;
  let length = 3;
  while (text[length] === text[0]) length++;
  const info = text.slice(length).trim();
  return { marker: text.slice(0, length), words: info.split(/[\s,]+/) };
}
