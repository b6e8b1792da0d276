// The data that the page loads. Stored as scripts, because a page on file:// cannot use `fetch`.
import type { Ratio } from '../../../model/coverage.js';
import type { Stage } from '../../../model/stage.js';
import type { Change } from '../../../results/compare/changes-schema.js';
import type { Rated } from '../../../results/rates.js';
import type { ExampleResult, Results } from '../../../results/schema.js';
import type { Mark } from './marks.js';

/** The part of one tool's result that the outline and the filters need. */
export interface Cell extends Rated {
  marks: Mark[];
  /** `stage`, `gap`, `blocker` and `message` are present only for a failure or a known failure. */
  stage?: Stage;
  gap?: string;
  blocker?: string;
  message?: string;
  verdicts?: string[];
  /** The change since the baseline. */
  change?: Change['kind'];
  /** The outcome changed more than once in recent runs. */
  flips?: true;
  regions?: Ratio;
}

export interface Row extends Pick<
  ExampleResult,
  'id' | 'book' | 'chapters' | 'file' | 'line' | 'heading' | 'features'
> {
  tags: string[];
  /** The first distinctive line of the example's code. */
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
  /** The unreached ranges, by tool and then by source line. */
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

/** The global variable in which each data file stores its content. */
export const DATA_GLOBAL = 'bookrunnerData';

export const DETAILS_PER_FILE = 100;

export function detailsNameOf(rowIndex: number): `examples-${number}` {
  return `examples-${Math.floor(rowIndex / DETAILS_PER_FILE)}`;
}

export function dataFileOf(name: keyof Data): string {
  return `html/${name}.js`;
}
