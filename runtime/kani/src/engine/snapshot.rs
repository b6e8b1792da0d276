//! Fresh statics and thread-locals without a fresh process.
//!
//! A fork costs about as much as a hundred executions of a small harness. So a worker copies the
//! executable's writable memory once, and copies it back after each execution. `std` is linked into
//! the executable, so its state (the panic count, locks, buffers) is reset with the example's. The
//! heap is not reset: what an execution allocated is leaked.

use std::ops::Range;

/// With more statics than this, copying is no cheaper than forking.
const MAX_BYTES: usize = 2 << 20;

/// The addresses of all statics and thread-locals.
pub struct Statics(Vec<Range<usize>>);

pub struct Snapshot(Vec<(usize, Vec<u8>)>);

impl Statics {
    /// `None` if restoring the statics would be unsafe, or would not give fresh state.
    pub fn locate() -> Option<Self> {
        extern "C" {
            fn malloc(size: usize) -> *mut std::os::raw::c_void;
        }
        let image = image::of_executable()?;
        let holds = |address: usize| image.segments.iter().any(|range| range.contains(&address));
        let has_own_std = holds(std::process::id as *const () as usize);
        // A sanitizer or a static C library keeps the heap's bookkeeping among the statics.
        let has_own_malloc = holds(malloc as *const () as usize);
        let bytes: usize = image.writable.iter().map(Range::len).sum();
        (has_own_std && !has_own_malloc && bytes <= MAX_BYTES).then_some(Self(image.writable))
    }

    pub fn snapshot(&self) -> Snapshot {
        // Everything is allocated before anything is copied: the example may have a global
        // allocator whose state is a static, and that must remember these buffers.
        let mut copies: Vec<_> =
            self.0.iter().map(|range| (range.start, vec![0; range.len()])).collect();
        for (address, copy) in &mut copies {
            // SAFETY: the range is mapped, and the buffer is as long. Such an allocator may have
            // put the buffer inside the range, so the two can overlap.
            unsafe { std::ptr::copy(*address as *const u8, copy.as_mut_ptr(), copy.len()) };
        }
        Snapshot(copies)
    }
}

impl Snapshot {
    /// Whether restoring would overwrite the snapshot itself.
    pub fn is_among_statics(&self) -> bool {
        let buffer = self.0.as_ptr() as usize;
        self.0.iter().any(|(address, copy)| (*address..address + copy.len()).contains(&buffer))
    }

    /// # Safety
    /// No code that ran since the snapshot may be returned to, and there must be no other thread.
    pub unsafe fn restore(&self) {
        for (address, copy) in &self.0 {
            std::ptr::copy(copy.as_ptr(), *address as *mut u8, copy.len());
        }
    }
}

#[derive(Default)]
struct Image {
    segments: Vec<Range<usize>>,
    writable: Vec<Range<usize>>,
}

#[cfg(not(all(target_os = "linux", target_pointer_width = "64")))]
mod image {
    pub(super) fn of_executable() -> Option<super::Image> {
        None
    }
}

#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
mod image {
    use super::Image;
    use std::os::raw::{c_char, c_int};

    const PT_LOAD: u32 = 1;
    const PT_TLS: u32 = 7;
    const PT_GNU_RELRO: u32 = 0x6474_e552;
    const PF_W: u32 = 2;

    /// `Elf64_Phdr`.
    #[repr(C)]
    struct Header {
        kind: u32,
        flags: u32,
        offset: usize,
        address: usize,
        physical_address: usize,
        file_size: usize,
        size: usize,
        alignment: usize,
    }

    /// `struct dl_phdr_info`.
    #[repr(C)]
    struct Object {
        base: usize,
        name: *const c_char,
        headers: *const Header,
        header_count: u16,
        loads: u64,
        unloads: u64,
        thread_local_module: usize,
        thread_locals: usize,
    }

    type Visitor = extern "C" fn(&Object, usize, &mut Option<Image>) -> c_int;

    extern "C" {
        #[allow(improper_ctypes)]
        fn dl_iterate_phdr(visit: Visitor, image: &mut Option<Image>) -> c_int;
    }

    pub(super) fn of_executable() -> Option<Image> {
        // The executable is the first object, and a result other than zero ends the iteration.
        extern "C" fn visit(object: &Object, _size: usize, image: &mut Option<Image>) -> c_int {
            *image = read(object);
            1
        }
        let mut image = None;
        // SAFETY: the C library passes `image` on to `visit` and does nothing else with it.
        unsafe { dl_iterate_phdr(visit, &mut image) };
        image
    }

    fn read(object: &Object) -> Option<Image> {
        // SAFETY: the loader keeps this many headers mapped.
        let headers =
            unsafe { std::slice::from_raw_parts(object.headers, object.header_count.into()) };
        let range = |header: &Header| {
            object.base + header.address..object.base + header.address + header.size
        };
        // The loader makes the start of the writable memory read-only once it has relocated it.
        let sealed = headers.iter().find(|header| header.kind == PT_GNU_RELRO).map_or(0..0, range);
        let mut image = Image::default();
        for header in headers {
            if header.kind == PT_LOAD {
                let segment = range(header);
                let start =
                    if sealed.contains(&segment.start) { sealed.end } else { segment.start };
                if header.flags & PF_W != 0 && start < segment.end {
                    image.writable.push(start..segment.end);
                }
                image.segments.push(segment);
            } else if header.kind == PT_TLS {
                let start = Some(object.thread_locals).filter(|&start| start != 0)?;
                image.writable.push(start..start + header.size);
            }
        }
        Some(image)
    }
}
