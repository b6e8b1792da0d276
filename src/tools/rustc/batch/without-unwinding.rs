// Part of a batch whose code cannot unwind: see unwinding.ts. These take the place of the system's functions, so
// that whatever would begin to unwind ends the process. The example is then run alone.
unsafe extern "C" {
    safe fn _exit(code: i32) -> !;
}

const UNWOUND: i32 = 97;

#[unsafe(no_mangle)]
extern "C" fn _Unwind_RaiseException() -> ! {
    _exit(UNWOUND)
}

#[unsafe(no_mangle)]
extern "C" fn pthread_exit() -> ! {
    _exit(UNWOUND)
}

#[unsafe(no_mangle)]
extern "C" fn pthread_cancel() -> ! {
    _exit(UNWOUND)
}

/// Is run like an example, to show that the linker has given `std` the functions above.
pub fn unwind() -> std::process::ExitCode {
    std::panic::resume_unwind(Box::new(()))
}
