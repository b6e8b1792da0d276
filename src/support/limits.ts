const MIB = 1024 * 1024;

/** Bounds on a book, far above any real one. docs/books.md lists them. */
export const LIMITS = {
  fileBytes: 8 * MIB,
  fileLines: 200_000,
  summaryBytes: MIB / 2,
  summaryLines: 5_000,
  summaryMarks: 25_000,
  summaryMarksPerEntry: 400,
  outlineDepth: 32,
  includeDepth: 10,
  includesPerChapter: 10_000,
  expandedChapterBytes: 16 * MIB,
  expandedBookBytes: 64 * MIB,
  blockNesting: 100,
  preprocessorSeconds: 300,
  preprocessorOutputBytes: 64 * MIB,
} as const;

export function formatBytes(bytes: number): string {
  return bytes < MIB ? `${bytes / 1024} KiB` : `${bytes / MIB} MiB`;
}
