import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { block, Project, runChapters } from '../../helpers/project.js';

const STAND_IN = fileURLToPath(new URL('stand-in.js', import.meta.url));

test("Kani's raw files become an example's coverage", async () => {
  const chapters = {
    Own: block(`fn uncalled() {}
#[kani::proof] fn check() {}
#[kani::proof] fn re_check() {}
// kaniraw _RNvCs1_8rust_out5check check 4:16-4:29 COVERED
// kaniraw _ZN8rust_out8re_check17h0123456789abcdefE re_check 5:16-5:32 UNCOVERED`),
    Main: block(`let _ = include_str!("main.md");
// kaniraw m main 3:1-4:6 COVERED
// kaniraw m bookrunner_main 8:1-8:9 COVERED`),
    Unwinding: block('// model-verify-fail\n// verify prints unwinding'),
    Silent: block('let _ = 1;'),
    Malformed: block('// kaniraw m main 3:1-4:6 PERHAPS'),
  };
  const config = `[tools.model]\nextends = "kani"\nprogram = ${JSON.stringify(STAND_IN)}\nenv = { KANI_HOME = "${new Project().folder}", STAND_IN_ONLY_COMPILES = "1" }`;
  const { byTitle, project, run } = await runChapters(
    chapters,
    { 'bookrunner.toml': config },
    '.',
    '--tool',
    'model',
    '--coverage',
  );

  expect(run.exitCode).toBe(0);
  const names = byTitle.Own.coverage!.recordings.map(({ harness, functions }) => [
    harness,
    ...functions.map(({ name }) => name),
  ]);
  expect(names).toEqual([
    ['check', 'check', 'uncalled'],
    ['re_check', 're_check', 'uncalled'],
  ]);
  expect(byTitle.Own.coverage!.totals.functions).toEqual({ covered: 1, total: 3 });
  expect(byTitle.Main.coverage!.recordings).toEqual([
    { functions: [{ name: 'main', regions: [{ start: [4, 1], end: [4, 6], count: 1 }] }] },
  ]);
  expect(byTitle.Silent.coverage).toMatchObject({
    recordings: [],
    note: 'Kani wrote no coverage of the example',
  });
  expect(byTitle.Unwinding.coverage!.note).toMatch(
    /^Kani cannot record coverage after this failure: the unwinding/,
  );
  expect(byTitle.Malformed.coverage!.note).toMatch(/^Kani's `m_kaniraw.json` is not a raw coverage file/);
  expect(JSON.parse(project.read('reports/coverage/model_kanimap.json'))).toHaveLength(2);
});
