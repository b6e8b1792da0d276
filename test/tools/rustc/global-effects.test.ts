import { readFileSync } from 'node:fs';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { IR_INSPECTION, OBJECT_INSPECTION } from '../../../src/tools/rustc/batch/global-effects.js';
import { Project } from '../../helpers/project.js';
import { testRequiring } from '../../helpers/requires.js';

const testOnLinux = testRequiring('Linux', process.platform === 'linux');

async function effectsOf(code: string) {
  const project = new Project({ 'main.rs': code });
  const inspections = [OBJECT_INSPECTION, IR_INSPECTION];
  const emit = inspections.map(({ emit, file }) => `${emit}=${file}`).join();
  await execa('rustc', ['main.rs', '--edition=2021', '-Ccodegen-units=1', `--emit=${emit}`], {
    cwd: project.folder,
  });
  return inspections.map((each) => each.effectsIn(readFileSync(project.path(each.file)), false).join('\n'));
}

testOnLinux('ordinary code has no effect on the whole program', async () => {
  const code = `static mut COUNT: u8 = 0;
    thread_local!(static OWN: u8 = 1);
    fn main() { let _ = std::panic::catch_unwind(|| println!("{} {}", OWN.with(|own| *own), unsafe { COUNT } as f64 * 1.5)); }`;
  expect(await effectsOf(code)).toEqual(['', '']);
});

testOnLinux(
  'the object and the IR each show a section, a named symbol, an allocator and assembly',
  async () => {
    const found = await effectsOf(`
    mod culprit { #[used] #[link_section = "registry"] static ENTRY: u8 = 1; }
    #[no_mangle] extern "C" fn supplied() {}
    #[global_allocator] static ALLOCATOR: std::alloc::System = std::alloc::System;
    std::arch::global_asm!("assembled:");
    fn main() {}`);
    for (const effects of found)
      for (const name of ['culprit', 'supplied', '_alloc', 'assembled']) expect(effects).toContain(name);
  },
);

testOnLinux('a symbol is found in its section among more than 65,535', async () => {
  const sections = String.raw`.macro one\n.section .rodata.n\\@,\"a\"\n.byte 0\n.endm\n.rept 66000\none\n.endr`;
  const last = String.raw`.section registry,\"a\"\n_ZNlast:\n.byte 0`;
  const [inObject] = await effectsOf(`std::arch::global_asm!("${sections}", "${last}");\nfn main() {}`);
  expect(inObject).toBe('registry\n_ZNlast');
});

test('what is no object counts as an effect', () => {
  expect(OBJECT_INSPECTION.effectsIn(Buffer.from('BC\xc0\xde'), false)).not.toEqual([]);
});
