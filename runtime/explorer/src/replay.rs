//! A path as text: each value in hexadecimal, as wide as the largest of its domain, or
//! without its leading zeros and followed by `_` where that is shorter.

use crate::{Domain, Step};

/// Stands for a path without steps, since an empty argument is awkward to pass on.
const NO_STEPS: &str = "-";

/// Decodes a path's values one at a time, since each one's width depends on its domain.
#[derive(Clone, Copy)]
pub struct Replay<'a> {
    rest: &'a str,
}

impl<'a> Replay<'a> {
    pub fn encode(steps: &[Step]) -> String {
        if steps.is_empty() {
            return NO_STEPS.to_owned();
        }
        let encode = |step: &Step| {
            let padded = format!("{:01$x}", step.value, digits(step.domain));
            let ended = format!("{:x}_", step.value);
            std::cmp::min_by_key(padded, ended, String::len)
        };
        steps.iter().map(encode).collect()
    }

    pub fn new(text: &'a str) -> Self {
        Self { rest: if text == NO_STEPS { "" } else { text } }
    }

    pub fn is_used_up(&self) -> bool {
        self.rest.is_empty()
    }

    /// The next value. `None` if the text ends, or the value is not in `domain`.
    pub fn read(&mut self, domain: Domain) -> Option<u128> {
        let (text, rest) = match self.rest.split_once('_') {
            Some((text, rest)) if text.len() < digits(domain) => (text, rest),
            _ => (self.rest.get(..digits(domain))?, &self.rest[digits(domain)..]),
        };
        self.rest = rest;
        u128::from_str_radix(text, 16).ok().filter(|&value| value <= domain.max)
    }
}

fn digits(domain: Domain) -> usize {
    (domain.width().max(1) as usize + 3) / 4
}
