// The grammar of what Kani prints while it verifies. Nothing here judges.
import { basename } from 'node:path';
import { type Check, checkSchema } from '../../model/harness.js';

/** What Kani printed for one harness. */
export interface HarnessReport {
  /** Empty if the line that names it is missing. */
  name: string;
  checks: Check[];
  /** How many failed checks and how many covers its summary counts. */
  counted: { failed: number; covers: number };
  /** Absent if Kani never got to one. */
  verdict?: 'SUCCESSFUL' | 'FAILED';
  shouldPanic: boolean;
  /** The text without the checks. */
  remarks: string;
}

export interface KaniReport {
  harnesses: HarnessReport[];
  /** From the closing line, which only a whole run has. */
  totals?: { verified: number; failed: number };
  foundNoHarness: boolean;
}

/** A check gets a line only if it lies in `file`. */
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
        // The function before it may be absent, or hold dots itself.
        class: name.split('.').at(-2) ?? '',
        status: checkSchema.shape.status.safeParse(status).data ?? 'ERROR',
        description,
        line: basename(path) === basename(file) ? Number(line) : undefined,
      };
    },
  );
  const remarks = text.replace(CHECK, '');
  // The last one, as the descriptions of failed checks are repeated above it.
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
