// Set BOOKRUNNER_PACKAGES for a longer run, and BOOKRUNNER_SEED for other packages.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { crate, projectOf } from '../../helpers/packages.js';
import { block } from '../../helpers/project.js';

const PACKAGES = Number(process.env.BOOKRUNNER_PACKAGES ?? 2);
const SEED = Number(process.env.BOOKRUNNER_SEED ?? 20261220);

const LIBRARY = `#[cfg(doctest)] #[doc = include_str!("../examples.md")] pub struct Examples;
use std::io::Write;
pub fn note(file: &str, text: &str) {
    let mut file = std::fs::OpenOptions::new().create(true).append(true).open(file).unwrap();
    file.write_all(text.as_bytes()).unwrap();
}
/// False on first use only.
pub fn is_warm(file: &str) -> bool { std::fs::File::create_new(file).is_err() }
pub fn is_child() -> bool { std::env::args().len() > 1 }
pub fn child_succeeds() -> bool {
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    let loader = std::env::vars().filter(|(name, _)| name.contains("LIBRARY_PATH"));
    again.arg("child").env_clear().envs(loader).status().unwrap().success()
}
pub fn name_of<T>(_: T) -> &'static str { std::any::type_name::<T>() }
pub struct Guard(pub &'static str);
impl Drop for Guard { fn drop(&mut self) { note(self.0, "dropped;") } }
#[macro_export] macro_rules! noted { ($file:expr) => { $crate::note($file, "macro;") } }
#[macro_export] macro_rules! here { () => { module_path!() } }
#[macro_export] macro_rules! from_parent { () => { { use super::*; } } }`;

// `OWN` is a path that no other example uses.
const STEPS = [
  'fx::note("OWN", "ran;");',
  'assert!(fx::is_warm("OWN-warm"));',
  'assert!(!fx::is_warm("OWN-cold"));',
  'std::fs::create_dir("OWN-folder").unwrap();',
  'let _guard = fx::Guard("OWN");',
  'fx::note("OWN-large", &"x".repeat(2 << 20));',
  'std::thread::spawn(|| fx::note("OWN", "thread;")).join().unwrap();',
  'assert!(std::thread::spawn(|| { let _guard = fx::Guard("OWN"); panic!() }).join().is_err());',
  'assert!(std::panic::catch_unwind(|| { let _guard = fx::Guard("OWN"); panic!() }).is_err());',
  'assert!(std::process::Command::new("sh").args(["-c", "echo sh >> OWN"]).status().unwrap().success());',
  'if fx::is_child() { return fx::note("OWN", "child;") } assert!(fx::child_succeeds());',
  'assert!(!fx::is_child()); assert!(fx::child_succeeds());',
  'std::thread::sleep(std::time::Duration::from_millis(30));',
  'fx::noted!("OWN");',
  'fx::note("OWN", fx::here!());',
  '{ struct Local; assert!(fx::name_of(Local).starts_with("rust_out::main")); }',
];
const RARE_STEPS = [
  'panic!();',
  'std::process::exit(0);',
  'fx::from_parent!();',
  'std::thread::sleep(std::time::Duration::from_millis(2100));',
];

const step = fc.oneof(
  { arbitrary: fc.constantFrom(...STEPS), weight: 10 },
  { arbitrary: fc.constantFrom(...RARE_STEPS), weight: 1 },
);
const example = fc.record({
  steps: fc.array(step, { minLength: 1, maxLength: 4 }),
  tag: fc.constantFrom('', '', '', 'should_panic'),
});

test(
  'batched, alone and under Cargo, examples with side effects have the same outcomes and leave the same files',
  { timeout: PACKAGES * 180_000 },
  async () => {
    const project = projectOf(crate('fx', LIBRARY));
    const left = project.path('fx/left');

    async function observe(run: () => Promise<string[]>) {
      for (const folder of [left, join(project.env.XDG_CACHE_HOME, 'bookrunner/entries')])
        rmSync(folder, { recursive: true, force: true });
      mkdirSync(left);
      const outcomes = await run();
      const files = readdirSync(left, { withFileTypes: true }).map((entry) => {
        const text = entry.isFile() ? project.read(`fx/left/${entry.name}`) : '';
        return [entry.name, text.length, text.slice(0, 500)];
      });
      return { outcomes, files };
    }

    const seen = { examples: 0, batched: 0, failed: 0 };
    async function bookrunner(...flags: string[]) {
      const { stdout } = await project.run('fx/Cargo.toml', ...flags);
      seen.batched += Number(/(\d+) batched/.exec(stdout)?.[1]);
      return project.results().examples.map(({ results }) => results.rustc.outcome);
    }

    async function cargo() {
      const options = { cwd: project.path('fx'), env: project.env, reject: false };
      const { stdout } = await execa('cargo', ['test', '--doc'], options);
      return [...stdout.matchAll(/^test .*\(line (\d+)\) \.\.\. (ok|FAILED)/gm)]
        .sort((a, b) => Number(a[1]) - Number(b[1]))
        .map((match) => (match[2] === 'ok' ? 'passed' : 'failed'));
    }

    await fc.assert(
      fc.asyncProperty(fc.array(example, { minLength: 4, maxLength: 6 }), async (examples) => {
        const blocks = examples.map(({ steps, tag }, index) =>
          block(['use fx as _;', ...steps].join('\n').replaceAll('OWN', `left/${index}`), tag),
        );
        project.write({ 'fx/examples.md': blocks.join('\n') });
        const expected = await observe(cargo);
        expect(expected.outcomes).toHaveLength(examples.length);
        expect(await observe(() => bookrunner())).toEqual(expected);
        expect(await observe(() => bookrunner('--no-batch'))).toEqual(expected);
        seen.examples += examples.length;
        seen.failed += expected.outcomes.filter((outcome) => outcome === 'failed').length;
      }),
      // Shrinking would compile for minutes.
      { numRuns: PACKAGES, seed: SEED, endOnFailure: true, unbiased: true },
    );
    expect(seen.batched).toBeGreaterThan(seen.examples / 3);
    expect(seen.failed).toBeGreaterThan(0);
    if (process.env.BOOKRUNNER_PACKAGES) console.log(seen);
  },
);
