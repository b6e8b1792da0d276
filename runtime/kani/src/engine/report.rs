//! The results that bookrunner reads back, as JSON Lines in the file named by `BOOKRUNNER_REPORT`.
//! Each record is written as soon as it is known, so that it survives a crash.

use std::fmt::{Display, Write as _};
use std::fs::File;
use std::io::Write as _;
use std::panic::Location;

const VARIABLE: &str = "BOOKRUNNER_REPORT";

pub struct Report(File);

#[must_use]
pub struct Record<'a> {
    report: &'a Report,
    json: String,
}

impl Report {
    /// `None` if no report is asked for, and the program is to run as usual.
    pub fn open() -> Option<Result<Self, String>> {
        let path = std::env::var_os(VARIABLE)?;
        // A harness that starts its own executable must not start another search.
        std::env::remove_var(VARIABLE);
        let describe = |error| format!("cannot write {}: {error}", path.to_string_lossy());
        Some(File::options().create(true).append(true).open(&path).map(Self).map_err(describe))
    }

    pub fn record(&self, kind: &str) -> Record<'_> {
        Record { report: self, json: format!("{{\"record\":\"{kind}\"") }
    }
}

impl Record<'_> {
    /// Adds a number or a boolean.
    pub fn plain(mut self, key: &str, value: impl Display) -> Self {
        let _ = write!(self.json, ",\"{key}\":{value}");
        self
    }

    pub fn text(self, key: &str, value: &str) -> Self {
        let mut quoted = String::from('"');
        for character in value.chars() {
            if matches!(character, '"' | '\\' | '\0'..='\x1f') {
                let _ = write!(quoted, "\\u{:04x}", u32::from(character));
            } else {
                quoted.push(character);
            }
        }
        self.plain(key, quoted + "\"")
    }

    pub fn at(self, location: Option<&Location<'_>>) -> Self {
        match location {
            Some(at) => {
                self.text("file", at.file()).plain("line", at.line()).plain("column", at.column())
            }
            None => self,
        }
    }

    /// Aborts if the write fails, since a lost record could hide a failure.
    pub fn write(self) {
        if (&self.report.0).write_all((self.json + "}\n").as_bytes()).is_err() {
            std::process::abort();
        }
    }
}
