// The `main` of a batch: it forks one process for each example, and prints how each ended.
// Starting them from here costs a tenth of starting them from Node. This file is compiled in every edition
// and by old compilers, and `extern` gets its `unsafe` where the edition wants one. It calls the C library, as the
// generic code of `std::fs` would add half to the build of a small batch.
#![allow(unsafe_op_in_unsafe_fn)]
use std::process::ExitCode;
use std::time::Instant;

extern "C" {
    fn _exit(code: i32) -> !;
    fn alarm(seconds: u32) -> u32;
    fn chdir(path: *const u8) -> i32;
    fn close(file: i32) -> i32;
    fn creat(path: *const u8, mode: u32) -> i32;
    fn dprintf(file: i32, format: *const u8, ...) -> i32;
    fn dup2(from: i32, to: i32) -> i32;
    fn fork() -> i32;
    fn getcwd(path: *mut u8, size: usize) -> usize;
    fn mkdir(path: *const u8, mode: u32) -> i32;
    fn open(path: *const u8, flags: i32, ...) -> i32;
    fn read(file: i32, bytes: *mut u8, count: usize) -> isize;
    fn setenv(name: *const u8, value: *const u8, overwrite: i32) -> i32;
    fn setrlimit(resource: i32, limits: *const [u64; 2]) -> i32;
    fn snprintf(text: *mut u8, size: usize, format: *const u8, ...) -> i32;
    fn waitpid(pid: i32, status: *mut i32, options: i32) -> i32;
}

const PATH_BYTES: usize = 4097;
const RLIMIT_FSIZE: i32 = 1;
// An example that writes more is ended, and so gets rerun alone, where its output is capped as it arrives.
const MAX_FILE_BYTES: u64 = 1 << 20;

/// Prints `<number> <wait status> <microseconds>` for each example. Returns in each child too, with its exit code.
/// The examples run in the folder that the file `working-dir` names, or if that is empty, each in an empty one.
pub fn supervise(examples: &[(u32, fn() -> ExitCode)], seconds_each: u32) -> ExitCode {
    for &(number, entry) in examples {
        let started = Instant::now();
        let child = unsafe { fork() };
        if child == 0 {
            unsafe { isolate(number, seconds_each) };
            return entry();
        }
        let mut status = -1;
        if child > 0 {
            unsafe { waitpid(child, &mut status, 0) };
        }
        let microseconds = started.elapsed().as_micros() as u32;
        unsafe { dprintf(2, "%u %d %u\n\0".as_ptr(), number, status, microseconds) };
    }
    ExitCode::SUCCESS
}

unsafe fn isolate(number: u32, seconds: u32) {
    let [mut a, mut b, mut c, mut d] = [[0; PATH_BYTES]; 4];
    let [batch, working_dir, folder, output] = [a.as_mut_ptr(), b.as_mut_ptr(), c.as_mut_ptr(), d.as_mut_ptr()];
    require(getcwd(batch, PATH_BYTES) != 0);
    snprintf(folder, PATH_BYTES, "%s/%u\0".as_ptr(), batch, number);
    snprintf(output, PATH_BYTES, "%s.out\0".as_ptr(), folder);
    let file = open("working-dir\0".as_ptr(), 0);
    let length = read(file, working_dir, PATH_BYTES - 1);
    require(length >= 0 && close(file) == 0 && mkdir(folder, 0o777) == 0);
    require(chdir(if length > 0 { working_dir } else { folder }) == 0);
    require(setenv("TMPDIR\0".as_ptr(), folder, 1) == 0);
    let file = creat(output, 0o666);
    require(dup2(file, 1) == 1 && dup2(file, 2) == 2 && close(file) == 0);
    setrlimit(RLIMIT_FSIZE, &[MAX_FILE_BYTES; 2]);
    alarm(seconds);
}

/// The code is neither that of a success nor that of a panic, so the example is rerun alone.
unsafe fn require(condition: bool) {
    if !condition {
        _exit(125)
    }
}
