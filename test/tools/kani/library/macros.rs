//! The stand-in's `#[kani::proof]`. It adds the two attributes that Kani's adds, and lists the harness.

use proc_macro::TokenStream;
use std::io::Write;

#[proc_macro_attribute]
pub fn proof(_: TokenStream, item: TokenStream) -> TokenStream {
    let mut words = item.clone().into_iter().map(|token| token.to_string());
    let name = words.find(|word| word == "fn").and(words.next()).unwrap();
    let list = std::env::var("STAND_IN_HARNESSES").unwrap();
    writeln!(std::fs::File::options().append(true).open(list).unwrap(), "{name}").unwrap();
    // Only the build that the stand-in runs can unwind. Kani's own flags make panics abort.
    let before = format!(
        r#"#[cfg(panic = "unwind")]
        const _: () = {{
            extern "C" fn start() {{ kani::run_if_asked("{name}", {name}) }}
            #[used] #[unsafe(link_section = ".init_array")] static START: extern "C" fn() = start;
        }};
        #[allow(dead_code)] #[kanitool::proof]"#
    );
    before.parse::<TokenStream>().unwrap().into_iter().chain(item).collect()
}
