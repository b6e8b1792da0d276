#!/usr/bin/env node
// The small books in ../shared/cases/books, each of which once went wrong, get their right outcome.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { execa } from 'execa';

const CASES = '../shared/cases/books';
const CLI = resolve('dist/bin/bookrunner.js');

// The folder, the arguments, each example's outcome, each problem's code, and what else the case needs.
const RUNS = [
  ['html-after-link-definition', 'a.md', 'passed failed', ''],
  ['fence-closed-by-tab', 'a.md', 'failed', ''],
  ['inner-doc-after-attr', 'a.md', 'passed', ''],
  ['trailing-doc-comment', '', 'passed passed passed', ''],
  ['crate-name-word', 'a.md', 'passed', ''],
  ['lost-fences', 'a.md', 'passed', 'swallowed-fence swallowed-fence swallowed-fence'],
  ['unrun-test-fn', 'a.md', 'passed', 'unrun-test'],
  ['book-in-subfolder', '.', 'passed failed', 'book-in-subfolder'],
  ['chapter-loses-config', 'src/one.md', 'passed', ''],
  ['filter-folder', '--filter src/part', 'passed', ''],
  ['library-path', '', 'passed', '', { library: 'widget.rs' }],
  ['library-path', '-L deps', 'passed', '', { library: 'widget.rs', config: '' }],
  ['env-override', '', 'passed', '', { env: { MDBOOK_RUST__EDITION: '2021' } }],
  ['html-only-preprocessor', '', 'passed', ''],
  ['missing-anchor', '', 'failed ignored', 'missing-anchor missing-anchor'],
  [
    'missing-anchor',
    '',
    'passed ignored',
    'missing-anchor missing-anchor',
    { config: 'problems.missing-anchor = "warning"' },
  ],
  ['front-matter', 'docs', 'passed', ''],
  ['mdx', 'docs', 'failed passed', ''],
  ['fence-title', 'docs --loose-tags', 'failed failed failed failed failed passed', ''],
  ['tag-order', '', 'passed', 'near-miss-tag near-miss-tag'],
  ['skeptic-template', '.', 'failed', 'skeptic-template'],
];

const faults = readdirSync(CASES)
  .filter((name) => !RUNS.some(([folder]) => folder === name))
  .map((name) => `${name}: no outcome is known for it`);
for (const [name, args, outcomes, codes, { library, config, env } = {}] of RUNS) {
  const cwd = mkdtempSync(join(tmpdir(), 'bookrunner-case-'));
  try {
    cpSync(join(CASES, name), cwd, { recursive: true });
    await execa('chmod', ['-R', 'u+w', cwd]);
    if (config !== undefined) writeFileSync(join(cwd, 'bookrunner.toml'), config);
    if (library) await execa('rustc', [library, '--crate-type=rlib', '--out-dir=deps'], { cwd });
    const { exitCode, stderr } = await execa(CLI, args.split(' ').filter(Boolean), {
      cwd,
      env,
      reject: false,
    });
    if (exitCode === 2) throw new Error(`${name}: ${stderr}`);
    const { examples, problems } = JSON.parse(readFileSync(join(cwd, 'reports/results.json'), 'utf8'));
    const found = [
      examples.map(({ results }) => results.rustc.outcome).join(' '),
      problems.map(({ code }) => code).join(' '),
      exitCode,
    ].join('; ');
    const wanted = [outcomes, codes, Number(outcomes.includes('failed'))].join('; ');
    if (found !== wanted) faults.push(`${name} ${args}: ${found}, and not ${wanted}`);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
console.log([...faults, `${RUNS.length} runs, ${faults.length} wrong`].join('\n'));
process.exitCode = Number(faults.length > 0);
