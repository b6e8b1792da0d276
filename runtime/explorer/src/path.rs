//! One path from the root of the tree, and how to get from it to the next.

use crate::Domain;
use std::ops::DerefMut;

/// A choice that was made.
#[derive(Clone, Copy)]
pub struct Step {
    pub domain: Domain,
    pub value: u128,
}

/// Where a path keeps its steps. `kani` needs them in memory that outlives a crashed process.
pub trait Steps: DerefMut<Target = [Step]> {
    fn push(&mut self, step: Step);
    fn truncate(&mut self, length: usize);
}

impl Steps for Vec<Step> {
    fn push(&mut self, step: Step) {
        Vec::push(self, step);
    }

    fn truncate(&mut self, length: usize) {
        Vec::truncate(self, length);
    }
}

/// The program asked for different choices after the same values, so it is not deterministic.
#[derive(Debug)]
pub struct Diverged;

/// An execution repeats the steps that the path already has, and then extends it.
pub struct Path<S> {
    steps: S,
    taken: usize,
}

impl<S: Steps> Path<S> {
    pub fn new(steps: S) -> Self {
        Self { steps, taken: 0 }
    }

    /// The steps of the current execution so far.
    pub fn taken(&self) -> &[Step] {
        &self.steps[..self.taken]
    }

    /// Takes the next step. Past the planned steps, `pick` gives its value, seeing the earlier
    /// steps.
    pub fn choose(
        &mut self,
        domain: Domain,
        pick: impl FnOnce(&[Step]) -> u128,
    ) -> Result<u128, Diverged> {
        if self.taken == self.steps.len() {
            let value = pick(&self.steps);
            self.steps.push(Step { domain, value });
        }
        let step = self.steps[self.taken];
        if step.domain != domain {
            return Err(Diverged);
        }
        self.taken += 1;
        Ok(step.value)
    }

    /// Checks that an execution which has ended took every step that was planned for it.
    pub fn check_ended(&self) -> Result<(), Diverged> {
        if self.taken == self.steps.len() {
            Ok(())
        } else {
            Err(Diverged)
        }
    }

    /// Plans an execution that repeats the first `length` steps.
    pub fn restart(&mut self, length: usize) {
        self.steps.truncate(length);
        self.taken = 0;
    }

    /// Plans the next execution in depth-first order, or returns false if there is none.
    pub fn advance(&mut self, next: impl Fn(Domain, u128) -> Option<u128>) -> bool {
        for depth in (0..self.steps.len()).rev() {
            let step = &mut self.steps[depth];
            if let Some(value) = next(step.domain, step.value) {
                step.value = value;
                self.restart(depth + 1);
                return true;
            }
        }
        false
    }

    /// A lower bound on the executions that a depth-first walk has yet to run.
    pub(crate) fn untried(&self) -> u128 {
        self.steps.iter().fold(0, |sum, step| sum.saturating_add(step.domain.max - step.value))
    }
}
