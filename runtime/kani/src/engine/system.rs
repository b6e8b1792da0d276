//! The few functions of the C library that the engine needs and `std` does not offer.

use std::io;
use std::os::raw::{c_int, c_long, c_uint, c_void};
use std::os::unix::{io::AsRawFd, process::ExitStatusExt};
use std::process::ExitStatus;

pub const SIGALRM: c_int = 14;
const RLIMIT_CORE: c_int = 4;
const PROT_READ_WRITE: c_int = 3;
const MAP_SHARED: c_int = 1;
const MAP_ANONYMOUS: c_int = if cfg!(target_os = "linux") { 0x20 } else { 0x1000 };

extern "C" {
    fn _exit(status: c_int) -> !;
    fn alarm(seconds: c_uint) -> c_uint;
    fn dup2(from: c_int, to: c_int) -> c_int;
    fn fork() -> c_int;
    fn getrusage(who: c_int, usage: *mut [c_long; 18]) -> c_int;
    fn mmap(
        at: *mut c_void,
        size: usize,
        access: c_int,
        flags: c_int,
        file: c_int,
        offset: c_long,
    ) -> *mut c_void;
    fn setrlimit(resource: c_int, limits: *const [u64; 2]) -> c_int;
    fn time(out: *mut c_long) -> c_long;
    fn waitpid(process: c_int, status: *mut c_int, options: c_int) -> c_int;
}

/// Zeroed memory for `count` values, shared with every process that is forked later.
pub fn shared_memory<T>(count: usize) -> Result<*mut T, String> {
    let size = (count * std::mem::size_of::<T>()).max(1);
    let flags = MAP_SHARED | MAP_ANONYMOUS;
    // SAFETY: a new anonymous mapping overlaps nothing.
    let memory = unsafe { mmap(std::ptr::null_mut(), size, PROT_READ_WRITE, flags, -1, 0) };
    if memory as isize == -1 {
        return Err(format!("cannot map shared memory: {}", io::Error::last_os_error()));
    }
    Ok(memory.cast())
}

/// Runs `work` in a forked process that is killed after `seconds`, and waits for its end.
pub fn in_child_process(seconds: u32, work: impl FnOnce()) -> Result<ExitStatus, String> {
    let mut status = 0;
    // SAFETY: the supervisor has one thread, and the pointers are to live locals.
    unsafe {
        let child = fork();
        if child == 0 {
            setrlimit(RLIMIT_CORE, &[0, 0]);
            alarm(seconds.max(1));
            work();
            exit_now();
        }
        if child < 0 || waitpid(child, &mut status, 0) < 0 {
            return Err(format!("cannot run a worker process: {}", io::Error::last_os_error()));
        }
    }
    Ok(ExitStatus::from_raw(status))
}

/// Ends the process without running destructors or exit handlers.
pub fn exit_now() -> ! {
    // SAFETY: `_exit` has no preconditions.
    unsafe { _exit(0) }
}

pub fn redirect_output(to: &impl AsRawFd) {
    // SAFETY: `dup2` only replaces what the standard streams refer to.
    unsafe {
        dup2(to.as_raw_fd(), 1);
        dup2(to.as_raw_fd(), 2);
    }
}

/// The time in whole seconds. `std`'s clocks call `clock_gettime`, which `outside` would charge to
/// the harness.
pub fn now() -> u64 {
    // SAFETY: `time` accepts a null pointer.
    unsafe { time(std::ptr::null_mut()) as u64 }
}

/// The peak resident memory of this process, in KiB on Linux.
pub fn peak_memory() -> u64 {
    let mut usage = [0; 18];
    // SAFETY: `struct rusage` is two `timeval`s and fourteen `long`s, the peak being the first.
    unsafe { getrusage(0, &mut usage) };
    usage[4] as u64
}
