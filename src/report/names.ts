/** A path in the output folder, and the file's content. */
export type OutputFile = readonly [name: string, content: string | Buffer];

export const PAGE_ASSETS: readonly string[] = ['html/page.js', 'html/page.css'];

/** The files that every run writes, whatever the books. */
export const REPORT_NAMES: readonly string[] = [
  'index.html',
  'bookrunner.txt',
  'bug-reports.md',
  'results.json',
  'junit.xml',
  'badge.svg',
  'html/index.js',
  'html/code.js',
  ...PAGE_ASSETS,
];

/** Where an example's generated source goes in the output folder. */
export function sourceFileOf(id: string): string {
  return `books/${id}.rs`;
}
