// The `main` of a batch: it forks one process for each example, and prints how each ended.
// Starting them from here costs a tenth of starting them from Node. This file is compiled in every edition
// and by old compilers, and `extern` gets its `unsafe` where the edition wants one.
use std::os::unix::io::AsRawFd;
use std::process::ExitCode;
use std::time::Instant;

extern "C" {
    fn alarm(seconds: u32) -> u32;
    fn dup2(from: i32, to: i32) -> i32;
    fn fork() -> i32;
    fn setrlimit(resource: i32, limits: *const [u64; 2]) -> i32;
    fn waitpid(pid: i32, status: *mut i32, options: i32) -> i32;
}

const RLIMIT_FSIZE: i32 = 1;
// An example that writes more is ended, and so gets rerun alone, where its output is capped as it arrives.
const MAX_FILE_BYTES: u64 = 1 << 20;

/// Prints `<number> <wait status> <microseconds>` for each example. Returns in each child too, with its exit code.
/// The examples run in the folder that the file `working-dir` names, or without it each in an empty one.
pub fn supervise(examples: &[(u32, fn() -> ExitCode)], seconds_each: u32) -> ExitCode {
    let working_dir = std::fs::read_to_string("working-dir").ok();
    for &(number, entry) in examples {
        let started = Instant::now();
        let child = unsafe { fork() };
        if child == 0 {
            isolate(number, seconds_each, &working_dir);
            return entry();
        }
        let mut status = -1;
        if child > 0 {
            unsafe { waitpid(child, &mut status, 0) };
        }
        eprintln!("{} {} {}", number, status, started.elapsed().as_micros());
    }
    ExitCode::SUCCESS
}

fn isolate(number: u32, seconds: u32, working_dir: &Option<String>) {
    let folder = std::env::current_dir().unwrap().join(number.to_string());
    std::fs::create_dir(&folder).unwrap();
    std::env::set_current_dir(working_dir.as_ref().map_or(folder.as_path(), |path| path.as_ref())).unwrap();
    // Last, so that a panic of ours leaves no output, and cannot be taken for one of the example's.
    let output = std::fs::File::create(folder.with_extension("out")).unwrap();
    unsafe {
        std::env::set_var("TMPDIR", &folder);
        dup2(output.as_raw_fd(), 1);
        dup2(output.as_raw_fd(), 2);
        setrlimit(RLIMIT_FSIZE, &[MAX_FILE_BYTES; 2]);
        alarm(seconds);
    }
}
