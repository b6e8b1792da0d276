//! What bookrunner asks for, in `BOOKRUNNER_*` environment variables.

use std::str::FromStr;

pub struct Request {
    /// The qualified name, without the crate.
    pub harness: String,
    /// The most executions that an exhaustive walk may take.
    pub budget: u64,
    pub seed: u64,
    /// No execution starts after half of this time, and none runs beyond it.
    pub seconds: u32,
    /// The one execution to run instead of searching.
    pub replay: Option<String>,
    /// The numbers that the example mentions, for the sampler.
    pub literals: Vec<u128>,
    /// The unstable features that are enabled.
    pub unstable: Vec<String>,
    /// False for Kani's `--no-assert-contracts`.
    pub asserts_contracts: bool,
    /// The line and column of the contract's target, if rustc was not asked to resolve it.
    pub target_place: Vec<u32>,
}

impl Request {
    /// `None` if no harness is named, which asks for a list of them.
    pub fn from_environment() -> Result<Option<Self>, String> {
        let harness = match read("HARNESS")? {
            Some(harness) => harness,
            None => return Ok(None),
        };
        Ok(Some(Self {
            harness,
            budget: read("BUDGET")?.unwrap_or(1 << 18),
            seed: read("SEED")?.unwrap_or(0),
            seconds: read("SECONDS")?.unwrap_or(60),
            replay: read("REPLAY")?,
            literals: read_list("LITERALS")?,
            unstable: read_list("UNSTABLE")?,
            asserts_contracts: read("ASSERT_CONTRACTS")?.unwrap_or(true),
            target_place: read_list("TARGET_PLACE")?,
        }))
    }
}

fn read<T: FromStr>(name: &str) -> Result<Option<T>, String> {
    let text = std::env::var(format!("BOOKRUNNER_{name}")).ok().filter(|text| !text.is_empty());
    text.map(|text| parse(name, &text)).transpose()
}

fn read_list<T: FromStr>(name: &str) -> Result<Vec<T>, String> {
    let text = read::<String>(name)?.unwrap_or_default();
    text.split_terminator(',').map(|item| parse(name, item)).collect()
}

fn parse<T: FromStr>(name: &str, text: &str) -> Result<T, String> {
    text.parse().map_err(|_| format!("BOOKRUNNER_{name} cannot be `{text}`"))
}
