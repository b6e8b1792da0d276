// Parses Kani's verification output. `verification.ts` judges it.
import { basename } from 'node:path';
import { type Check, checkSchema } from '../../model/harness.js';

export interface HarnessReport {
  /** Empty if the `Checking harness` line is missing. */
  name: string;
  checks: Check[];
  /** The numbers of failed checks and of covers, according to Kani's summary. */
  counted: { failed: number; covers: number };
  /** Absent if Kani stopped before its verdict. */
  verdict?: 'SUCCESSFUL' | 'FAILED';
  shouldPanic: boolean;
  /** The harness's output without the checks. */
  remarks: string;
}

export interface KaniReport {
  harnesses: HarnessReport[];
  /** From the closing `Complete` line. Absent if the run was cut short. */
  totals?: { verified: number; failed: number };
  foundNoHarness: boolean;
}

/** Only checks located in `file` get a line number. */
export function readKaniOutput(output: string, file: string): KaniReport {
  const [before = '', ...parts] = output.split(/^Checking harness (.+)\.\.\.$/m);
  const named = parts.flatMap((name, index) =>
    index % 2 === 0 ? [readHarness(name, parts[index + 1] ?? '', file)] : [],
  );
  const unnamed = readHarness('', before, file);
  const [, verified, failed] =
    /^Complete - (\d+) successfully verified harnesses, (\d+) failures, \d+ total\.$/m.exec(output) ?? [];
  return {
    harnesses: unnamed.verdict !== undefined || unnamed.checks.length > 0 ? [unnamed, ...named] : named,
    totals: verified === undefined ? undefined : { verified: Number(verified), failed: Number(failed) },
    foundNoHarness: /^No proof harnesses .* were found to verify/m.test(output),
  };
}

// A description is not escaped, and may hold quotes and line breaks. It ends at the quote that is followed by a
// location, or by a blank line and the next part of the report.
const CHECK =
  /^Check \d+: (.+)\n\s+- Status: (\w+)\n\s+- Description: "([^]*?)"(?:\n[ \t]+- Location: (.*)|(?=\n+(?:Check \d+: |SUMMARY:|(?![^]))))/gm;

function readHarness(name: string, text: string, file: string): HarnessReport {
  const checks = [...text.matchAll(CHECK)].map(
    ([, name = '', status, description = '', location = '']): Check => {
      const [, path = '', line] = /^(.+?):(\d+)(?::\d+)?(?: in function .*)?$/.exec(location) ?? [];
      return {
        name,
        // The name is `FUNCTION.CLASS.NUMBER`, where the function may be absent or contain dots.
        class: name.split('.').at(-2) ?? '',
        status: checkSchema.shape.status.safeParse(status).data ?? 'ERROR',
        description,
        line: basename(path) === basename(file) ? Number(line) : undefined,
      };
    },
  );
  const remarks = text.replace(CHECK, '');
  // The last match counts, as the descriptions of failed checks above it could contain such a line.
  const [, verdict, suffix] =
    [...remarks.matchAll(/^VERIFICATION:- (SUCCESSFUL|FAILED)( \(.*\))?$/gm)].at(-1) ?? [];
  return {
    name,
    checks,
    counted: {
      failed: Number(/^ \*\* (\d+) of \d+ failed/m.exec(remarks)?.[1] ?? 0),
      covers: Number(/^ \*\* \d+ of (\d+) cover properties/m.exec(remarks)?.[1] ?? 0),
    },
    verdict: verdict as HarnessReport['verdict'],
    shouldPanic: suffix !== undefined,
    remarks,
  };
}
