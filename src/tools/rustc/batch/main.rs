// The `main` of a batch, which every edition and old compilers must accept. Each example has a link to the program in
// a folder named as its module is, so a program that starts itself again gets the same example, whatever it does to its
// arguments and variables. A copy of the program finds the folder as the parent of its `TMPDIR`.
pub fn run(examples: &[(&str, fn() -> std::process::ExitCode)]) -> std::process::ExitCode {
    for path in &[std::env::current_exe().unwrap_or_default(), std::env::temp_dir()] {
        for &(name, entry) in examples {
            if path.parent().and_then(std::path::Path::file_name) == Some(name.as_ref()) {
                return entry();
            }
        }
    }
    eprintln!("this copy of a batch cannot tell which example it is; tag the example `standalone_crate`");
    std::process::abort()
}
