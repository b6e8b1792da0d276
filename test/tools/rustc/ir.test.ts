import { execa } from 'execa';
import { expect, test } from 'vitest';
import { globalEffectsIn, modulePathsIn } from '../../../src/tools/rustc/batch/ir.js';
import { Project } from '../../helpers/project.js';

async function irOf(code: string) {
  const project = new Project({ 'main.rs': code });
  await execa('rustc', ['main.rs', '--edition=2021', '-Ccodegen-units=1', '--emit=llvm-ir'], {
    cwd: project.folder,
  });
  return project.read('main.ll');
}

test('ordinary code has no effect on the whole program, and does not see its module', async () => {
  const ir = await irOf(`mod bookrunner_batch_1_ {
    static mut COUNT: u8 = 0;
    thread_local!(static OWN: u8 = 1);
    pub fn main() { let _ = std::panic::catch_unwind(|| println!("{} {}", OWN.with(|own| *own), unsafe { COUNT } as f64 * 1.5)); }
  }
  fn main() { bookrunner_batch_1_::main() }`);
  expect([globalEffectsIn(ir), modulePathsIn(ir)]).toEqual([[], []]);
});

test("the IR shows a section, a named symbol, an allocator, assembly and a type's name", async () => {
  const ir = await irOf(`
    mod culprit { #[used] #[link_section = "__DATA,registry"] static ENTRY: u8 = 1; }
    #[no_mangle] extern "C" fn supplied() {}
    #[global_allocator] static ALLOCATOR: std::alloc::System = std::alloc::System;
    std::arch::global_asm!("assembled:");
    mod bookrunner_batch_7_ { pub struct Named; }
    fn main() { println!("{}", std::any::type_name::<bookrunner_batch_7_::Named>()) }`);
  for (const name of ['culprit', 'supplied', '_alloc', 'assembled'])
    expect(globalEffectsIn(ir).join()).toContain(name);
  expect(modulePathsIn(ir)).toEqual(['::bookrunner_batch_7_']);
});
