//! Seeded random choices, leaning towards the values at which programs tend to break.

use crate::{Domain, Kind, Step};

#[derive(Clone, Copy)]
enum Source {
    Boundary,
    /// Every bit length is equally likely, so small numbers are common.
    Magnitude,
    /// Within one of a literal in the program.
    Literal,
    /// Within one of an earlier value of this execution.
    Earlier,
    Uniform,
}

const SOURCES: [Source; 5] =
    [Source::Boundary, Source::Magnitude, Source::Literal, Source::Earlier, Source::Uniform];

pub struct Sampler {
    state: u64,
    literals: &'static [u128],
    /// Half of the executions draw all their values from one source. With a new source for each
    /// value, an array would hardly ever be all small or all equal.
    only_source: Option<Source>,
}

impl Sampler {
    pub fn new(seed: u64, literals: &'static [u128]) -> Self {
        Self { state: seed, literals, only_source: None }
    }

    pub(crate) fn start_execution(&mut self) {
        self.only_source = SOURCES.get(self.below(2 * SOURCES.len())).copied();
    }

    pub(crate) fn draw(&mut self, domain: Domain, earlier: &[Step]) -> u128 {
        if domain.is_small() {
            return domain.wrap(self.next().into());
        }
        let source = self.only_source.unwrap_or_else(|| self.one_of(&SOURCES));
        match source {
            Source::Boundary => self.one_of(&domain.boundaries()),
            Source::Literal if !self.literals.is_empty() => {
                let literal = self.one_of(self.literals);
                let number = self.next_to(literal);
                self.with_either_sign(domain, number)
            }
            Source::Earlier if !earlier.is_empty() => {
                let step = self.one_of(earlier);
                domain.wrap(self.next_to(step.value))
            }
            Source::Uniform => domain.wrap(self.next_wide()),
            Source::Magnitude | Source::Literal | Source::Earlier => {
                let bits = 1 + self.below(domain.width() as usize);
                let number = self.next_wide() >> (128 - bits);
                self.with_either_sign(domain, number)
            }
        }
    }

    fn with_either_sign(&mut self, domain: Domain, number: u128) -> u128 {
        let is_negative = domain.kind != Kind::Unsigned && self.below(2) == 0;
        domain.nearest(if is_negative { number.wrapping_neg() } else { number } as i128)
    }

    fn next_to(&mut self, number: u128) -> u128 {
        self.one_of(&[number, number, number.wrapping_sub(1), number.wrapping_add(1)])
    }

    fn one_of<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    pub(crate) fn below(&mut self, count: usize) -> usize {
        (self.next() % count as u64) as usize
    }

    fn next_wide(&mut self) -> u128 {
        u128::from(self.next()) << 64 | u128::from(self.next())
    }

    /// The SplitMix64 generator.
    fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mut mixed = self.state;
        mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }
}
