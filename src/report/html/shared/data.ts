// What Node writes for the page. It travels in scripts, because a page on file:// may not fetch.
import type { Ratio } from '../../../model/coverage.js';
import type { Stage } from '../../../model/stage.js';
import type { Change } from '../../../results/compare/changes-schema.js';
import type { Rated } from '../../../results/rates.js';
import type { ExampleResult, Results } from '../../../results/schema.js';
import type { Mark } from './marks.js';

/** One tool's result, as far as the outline shows it and the filters need it. */
export interface Cell extends Rated {
  marks: Mark[];
  /** These four only where the tool falls short. */
  stage?: Stage;
  gap?: string;
  blocker?: string;
  message?: string;
  verdicts?: string[];
  /** Since the baseline. */
  change?: Change['kind'];
  /** It went from passing to failing and back, or the reverse, in recent runs. */
  flips?: true;
  regions?: Ratio;
}

export interface Row extends Pick<
  ExampleResult,
  'id' | 'book' | 'chapters' | 'file' | 'line' | 'heading' | 'features'
> {
  tags: string[];
  /** A telling line of its code. */
  preview?: string;
  differs?: true;
  /** In the order of the tools. */
  cells: (Cell | null)[];
}

export interface Index extends Pick<Results, 'tools' | 'books' | 'invocation'> {
  /** The labels of the runs in the history. */
  runs?: string[];
  rows: Row[];
}

export type Range = readonly [start: number, end: number];

export interface Detail {
  example: ExampleResult;
  /** By tool, then by source line. */
  unreached: Record<string, Range[][]>;
  /** By tool: the command that records its failure as known. */
  propsCommands: Record<string, string | undefined>;
}

/** The data files, by name. */
export interface Data {
  index: Index;
  /** The code of each row, for searching. */
  code: string[];
  [details: `examples-${number}`]: Detail[];
}

/** The global in which each data file leaves its content. */
export const DATA_GLOBAL = 'bookrunnerData';

export const DETAILS_PER_FILE = 100;

export function detailsNameOf(rowIndex: number): `examples-${number}` {
  return `examples-${Math.floor(rowIndex / DETAILS_PER_FILE)}`;
}

export function dataFileOf(name: keyof Data): string {
  return `html/${name}.js`;
}
