//! The harnesses, attributes and covers that were compiled into the example.
//!
//! Each registers itself from a constructor that runs before `main`. That also finds harnesses that
//! are private, inside a function or made by a macro, and covers that no execution reaches.

use super::report::Report;
use std::panic::Location;
use std::sync::{Mutex, MutexGuard};

#[derive(Clone, Copy)]
pub struct Harness {
    pub run: fn(),
    /// The path in `proof_for_contract`, or empty.
    pub target: &'static str,
    /// The `type_name` of the function that `target` resolves to. Empty if the request identifies
    /// that function by its position.
    pub resolved_target: &'static str,
}

pub enum Declaration {
    Harness { function: &'static str, harness: Harness },
    Attribute { function: &'static str, name: &'static str, arguments: &'static str },
    Cover { description: &'static str },
}

type Declarations = Vec<(Declaration, &'static Location<'static>)>;

fn declarations() -> MutexGuard<'static, Declarations> {
    static DECLARATIONS: Mutex<Declarations> = Mutex::new(Vec::new());
    DECLARATIONS.lock().expect("nothing panics while the declarations are locked")
}

pub fn declare(declaration: Declaration, location: &'static Location<'static>) {
    declarations().push((declaration, location));
}

/// The qualified name of a function, with its crate and its generic arguments.
pub fn full_name_of<F>(_function: F) -> &'static str {
    std::any::type_name::<F>()
}

/// The qualified name of a function, without its crate.
pub fn name_of<F>(function: F) -> &'static str {
    let name = full_name_of(function);
    name.split_once("::").map_or(name, |(_, rest)| rest)
}

pub(super) fn find(name: &str) -> Result<Harness, String> {
    let declarations = declarations();
    let mut found = declarations.iter().filter_map(|(declaration, _)| match declaration {
        Declaration::Harness { function, harness } if *function == name => Some(*harness),
        _ => None,
    });
    match (found.next(), found.next()) {
        (Some(harness), None) => Ok(harness),
        (Some(_), Some(_)) => Err(format!("more than one harness is named `{name}`")),
        (None, _) => Err(format!("no harness is named `{name}`")),
    }
}

pub(super) fn list(report: &Report) {
    for (declaration, location) in declarations().iter() {
        let record = match declaration {
            Declaration::Harness { function, harness } => report
                .record("harness")
                .text("function", function)
                .text("target", harness.target)
                .text("resolved", harness.resolved_target),
            Declaration::Attribute { function, name, arguments } => report
                .record("attribute")
                .text("function", function)
                .text("name", name)
                .text("arguments", arguments),
            Declaration::Cover { description } => {
                report.record("cover").text("description", description).text("state", "declared")
            }
        };
        record.at(Some(location)).write();
    }
    report.record("listed").write();
}

/// Makes the loader call a function before `main`. The example's declarations must run before this
/// crate's `serve_request`. On ELF they do because numbered sections come first, and elsewhere
/// because the example is linked first.
#[doc(hidden)]
#[macro_export]
macro_rules! __before_main {
    ($section:literal, $function:expr) => {
        const _: () = {
            extern "C" fn __kani_constructor() {
                ($function)()
            }
            #[used]
            #[cfg_attr(target_vendor = "apple", link_section = "__DATA,__mod_init_func")]
            #[cfg_attr(not(target_vendor = "apple"), link_section = $section)]
            static __KANI_CONSTRUCTOR: extern "C" fn() = __kani_constructor;
        };
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __declare {
    ($declaration:expr, $location:expr) => {
        $crate::__before_main!(".init_array.01000", || $crate::internal::declare(
            $declaration,
            $location
        ));
    };
}
