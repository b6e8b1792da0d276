//! Which executions to run, within a budget: the combinations of boundary values, then the whole
//! tree, and samples if the tree turns out to be too large.

use crate::{Diverged, Domain, Path, Sampler, Steps};

/// The most executions that an exhaustive walk may take. The boundary values get a sixteenth as
/// many, and the samples a quarter.
#[derive(Clone, Copy)]
pub struct Budget(pub u64);

/// Executions that make more choices than this on average use up a phase sooner.
const CHOICES_PER_EXECUTION: u64 = 32;

/// How often a rejected sample is redrawn without getting further before it is dropped.
const MAX_REDRAWS: u32 = 48;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Completed,
    Failed,
    /// An assumption did not hold.
    Rejected,
    /// The execution made so many choices that it may never end.
    CutOff,
}

#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub executions: u64,
    pub completed: u64,
    pub cut_off: u64,
    choices: u64,
}

impl Counts {
    fn add(&mut self, ending: Ending, choices: usize) {
        self.executions += 1;
        self.completed += u64::from(ending == Ending::Completed);
        self.cut_off += u64::from(ending == Ending::CutOff);
        self.choices += choices as u64;
    }

    fn has_used(&self, executions: u64) -> bool {
        self.executions >= executions
            || self.choices >= executions.saturating_mul(CHOICES_PER_EXECUTION)
    }
}

/// The state of redrawing the last values of a sample that failed an assumption. A wholly new
/// sample would hardly ever get past several assumptions in a row.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Redrawing {
    deepest: usize,
    redraws: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Boundaries,
    Everything,
    Samples(Redrawing),
    Done { is_whole: bool },
}

pub struct Search<S> {
    pub path: Path<S>,
    sampler: Sampler,
    budget: Budget,
    phase: Phase,
    in_phase: Counts,
    total: Counts,
}

impl<S: Steps> Search<S> {
    pub fn new(steps: S, budget: Budget, sampler: Sampler) -> Self {
        Self {
            path: Path::new(steps),
            sampler,
            budget,
            phase: Phase::Boundaries,
            in_phase: Counts::default(),
            total: Counts::default(),
        }
    }

    pub fn choose(&mut self, domain: Domain) -> Result<u128, Diverged> {
        self.path.choose(domain, |earlier| match self.phase {
            Phase::Samples(_) => self.sampler.draw(domain, earlier),
            _ => 0,
        })
    }

    /// Counts the execution that has ended, and plans the next.
    pub fn finish_execution(&mut self, ending: Ending) {
        let choices = self.path.taken().len();
        self.in_phase.add(ending, choices);
        self.total.add(ending, choices);
        match self.phase {
            Phase::Boundaries | Phase::Everything if ending == Ending::CutOff => {
                self.enter(Phase::Samples(Redrawing::default()));
            }
            Phase::Boundaries => self.plan_boundaries(),
            Phase::Everything => self.plan_everything(),
            Phase::Samples(redrawing) => self.plan_sample(ending, redrawing),
            Phase::Done { .. } => {}
        }
    }

    /// Gives up on the rest of the tree.
    pub fn stop(&mut self) {
        if !self.is_done() {
            self.phase = Phase::Done { is_whole: false };
        }
    }

    pub fn is_done(&self) -> bool {
        matches!(self.phase, Phase::Done { .. })
    }

    /// Whether every execution of the tree was run.
    pub fn is_whole(&self) -> bool {
        self.phase == Phase::Done { is_whole: true }
    }

    /// After an exhaustive walk, only that walk counts, since it repeats the boundary values.
    pub fn counts(&self) -> Counts {
        if self.is_whole() {
            self.in_phase
        } else {
            self.total
        }
    }

    fn plan_boundaries(&mut self) {
        if self.in_phase.has_used(self.budget.0 / 16) || !self.path.advance(Domain::boundary_after)
        {
            self.enter(Phase::Everything);
        }
    }

    fn plan_everything(&mut self) {
        let at_least = self.path.untried().saturating_add(self.in_phase.executions.into());
        if !self.path.advance(Domain::value_after) {
            self.phase = Phase::Done { is_whole: true };
        } else if at_least > self.budget.0.into() || self.in_phase.has_used(self.budget.0) {
            self.enter(Phase::Samples(Redrawing::default()));
        }
    }

    fn plan_sample(&mut self, ending: Ending, before: Redrawing) {
        if self.in_phase.has_used(self.budget.0 / 4) {
            return self.stop();
        }
        let depth = self.path.taken().len();
        let redraws = if depth > before.deepest { 0 } else { before.redraws + 1 };
        if ending == Ending::Rejected && redraws < MAX_REDRAWS {
            // An assumption is most often about the last value, and otherwise about the last few.
            let redrawn = if redraws < MAX_REDRAWS / 2 { 1 } else { 1 + self.sampler.below(4) };
            self.phase = Phase::Samples(Redrawing { deepest: depth.max(before.deepest), redraws });
            self.path.restart(depth.saturating_sub(redrawn));
        } else {
            self.phase = Phase::Samples(Redrawing::default());
            self.path.restart(0);
        }
        self.sampler.start_execution();
    }

    fn enter(&mut self, phase: Phase) {
        self.phase = phase;
        self.in_phase = Counts::default();
        self.path.restart(0);
    }
}
