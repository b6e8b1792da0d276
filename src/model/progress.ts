/** How far a run has got. While `done` is 0, `id` says what is being prepared. */
export interface Progress {
  /** Counts an example once for each tool that runs it. */
  done: number;
  total: number;
  failed: number;
  /** The id of the example that just finished. */
  id: string;
  /** The word after the count. Default: `done`. */
  activity?: string;
}
