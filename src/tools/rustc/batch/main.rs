// The `main` of a batch, which every edition and old compilers must accept. Each example has a link to the program in
// a folder named as its module is, so a program that starts itself again gets the same example, whatever it does to its
// arguments and variables. A copy of the program finds the folder as the parent of its `TMPDIR`.
use std::path::Path;
use std::process::ExitCode;

pub fn run(examples: &[(&str, fn() -> ExitCode)]) -> ExitCode {
    let mut entry = None;
    if let Ok(program) = std::env::current_exe() {
        entry = find(examples, &program);
    }
    if entry.is_none() {
        entry = find(examples, &std::env::temp_dir());
    }
    match entry {
        Some(entry) => entry(),
        None => {
            eprintln!("this copy of a batch cannot tell which example it is; tag the example `standalone_crate`");
            std::process::abort()
        }
    }
}

fn find(examples: &[(&str, fn() -> ExitCode)], inside: &Path) -> Option<fn() -> ExitCode> {
    let folder = inside.parent()?.file_name()?;
    for &(name, entry) in examples {
        if folder == name {
            return Some(entry);
        }
    }
    None
}
