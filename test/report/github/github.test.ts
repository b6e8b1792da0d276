import { dirname, basename } from 'node:path';
import MarkdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { annotationLines } from '../../../src/report/github/annotations.js';
import { renderStepSummary } from '../../../src/report/github/summary.js';
import { changesSince } from '../../../src/results/compare/changes.js';
import { block, mdBook, Project } from '../../helpers/project.js';
import { compileError, failed, HOSTILE, passed, resultsFullOf, resultsOf } from '../../helpers/results.js';

const asIs = (file: string) => file;

test('under GitHub Actions a run annotates the line of the book and adds to the step summary', async () => {
  const project = new Project({
    ...mdBook({ A: block('println!("##[error]forged");\n{{#include part.rs}}') }),
    'src/part.rs': '\npanic!("100% wrong");\n',
    'summary.md': 'From an earlier step.\n',
  });
  Object.assign(project.env, {
    GITHUB_ACTIONS: 'true',
    GITHUB_WORKSPACE: dirname(project.folder),
    GITHUB_STEP_SUMMARY: project.path('summary.md'),
  });
  const { stdout, exitCode } = await project.run();
  expect(exitCode).toBe(1);
  const [, token, quoted, commands] = /^::stop-commands::(.+)\n([^]*)\n::\1::\n([^]*)$/.exec(stdout) ?? [];
  expect(token).toHaveLength(36);
  expect(quoted).toContain('##[error]forged');
  expect(commands).toBe(
    `::error file=${basename(project.folder)}/src/part.rs,line=2,title=Book/A/1 fails verify under rustc::panicked: 100%25 wrong`,
  );
  expect(project.read('summary.md')).toMatch(/^From an earlier step.\n## bookrunner\n/);
  expect(project.read('summary.md')).toContain('| `src/part.rs:2` | verify | `panicked: 100% wrong` |');
  expect(project.read('reports/junit.xml')).toContain('failures="1"');
});

test('no text ends an annotation or adds a property to it', () => {
  const problems = [{ severity: 'warning', file: 'a,line=9::.md', message: 'one\n::error::two\r' }];
  expect(annotationLines(resultsOf([], { problems }), asIs)).toEqual([
    '::warning file=a%2Cline=9%3A%3A.md,line=1,title=bookrunner::one%0A::error::two\\u{d}',
  ]);
});

test('under a baseline only regressions are errors, and they come first', () => {
  const runOf = (...all: object[]) =>
    resultsOf(all.map((rustc, index) => ({ fingerprint: `code${index}`, results: { rustc } })));
  const broken = failed('check', compileError('E0308'));
  const results = runOf(broken, broken);
  results.changes = changesSince({ name: 'old.json', results: runOf(broken, passed()) }, results);
  expect(annotationLines(results, asIs).map((line) => line.split(',title')[0])).toEqual([
    '::error file=chapter.md,line=2',
    '::warning file=chapter.md,line=1',
  ]);
  expect(renderStepSummary(results)).toMatch(/^## .*1 regression/);
});

test('the step summary says what to fix next', () => {
  const cause = { kind: 'unsupported', key: 'unions', message: 'no unions' };
  expect(renderStepSummary(resultsOf([{ results: { kani: failed('check', cause) } }]))).toMatch(
    /What to fix next \(1\)[^]*\| `unions` \| 1 \| the tool names it \| `chapter.md:1` \|/,
  );
});

test('no text changes the structure of the step summary', () => {
  const tagsWith = (text: string) =>
    new MarkdownIt({ html: true, linkify: true })
      .render(renderStepSummary(resultsFullOf(text)))
      .match(/<\/?\w+/g);
  expect(tagsWith('plain')).toContain('<table');
  for (const text of [HOSTILE, 'a\n\n# b', '``x`', 'a\\|b | c\\'])
    expect(tagsWith(text), text).toEqual(tagsWith('plain'));
});

test('the step summary of many long failures stays under the limit, and says what it leaves out', () => {
  const examples = Array.from({ length: 2000 }, (_, index) => ({
    results: { rustc: failed('check', compileError(`E${index}`, 'x'.repeat(30_000))) },
  }));
  const summary = renderStepSummary(resultsOf(examples));
  expect(Buffer.byteLength(summary)).toBeLessThan(2 ** 20);
  expect(summary).toContain('And 1950 more');
});
