import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { watchPipeline } from '../../src/pipeline/watch.js';
import { Inputs } from '../../src/pipeline/watch/inputs.js';
import type { Results } from '../../src/results/schema.js';
import { hasEnded, recordedPid, recordPid } from '../helpers/processes.js';
import { block, type Files, mdBook, Project } from '../helpers/project.js';

const patiently = { timeout: 60_000, interval: 10 };
let stop = async () => {};
afterEach(() => stop());

/** Watches a project in this process. `shows` waits until the loop is idle after a run with that outcome. */
function watch(files: Files, book = '.') {
  const project = new Project({ 'bookrunner.toml': '', 'configs/.keep': '', ...files });
  const ending = new AbortController();
  const state = { starts: 0, isIdle: false, seen: [] as string[] };
  const describe = ({ examples, problems }: Results) =>
    JSON.stringify([problems, examples.map(({ source, results }) => [source, results.rustc.outcome])]);
  const paths = { config: 'bookrunner.toml', configs: 'configs', out: 'reports' };
  const watching = watchPipeline(
    {
      books: [project.path(book)],
      ...Object.fromEntries(Object.entries(paths).map(([key, name]) => [key, project.path(name)])),
      signal: ending.signal,
    },
    {
      onStart: () => Object.assign(state, { starts: state.starts + 1, isIdle: false }),
      onVerdict: () => undefined,
      onResults: (results) => state.seen.push(describe(results)),
      onError: (error) => state.seen.push(String(error)),
      onIdle: () => (state.isIdle = true),
      onFault: (folder) => expect.unreachable(folder),
    },
  );
  stop = () => (ending.abort(), watching);
  const shows = (text: string) =>
    vi.waitFor(() => expect(state.isIdle ? state.seen.at(-1) : 'running').toContain(text), patiently);
  return { project, state, shows };
}

test('a change to any input reruns, however it is saved, and a broken one is survived', async () => {
  const chapter = (mark: string) =>
    `<!-- bookrunner: prelude: ../prelude.rs -->\n${block(`${mark}\n{{#include ../listings/part.rs}}`, 'ignore')}`;
  const { project, shows } = watch({ ...mdBook({ A: chapter('first') }), 'elsewhere/real.rs': '' });
  await shows('part.rs` does not exist');

  project.write({ 'listings/part.rs': 'included' });
  await shows('included');
  symlinkSync(project.path('elsewhere/real.rs'), project.path('prelude.rs'));
  await shows('[[],');
  project.write({ 'elsewhere/real.rs': 'linked;' });
  await shows('linked');

  for (const mark of ['renamed once', 'renamed twice']) {
    project.write({ 'src/.a.md.new': chapter(mark) });
    renameSync(project.path('src/.a.md.new'), project.path('src/a.md'));
    await shows(mark);
  }
  project.write({ 'configs/books/Book/A/2.props': '// timeout: 7' });
  await shows('timeout: 7');

  project.write({ 'bookrunner.toml': '[oops' });
  await shows('bookrunner.toml:1');
  project.write({ 'bookrunner.toml': '' });
  await shows('renamed twice');
  project.write({ 'src/SUMMARY.md': '- [Gone](gone.md)' });
  await shows('`gone.md` does not exist');

  rmSync(project.path('src'), { recursive: true });
  project.write(mdBook({ A: block('checked out', 'ignore') }));
  await shows('checked out');
  project.write(mdBook({ A: block('and edited', 'ignore') }));
  await shows('and edited');
});

test('in a folder of Markdown a new chapter counts, and our own reports do not', async () => {
  const { project, state, shows } = watch({ 'a.md': block('one', 'ignore') });
  await shows('one');
  project.write({ 'notes.txt': '', '.a.md.swp': '' });
  await sleep(200);
  expect(state.starts).toBe(1);
  project.write({ 'deep/down/b.md': block('two', 'ignore') });
  await shows('two');
});

test('a newer change ends the run that it outdates', async () => {
  const pidFile = new Project().path('pid');
  const { project, state, shows } = watch(
    mdBook({ A: block(`${recordPid(pidFile)} loop { std::thread::park() }`) }),
  );
  const pid = await recordedPid(pidFile);
  project.write(mdBook({ A: block('mended', 'ignore') }));
  await shows('mended');
  await hasEnded(pid);
  expect(state.seen).toHaveLength(1);
});

test('in a package, sources count, and what a run writes there does not', async () => {
  const project = new Project({ 'Cargo.toml': '', 'src/lib.rs': '' });
  mkdirSync(project.path('target'));
  const changed = new Set<string>();
  const inputs = new Inputs(
    { manifestPath: project.path('Cargo.toml'), out: project.path('reports') },
    { onChange: (path) => changed.add(path), onFault: (folder) => expect.unreachable(folder) },
  );
  stop = async () => inputs.close();
  inputs.beginRun();
  project.write({ 'Cargo.lock': '', 'written.txt': '', 'target/made.rs': '', 'reports/books/1.rs': '' });
  project.write({ 'src/lib.rs': 'edited' });
  await vi.waitUntil(() => changed.size > 0, patiently);
  expect([...changed]).toEqual([project.path('src/lib.rs')]);

  inputs.endRun();
  await vi.waitUntil(
    () => project.write({ 'data.csv': '' }) && changed.has(project.path('data.csv')),
    patiently,
  );
});

test('doc comments rerun after a change to the package, and the run itself sets off no other', async () => {
  const lib = (body: string) =>
    `/// \`\`\`\n/// std::fs::write("log", format!("{:?}", std::time::Instant::now())).unwrap();\n/// assert!(p::f());\n/// \`\`\`\npub fn f() -> bool { ${body} }\n`;
  const manifest = '[package]\nname = "p"\nversion = "0.1.0"\nedition = "2021"\n';
  const { project, state, shows } = watch(
    { 'Cargo.toml': manifest, 'src/lib.rs': lib('broken') },
    'Cargo.toml',
  );
  await shows('does not build');
  project.write({ 'src/lib.rs': lib('true') });
  await shows('"passed"');
  await sleep(400);
  expect(state).toMatchObject({ starts: 2, isIdle: true });
});

test.each(['member/src/target/mod.rs', 'member/.cargo/config.toml', '.cargo/config.toml'])(
  'a package rests on %s',
  async (file) => {
    const project = new Project({ 'member/Cargo.toml': '', [file]: '' });
    const changed = new Set<string>();
    const inputs = new Inputs(
      { manifestPath: project.path('member/Cargo.toml'), out: project.path('reports') },
      { onChange: (path) => changed.add(path), onFault: (folder) => expect.unreachable(folder) },
    );
    stop = async () => inputs.close();
    inputs.beginRun();
    project.write({ [file]: 'edited' });
    await vi.waitFor(() => expect([...changed]).toEqual([project.path(file)]), patiently);
  },
);
