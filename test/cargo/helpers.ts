import { mkdtempSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { type Project, ROOT } from '../helpers/project.js';

export const REPORTS = 'target/bookrunner';

let programs: string | undefined;

/** Runs Cargo in the project or its folder `cwd`, with `cargo bookrunner` installed. */
export function cargo(project: Project, args: string[], cwd = '.') {
  if (programs === undefined) {
    programs = mkdtempSync(join(tmpdir(), 'programs-'));
    symlinkSync(join(ROOT, 'dist/bin/cargo-bookrunner.js'), join(programs, 'cargo-bookrunner'));
  }
  const env = { ...project.env, PATH: `${programs}${delimiter}${process.env.PATH}` };
  return execa('cargo', args, { cwd: project.path(cwd), env, reject: false, all: true });
}

/** A function of this name, with one example. */
export function documented(name: string, code: string, tags = '') {
  return `/// \`\`\`${tags}\n${code.replace(/^/gm, '/// ')}\n/// \`\`\`\npub fn ${name}() {}\n`;
}

/** Cargo's outcome for each example, by the name of its function. */
export async function outcomesOfCargo(project: Project, ...flags: string[]) {
  const { stdout } = await cargo(project, ['test', '--doc', '--no-fail-fast', ...flags]);
  const outcomes = { ok: 'passed', FAILED: 'failed', ignored: 'ignored' };
  const lines = stdout.matchAll(/ - (\w+) \(line \d+\).* \.\.\. (ok|FAILED|ignored)/g);
  return Object.fromEntries([...lines].map(([, name, word]) => [name, outcomes[word as 'ok']]));
}

/** The same, of the last run that wrote to `out`. */
export function outcomesIn(project: Project, out = REPORTS) {
  const { examples } = project.results(out);
  return Object.fromEntries(examples.map(({ chapters, results }) => [chapters[0], results.rustc.outcome]));
}

export function problemsIn(project: Project, out = REPORTS) {
  return project.results(out).problems.map(({ severity, code, line }) => `${severity} ${code} ${line}`);
}
