// Which packages and examples run, and where they are built. Cargo is the judge.
import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { testWithNightly } from '../helpers/compilers.js';
import { crate, projectOf } from '../helpers/packages.js';
import { cargo, documented, outcomesIn, outcomesOfCargo, problemsIn, REPORTS } from './helpers.js';

describe('a workspace with a root package', () => {
  const project = projectOf({
    ...crate(
      'part',
      `${documented('plain', 'println!("said");')}#[cfg(feature = "more")]\n${documented('unified', 'panic!();')}`,
      '[features]\nmore = []',
    ),
    ...crate('made', documented('generated', 'not Rust'), '[lib]\ndoctest = false'),
    'Cargo.toml': `[package]\nname = "top"\nversion = "0.1.0"\nedition = "2021"
      [dependencies]\npart = { path = "part", features = ["more"] }
      [workspace]\nmembers = ["part", "made"]\ndefault-members = [".", "part"]`,
    'src/lib.rs': documented('rooted', ''),
  });
  const DEFAULT = { rooted: 'passed', plain: 'passed', unified: 'failed' };

  test('runs its default members with unified features, and `bookrunner` writes nothing into it', async () => {
    const { exitCode } = await project.run('Cargo.toml');
    expect([exitCode, outcomesIn(project, 'reports')]).toEqual([1, DEFAULT]);
    expect(readdirSync(project.folder).sort()).toEqual(['Cargo.toml', 'made', 'part', 'reports', 'src']);
  });

  test('is not built again by `cargo bookrunner`, which leaves the build fresh', async () => {
    const flags = ['--workspace', '--exclude', 'made'];
    expect(await outcomesOfCargo(project, ...flags)).toEqual(DEFAULT);
    const { exitCode, all } = await cargo(project, ['bookrunner', ...flags], 'part/src');
    expect([exitCode, outcomesIn(project)]).toEqual([1, DEFAULT]);
    expect(all).not.toMatch(/building|said/);
    expect(project.results(REPORTS).invocation?.bookFlags).toEqual(['--workspace', '--exclude=made']);
    expect((await cargo(project, ['build', ...flags])).stderr).not.toContain('Compiling');
  });

  test("takes Cargo's filter, the test runner's flags, `--skip` and `--show-output`", async () => {
    const { stdout } = await cargo(project, [
      'bookrunner',
      '--doc',
      'part/src',
      '--skip',
      'part/unified',
      '--',
      '--nocapture',
    ]);
    expect(outcomesIn(project)).toEqual({ plain: 'passed' });
    expect(stdout).toMatch(/PASSED part\/plain\/1\n.* said/);
  });

  test('passes with a warning if the filter leaves nothing, as Cargo passes', async () => {
    const { exitCode } = await cargo(project, ['bookrunner', 'plain', '--', '--skip', 'lib.rs']);
    expect([exitCode, problemsIn(project)]).toEqual([0, ['warning no-examples 1']]);
  });

  test('names the members that have examples, if the root has none', async () => {
    const manifest = project.read('Cargo.toml').replace(/default-members.*/, '');
    project.write({ 'Cargo.toml': manifest, 'src/lib.rs': '', 'made/src/lib.rs': '' });
    const { exitCode, stdout } = await cargo(project, ['bookrunner']);
    expect([exitCode, stdout]).toEqual([
      0,
      expect.stringContaining('that have examples: part [no-examples]'),
    ]);
  });

  test("gets Cargo's error for a stale lock file under `--locked`", async () => {
    project.write({ 'part/Cargo.toml': project.read('part/Cargo.toml').replace('0.1.0', '0.2.0') });
    const lock = project.read('Cargo.lock');
    for (const { exitCode, stderr } of [
      await project.run('Cargo.toml', '--locked'),
      await cargo(project, ['bookrunner', '--locked']),
    ])
      expect([exitCode, stderr]).toEqual([2, expect.stringContaining('--locked was passed')]);
    expect(project.read('Cargo.lock')).toBe(lock);
  });

  test('refuses a key that does not apply to doc comments', async () => {
    project.write({ 'bookrunner.toml': '[books.top]\npath = "Cargo.toml"\nexclude = ["made"]' });
    const { exitCode, stderr } = await project.run();
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining('the key `exclude` of the book')]);
  });
});

testWithNightly()('`+toolchain` chooses the compiler, and a nightly checks error codes', async () => {
  const project = projectOf(crate('coded', documented('wrong', 'missing();', 'compile_fail,E0308')));
  await cargo(project, ['+nightly', 'bookrunner', '--manifest-path', 'coded/Cargo.toml', '--out', 'out']);
  expect(project.results('out').tools[0].version).toContain('nightly');
  expect(outcomesIn(project, 'out')).toEqual({ wrong: 'failed' });
  expect(existsSync(project.path('coded/Cargo.lock'))).toBe(true);
});
