// A library for `LD_PRELOAD`. It stops a program before `main`, once its libraries are loaded, and forks it for
// each request. See fork-server.ts. `no_std` halves the time to build it.
#![no_std]

#[link(name = "c")]
extern "C" {
    fn _exit(code: i32) -> !;
    fn chdir(path: *const u8) -> i32;
    fn close(file: i32) -> i32;
    fn dup2(from: i32, to: i32) -> i32;
    fn fork() -> i32;
    fn open(path: *const u8, flags: i32, ...) -> i32;
    fn pipe(ends: *mut [i32; 2]) -> i32;
    fn read(file: i32, bytes: *mut u8, count: usize) -> isize;
    fn setenv(name: *const u8, value: *const u8, overwrite: i32) -> i32;
    fn unsetenv(name: *const u8) -> i32;
    fn waitpid(pid: i32, status: *mut i32, options: i32) -> i32;
    fn write(file: i32, bytes: *const u8, count: usize) -> isize;
}

const HEADER_BYTES: usize = 8;
const BUFFER_BYTES: usize = 1 << 20;
static mut BUFFER: [u8; BUFFER_BYTES] = [0; BUFFER_BYTES];

#[used]
#[link_section = ".init_array"]
static BEFORE_MAIN: unsafe extern "C" fn() = serve;

/// A request is a folder and a NUL. The reply is the wait status, the length of the output, and the output. Returns
/// only in a forked child, which then runs the program's `main`.
unsafe extern "C" fn serve() {
    let buffer = core::ptr::addr_of_mut!(BUFFER) as *mut u8;
    require(unsetenv("LD_PRELOAD\0".as_ptr()) == 0);
    loop {
        let length = read(0, buffer, BUFFER_BYTES);
        require(length > 0 && *buffer.offset(length - 1) == 0);
        let mut ends = [0; 2];
        require(pipe(&mut ends) == 0);
        let copy = fork();
        if copy == 0 {
            return enter(buffer, ends);
        }
        require(copy > 0 && close(ends[1]) == 0);
        let end = read_to_end(ends[0], buffer);
        let mut status = 0;
        require(waitpid(copy, &mut status, 0) == copy && close(ends[0]) == 0);
        (buffer as *mut [i32; 2]).write_unaligned([status.to_le(), ((end - HEADER_BYTES) as i32).to_le()]);
        require(write(1, buffer, end) == end as isize);
    }
}

unsafe fn enter(folder: *const u8, [reading, writing]: [i32; 2]) {
    require(chdir(folder) == 0 && setenv("TMPDIR\0".as_ptr(), folder, 1) == 0);
    require(close(0) == 0 && open("/dev/null\0".as_ptr(), 0) == 0);
    require(dup2(writing, 1) == 1 && dup2(writing, 2) == 2);
    require(close(reading) == 0 && close(writing) == 0);
}

/// Fills the buffer after the header, and returns where the output ends.
unsafe fn read_to_end(file: i32, buffer: *mut u8) -> usize {
    let mut end = HEADER_BYTES;
    loop {
        let count = read(file, buffer.add(end), BUFFER_BYTES - end);
        require(count >= 0 && end < BUFFER_BYTES);
        if count == 0 {
            return end;
        }
        end += count as usize;
    }
}

/// Exits on any failure. The client then gets no reply, or this exit code, and starts the program normally.
fn require(condition: bool) {
    if !condition {
        unsafe { _exit(125) }
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe { _exit(125) }
}
