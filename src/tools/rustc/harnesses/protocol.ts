// The protocol between bookrunner and the harness runtime. runtime/README.md describes it.
import type { Environment } from '../../../config/environment.js';
import { discoverHarnesses } from '../../../rust/harnesses/discover.js';
import { integersIn } from '../../../rust/harnesses/literals.js';
import { replayFor } from '../../harnesses/replay.js';
import type { Job } from '../../tool.js';

export interface Located {
  file?: string;
  line?: number;
  column?: number;
}

export type ReportRecord = Located &
  (
    | { record: 'harness'; function: string; target: string; resolved: string }
    | { record: 'attribute'; function: string; name: string; arguments: string }
    | { record: 'cover'; description: string; state: 'declared' | 'reached' | 'satisfied' }
    | { record: 'listed' }
    | { record: 'value'; type: string; value: string }
    | { record: 'failure'; class: string; description: string; replay: string }
    | { record: 'rejection' }
    | { record: 'unchecked'; what: string }
    | { record: 'outside'; what: string }
    | {
        record: 'summary';
        whole: boolean;
        executions: number;
        completed: number;
        cutOff: number;
        outOfTime: boolean;
        targetCalled: boolean;
        watched: boolean;
      }
  );

export type RecordOf<Kind> = Extract<ReportRecord, { record: Kind }>;

export function recordsOf<Kind extends ReportRecord['record']>(
  records: readonly ReportRecord[],
  kind: Kind,
): RecordOf<Kind>[] {
  return records.filter((record): record is RecordOf<Kind> => record.record === kind);
}

/** Parses records up to the first invalid line, so a damaged report lacks its closing record. */
export function parseReport(text: string): ReportRecord[] {
  const records: ReportRecord[] = [];
  for (const line of text.split('\n')) {
    try {
      const record = JSON.parse(line) as Partial<ReportRecord> | null;
      if (typeof record?.record !== 'string') break;
      records.push(record as ReportRecord);
    } catch {
      break;
    }
  }
  return records;
}

// Enough for any example, and well within the size limit of an environment variable.
const MAX_LITERALS = 256;

/** The environment variables that make the program run one harness. */
export function requestFor({ example: { source }, harnessOptions }: Job, harness: string): Environment {
  const { target, placedPath } =
    discoverHarnesses(source).harnesses.find(({ name }) => name === harness) ?? {};
  const variables = {
    BOOKRUNNER_HARNESS: harness,
    BOOKRUNNER_LITERALS: integersIn(source).slice(0, MAX_LITERALS).join(),
    BOOKRUNNER_UNSTABLE: harnessOptions.unstable?.join(),
    BOOKRUNNER_ASSERT_CONTRACTS: harnessOptions.requests?.assertsContracts === false ? 'false' : undefined,
    BOOKRUNNER_TARGET_PLACE: placedPath && `${target?.line},${target?.column}`,
    BOOKRUNNER_REPLAY: replayFor(harnessOptions.replay, harness),
  };
  return Object.fromEntries(
    Object.entries(variables).flatMap(([name, value]) => (value ? [[name, value]] : [])),
  );
}
