/** The crates that an example can use without a package. */
export const RUNTIME_CRATES: readonly string[] = ['kani', 'schedwalk'];
