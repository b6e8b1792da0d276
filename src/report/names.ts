// The names of the files in the output folder.
/** A path in the output folder, and what goes there. */
export type OutputFile = readonly [name: string, content: string | Buffer];

export const PAGE_ASSETS: readonly string[] = ['html/page.js', 'html/page.css'];

/** The names that a run takes in the output folder, whatever the books. */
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
