import { expect, test } from 'vitest';
import { block, runChapters } from '../../helpers/project.js';

test("`assert_eq!` compiles wherever Kani's does, and shows its operands where it can", async () => {
  const plainOnly = (bound: number) => `
    const fn same(a: u8) { assert_eq!(a, a); assert_ne!(a, ${bound}, "not that one"); }
    const _: () = debug_assert_eq!(1, 1,);
    #[repr(packed)] struct Packed(u8, u32);
    fn bump(n: &mut u8) -> u8 { *n += 1; *n - 1 }
    #[kani::proof] fn check() {
        same(kani::any::<u8>() / 2);
        assert_eq!(Packed(0, 7).1, 7);
        let mut n = 0;
        assert_eq!(n, bump(&mut n));
    }`;
  const { byTitle } = await runChapters({
    Holds: block(plainOnly(200)),
    Fails: block(plainOnly(100)),
    Shows: block('#[kani::proof] fn check() { assert_eq!(1 + 1, 3); }'),
  });
  expect(byTitle.Holds).toMatchObject({ outcome: 'passed', harnesses: [{ verdict: 'proved' }] });
  expect(JSON.stringify(byTitle.Fails.harnesses)).toContain('not that one');
  expect(JSON.stringify(byTitle.Shows.harnesses)).toContain('left: 2');
});
