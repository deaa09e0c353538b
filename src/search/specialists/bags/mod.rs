//! Items that go into bags: the multiple knapsack, bin packing, and jobs on machines of one kind.

mod completion;
mod fillings;
mod ladder;
mod model;
mod prices;
mod summed;

use self::completion::Completion;
use self::ladder::Ladder;
use self::model::Layout;
use crate::base::budget::{Budget, Step};
use crate::model::{ProblemRef, SolutionSink};

#[expect(clippy::large_enum_variant, reason = "a search has one")]
pub(in crate::search) enum Bags {
    MostProfit(Completion),
    LeastRoom(Ladder),
}

impl Bags {
    pub fn of(problem: ProblemRef, budget: &mut Budget) -> Step<Option<Self>> {
        let Some(layout) = Layout::of(problem, budget)? else { return Ok(None) };
        if layout.required > 0 || !layout.openers.is_empty() {
            return Ok(Ladder::of(layout, problem.profits())?.map(Self::LeastRoom));
        }
        let Some(model) = layout.with(&layout.capacities, |item| item.profit)? else { return Ok(None) };
        Ok(Completion::new(model)?.map(Self::MostProfit))
    }

    pub fn run(&mut self, sink: &dyn SolutionSink, budget: &mut Budget) -> Step<bool> {
        match self {
            Self::MostProfit(search) => search.run(sink, budget),
            Self::LeastRoom(ladder) => ladder.run(sink, budget),
        }
    }
}
