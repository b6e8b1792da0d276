import { readdirSync, rmSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { openCache } from '../../../src/cache/cache.js';
import { writeReports } from '../../../src/pipeline/output/write-reports.js';
import { reportFiles } from '../../../src/report/files.js';
import { REPORT_NAMES } from '../../../src/report/names.js';
import { Project } from '../../helpers/project.js';
import { failed, passed, resultsOf } from '../../helpers/results.js';

vi.mock('../../../src/report/files.js', { spy: true });

test('reports are made again only if the results differ, or a file was changed or removed', async () => {
  const project = new Project();
  const cache = openCache(project.path('cache'), 2 ** 30);
  const isMade = async (rustc: object) => {
    vi.mocked(reportFiles).mockClear();
    await writeReports(project.path('out'), resultsOf([{ source: '1;', results: { rustc } }]), cache);
    return vi.mocked(reportFiles).mock.calls.length > 0;
  };
  expect([await isMade(passed()), await isMade(passed())]).toEqual([true, false]);
  expect([await isMade(failed('check')), await isMade(passed())]).toEqual([true, true]);

  project.write({ 'out/books/Book/Chapter/1.rs': 'edited' });
  expect(await isMade(passed())).toBe(true);
  expect(project.read('out/books/Book/Chapter/1.rs')).toBe('1;');
  rmSync(project.path('out/html'), { recursive: true });
  expect(await isMade(passed())).toBe(true);
  expect(readdirSync(project.path('out'), { recursive: true })).toEqual(
    expect.arrayContaining([...REPORT_NAMES]),
  );
});
