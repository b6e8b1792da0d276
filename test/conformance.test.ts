import { execa } from 'execa';
import { expect, test } from 'vitest';
import { block, mdBook, Project, ROOT } from './helpers/project.js';

// Many of these fail on purpose: a wrapper that hid a `main` would turn its panic into a pass.
const TRAPS = [
  block('// no fn main here\nlet n = 1;'),
  block('fn main_loop() {}\nfn outer() { fn main() { panic!() } }'),
  block('let n = 1;\nfn main() { panic!() }'),
  block('fn main() { panic!() };'),
  block('struct A;\nimpl A {}\nconst B: A = A {};\npub fn main() { panic!() }'),
  block('macro_rules! m { ($($t:tt)*) => { $($t)* } }\nm! { fn main() { panic!() } }'),
  block('macro_rules! m { () => { fn main() { panic!() } } }\nm!();'),
  block('fn main() {}\nprintln!("not an item");'),
  block('#![allow(\n  dead_code, // why ]\n)]\nlet n = 1;'),
  block('// note\n#![deny(unused_variables)]\nlet n = 1;'),
  block('let v = alloc::vec![1];\nextern crate alloc;\nmod m { use alloc::vec::Vec; }'),
  block('let n: u8 = "x".parse()?;\nOk::<(), std::num::ParseIntError>(()) // done'),
  block('let n: u8 = "1".parse()?;\n# Ok::<(), std::num::ParseIntError>(())'),
  block('fn main() -> Result<(), u8> { Err(1) }'),
  block('#![no_std]\nextern crate std;\nlet n = 1;'),
  block('#![crate_name = "named"]\n#![crate_type = "lib"]\nassert_eq!(module_path!(), "named");'),
  block('#!/usr/bin/env run\nfn main() {}'),

  block('#let a = 1;'),
  block('let s = "x\n# y\n## z";\nassert_eq!(s, "x\\ny\\n# z");'),
  block('fn f<const N: u8>() { const { assert!(N > 0) } } f::<0>();', 'compile_fail'),
  block('let fine = 1;', 'compile_fail'),
  block('extern "C" { fn nowhere(); }\nunsafe { nowhere() }', 'no_run'),
  block('let fine = 1;', 'should_panic'),
  block('#[test] fn fails() { panic!() }', 'test_harness'),
  block('let async = 1;', 'edition2015'),
  block('panic!()', 'ignore-nosuchtarget'),
  block('panic!()', `ignore-${process.platform}`),
  block('assert_eq!(include_str!("data.txt"), "data");'),
  block('mod beside;\nfn main() { beside::f() }'),
  block('{{#include beside.rs}}\nf();'),
  '> ```\n> panic!()\n> ```\n',
  '<!--\n```\npanic!()\n```\n-->\n',
  'text[^n]\n\n[^n]: note\n\n    not code\n\ntext\n\n    plain words\n',
];

const conformance = (project: Project, ...args: string[]) =>
  execa(process.execPath, [`${ROOT}scripts/conformance.js`, ...args], { cwd: project.folder, reject: false });

test("the traps of extraction get the installed rustdoc's verdicts", async () => {
  const project = new Project({
    ...mdBook({ Traps: TRAPS.join('\n') }),
    'src/data.txt': 'data',
    'src/beside.rs': 'pub fn f() {}',
  });
  const { stdout, exitCode } = await conformance(project, '.');
  expect(stdout).toBe(
    `Book: ${TRAPS.length - 1} agree, 0 differ\nTotal: ${TRAPS.length - 1} agree, 0 differ`,
  );
  expect(exitCode).toBe(0);
});

test('each difference is listed, and fails the comparison', async () => {
  const project = new Project({
    'notes/a.md': block('1', 'ignore'),
    'verdicts.tsv': 'book\tfile\tline\toutcome\nnotes\ta.md\t1\tpassed\nnotes\ta.md\t9\tpassed\n',
  });
  const { stdout, exitCode } = await conformance(project, '--verdicts', 'verdicts.tsv', 'notes');
  expect(stdout).toContain('a.md:1: bookrunner ignored, rustdoc passed');
  expect(stdout).toContain('a.md:9: bookrunner no example, rustdoc passed');
  expect(exitCode).toBe(1);
});
