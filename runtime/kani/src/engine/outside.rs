//! Detects an execution's use of the clock, files, sockets, processes and threads. Trying every
//! choice then proves nothing, and restoring the statics does not undo the effects.
//!
//! The functions here interpose those of the C library that `std` calls, and forward to them.

use super::execution;
use super::failure::{Class, Failure};
use super::worker::{self, Worker};
use bookrunner_explorer::{Domain, Kind};
use std::os::raw::{c_char, c_void};

/// On other platforms `std` calls functions of other names, which would go unnoticed.
pub const IS_WATCHED: bool =
    cfg!(all(target_os = "linux", target_env = "gnu", target_pointer_width = "64"));

/// Every function below takes at most six arguments, each of which fits a register.
type Function = unsafe extern "C" fn(usize, usize, usize, usize, usize, usize) -> isize;

/// # Safety
/// `name` must end in a zero byte, and name a function that the C library has.
unsafe fn original(name: &str) -> Function {
    const RTLD_NEXT: isize = -1;
    extern "C" {
        fn dlsym(handle: isize, name: *const c_char) -> *mut c_void;
    }
    std::mem::transmute::<*mut c_void, Function>(dlsym(RTLD_NEXT, name.as_ptr().cast()))
}

macro_rules! intercept {
    ($($($name:ident),+ => $notice:expr;)+) => {$($(
        #[no_mangle]
        unsafe extern "C" fn $name(a: usize, b: usize, c: usize, d: usize, e: usize, f: usize) -> isize {
            if let Some(worker) = worker::current() {
                let notice: fn(&Worker) = $notice;
                notice(worker);
            }
            original(concat!(stringify!($name), "\0"))(a, b, c, d, e, f)
        }
    )+)+};
}

intercept! {
    pthread_create => |worker| worker.fail(&Failure::new(Class::Unsupported, "threads"));
    clock_gettime => |_| execution::note("outside", "the clock");
    open64, opendir, mkdir, statx, readlink, realpath => |_| execution::note("outside", "files");
    unlink, rmdir, rename, linkat, symlink, chmod => |_| execution::note("outside", "files");
    socket, getaddrinfo => |_| execution::note("outside", "the network");
    getpid, fork, posix_spawnp => |_| execution::note("outside", "processes");
    setenv, unsetenv, chdir => |worker| worker.must_retire.set(true);
}

/// Random bytes, such as the keys of a `HashMap`, are choices like any other. That keeps the
/// search repeatable, and keeps one lucky iteration order from passing as a proof.
#[no_mangle]
unsafe extern "C" fn getrandom(buffer: *mut u8, length: usize, flags: usize) -> isize {
    if worker::current().is_none() {
        return original("getrandom\0")(buffer as usize, length, flags, 0, 0, 0);
    }
    for offset in (0..length).step_by(16) {
        let count = (length - offset).min(16);
        let number = execution::choose_number(Domain::bits(Kind::Unsigned, 8 * count as u32));
        execution::show_value("random bytes", &format_args!("{number:#x}"), None);
        std::ptr::copy(number.to_le_bytes().as_ptr(), buffer.add(offset), count);
    }
    length as isize
}
