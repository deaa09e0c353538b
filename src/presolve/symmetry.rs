//! Blocks of items that can be exchanged, such as those of equal bags, machines or colours.
//!
//! Hashes of the items' surroundings suggest the blocks, and each exchange is then checked on the rows themselves.
//! Where two blocks have the same bounds, exchanging them maps the node's solutions to others of the same value and
//! count. So once a branching has tried an item above some quantity, its counterparts need not go above that either.

use crate::base::budget::{Budget, Step};
use crate::base::memory::{self, OutOfMemory};
use crate::base::sorting;
use crate::model::{Change, Domain, SparseProblem, Term};

/// The hashes spread for at most so many rounds.
const MOST_ROUNDS: usize = 10;
const MOST_FAMILIES: usize = 4;
/// A family costs a refinement for each block, so it is left alone if those would pass over more weights.
const MOST_WEIGHTS: u64 = 3_000_000;

/// Blocks of one length, one after another, in which the items at one place correspond.
struct Family {
    items: Vec<u32>,
    length: usize,
}

#[derive(Default)]
pub(crate) struct Symmetry {
    families: Vec<Family>,
    /// Each item's family and its place there, if it has one.
    homes: Vec<Option<(u32, u32)>>,
    counterparts: Vec<u32>,
}

impl Symmetry {
    /// That of the problem's first `rows`.
    pub fn of(problem: &SparseProblem, rows: usize, budget: &mut Budget) -> Step<Self> {
        let (graph, mut symmetry) = (Graph { problem, rows }, Self::default());
        let own = |item: u32| mix(problem.profits[item as usize] as u64, problem.most(item) as u64);
        let (colours, _) = graph.stable(memory::collected((0..problem.items() as u32).map(own))?, budget)?;
        let mut order = memory::collected(colours.iter().copied().zip(0_u32..))?;
        sorting::sort(&mut order, budget)?;
        let classes = order.chunk_by(|one, other| one.0 == other.0).filter(|class| class.len() > 1);
        let mut classes = memory::collected(classes)?;
        if !classes.is_empty() {
            symmetry.homes = memory::filled(None, problem.items())?;
        }
        for _ in 0..MOST_FAMILIES {
            // A class with one item for each block has the size that most items' classes have.
            classes.retain(|class| class.iter().all(|member| symmetry.homes[member.1 as usize].is_none()));
            classes.sort_unstable_by_key(|class| (class.len(), class[0].1));
            let sizes = classes.chunk_by(|one, other| one.len() == other.len());
            let Some(alike) = sizes.max_by_key(|alike| alike.len() * alike[0].len()) else { break };
            let (class, size) = (alike[0], alike[0].len());
            if alike.len() < 2 || size as u64 * problem.size() > MOST_WEIGHTS {
                break;
            }
            let seeds = memory::collected(class.iter().map(|member| member.1))?;
            match graph.family(&colours, &seeds, &symmetry.homes, budget)? {
                Some(family) => symmetry.add(family)?,
                None => classes.retain(|class| class.len() != size),
            }
        }
        Ok(symmetry)
    }

    fn add(&mut self, family: Family) -> Result<(), OutOfMemory> {
        for (place, &item) in (0..).zip(&family.items) {
            self.homes[item as usize] = Some((self.families.len() as u32, place));
        }
        memory::push(&mut self.families, family)
    }

    /// How many items have counterparts.
    pub fn items(&self) -> usize {
        self.families.iter().map(|family| family.items.len()).sum()
    }

    /// Takes one side of a branching. The lower side holds for the item's counterparts too. Returns false if that
    /// leaves an item no quantity.
    pub fn decide(
        &mut self,
        problem: &SparseProblem,
        domain: &mut Domain,
        decision: Change,
        budget: &mut Budget,
    ) -> Step<bool> {
        if let Change::Bound { item, up: false, to } = decision
            && let Some(&Some((family, place))) = self.homes.get(item as usize)
        {
            let Family { items, length } = &self.families[family as usize];
            let (own, place) = (&items[place as usize / length * length..], place as usize % length);
            let bounds = |item: &u32| domain.bounds[*item as usize];
            let is_alike =
                |block: &&[u32]| block.iter().zip(own).all(|(one, other)| bounds(one) == bounds(other));
            self.counterparts.clear();
            budget.spend(items.len() as u64 / 2)?;
            memory::extend(
                &mut self.counterparts,
                items.chunks(*length).filter(is_alike).map(|block| block[place]),
                budget,
            )?;
            for &item in &self.counterparts {
                domain.apply(problem, Change::Bound { item, up: false, to })?;
            }
        }
        Ok(domain.apply(problem, decision)?)
    }
}

fn mix(one: u64, other: u64) -> u64 {
    let mixed =
        (one.rotate_left(29) ^ other.wrapping_mul(0x9e37_79b9_7f4a_7c15)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    mixed ^ mixed >> 31
}

/// The items and the first `rows`, joined by the weights.
struct Graph<'a> {
    problem: &'a SparseProblem,
    rows: usize,
}

impl Graph<'_> {
    /// Mixes into each item's colour those of the items in its rows.
    fn refine(&self, colours: &mut Vec<u64>, budget: &mut Budget) -> Step<()> {
        let mut next = memory::copied(colours)?;
        for (terms, capacity) in self.problem.rows.iter().take(self.rows) {
            budget.spend(5 + 3 * terms.len() as u64)?;
            let parts = terms.iter().map(|&(item, weight)| mix(colours[item as usize], weight as u64));
            let row = parts.fold(mix(1, capacity as u64), u64::wrapping_add);
            for &(item, weight) in terms {
                next[item as usize] = next[item as usize].wrapping_add(mix(row, weight as u64));
            }
        }
        *colours = next;
        Ok(())
    }

    /// Refines until no class splits any more. Returns the rounds too.
    fn stable(&self, mut colours: Vec<u64>, budget: &mut Budget) -> Step<(Vec<u64>, usize)> {
        let (mut classes, mut rounds) = (0, 0);
        while rounds < MOST_ROUNDS && classes < colours.len() {
            self.refine(&mut colours, budget)?;
            rounds += 1;
            let mut distinct = memory::copied(&colours)?;
            sorting::sort(&mut distinct, budget)?;
            distinct.dedup();
            if std::mem::replace(&mut classes, distinct.len()) == distinct.len() {
                break;
            }
        }
        Ok((colours, rounds))
    }

    /// The family with a block around each of the `seeds`, or some of them. It takes no item that has a home.
    fn family(
        &self,
        colours: &[u64],
        seeds: &[u32],
        homes: &[Option<(u32, u32)>],
        budget: &mut Budget,
    ) -> Step<Option<Family>> {
        let marked = |seed: u32| {
            let mut colours = memory::copied(colours)?;
            colours[seed as usize] = mix(colours[seed as usize], 1);
            Step::Ok(colours)
        };
        let (first, rounds) = self.stable(marked(seeds[0])?, budget)?;
        let view = |seed: u32, budget: &mut Budget| {
            let mut colours = marked(seed)?;
            (0..rounds).try_for_each(|_| self.refine(&mut colours, budget)).map(|()| colours)
        };
        let by_colour = |view: &[u64], is_member: &dyn Fn(usize) -> bool, budget: &mut Budget| {
            let members = (0..view.len()).filter(|&item| view[item] != first[item] && is_member(item));
            let mut members = memory::gathered(members, budget)?;
            members.sort_unstable_by_key(|&item| (view[item], item));
            Step::Ok(members)
        };
        // Marking another seed changes the colours in the first block, and in that seed's own.
        let (second, last) = (view(seeds[1], budget)?, view(seeds[seeds.len() - 1], budget)?);
        let is_in_first = |item: usize| {
            if seeds.len() > 2 { last[item] != first[item] } else { first[item] < second[item] }
        };
        let mut leading = by_colour(&second, &is_in_first, budget)?;
        leading.sort_unstable_by_key(|&item| (first[item], item));
        let mut is_used = memory::collected(homes.iter().map(Option::is_some))?;
        if leading.len() < 2 || leading.iter().any(|&item| std::mem::replace(&mut is_used[item], true)) {
            return Ok(None);
        }
        let mut items = memory::collected(leading.iter().map(|&item| item as u32))?;
        for &seed in &seeds[1..] {
            let block = by_colour(&view(seed, budget)?, &|item| !is_used[item], budget)?;
            if block.len() == leading.len() && self.can_exchange(&leading, &block, budget)? {
                block.iter().for_each(|&item| is_used[item] = true);
                memory::extend(&mut items, block.iter().map(|&item| item as u32), budget)?;
            }
        }
        Ok((items.len() > leading.len()).then_some(Family { items, length: leading.len() }))
    }

    /// Whether exchanging two blocks leaves the profits, the quantities and the set of rows as they are.
    fn can_exchange(&self, one: &[usize], other: &[usize], budget: &mut Budget) -> Step<bool> {
        let (problem, mut image) = (self.problem, Vec::<Term>::new());
        let mut images = memory::collected(0..problem.items() as u32)?;
        one.iter().zip(other).for_each(|(&one, &other)| images.swap(one, other));
        let data = |item: usize| (problem.profits[item], problem.most(item as u32));
        if one.iter().zip(other).any(|(&one, &other)| data(one) != data(other)) {
            return Ok(false);
        }
        for (terms, capacity) in problem.rows.iter().take(self.rows) {
            budget.spend(terms.len() as u64)?;
            let Some(moved) = terms.iter().find(|term| images[term.0 as usize] != term.0) else { continue };
            image.clear();
            memory::extend(&mut image, terms.iter().map(|term| (images[term.0 as usize], term.1)), budget)?;
            sorting::sort(&mut image, budget)?;
            let candidates = problem.column(images[moved.0 as usize]).iter().map(|entry| entry.0 as usize);
            budget.spend(3 * candidates.len() as u64)?;
            let is_image =
                |row: usize| problem.rows.capacities[row] == capacity && problem.rows.get(row) == image;
            if !candidates.filter(|&row| row < self.rows).any(is_image) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Random;
    use crate::model::Rows;
    use crate::testing::subsets;

    /// Rows that join the blocks in a ring make them all look alike, although only turning the ring keeps the rows.
    #[test]
    fn blocks_in_a_ring_form_a_family_only_if_they_can_be_exchanged() {
        let (random, budget, mut families) = (&mut Random::new(1), &mut Budget::unlimited(), 0);
        for _ in 0..300 {
            let (blocks, length, mut rows) =
                (2 + random.below(3) as u32, 2 + random.below(2) as u32, Rows::default());
            for _ in 0..1 + random.below(3) {
                let [place, other_place, turn] =
                    [length, length, blocks].map(|end| random.below(end as usize) as u32);
                for block in (0..blocks).filter(|_| (place, 0) != (other_place, turn)) {
                    let mut terms =
                        [(block * length + place, 1), ((block + turn) % blocks * length + other_place, -1)];
                    terms.sort_unstable();
                    rows.push(&terms, 0).unwrap();
                }
            }
            let profits = Vec::from_iter((0..blocks * length).map(|item| i64::from(1 + item % length)));
            let problem = SparseProblem::new(profits, rows, budget).unwrap();
            let fits = |chosen: &[bool]| {
                let load = |terms: &[Term]| {
                    terms.iter().map(|term| term.1 * i64::from(chosen[term.0 as usize])).sum::<i64>()
                };
                problem.rows.iter().all(|(terms, capacity)| load(terms) <= capacity)
            };
            for Family { items, length } in
                Symmetry::of(&problem, problem.rows.len(), budget).unwrap().families
            {
                families += 1;
                for mut chosen in subsets(problem.items()).filter(|chosen| fits(chosen)) {
                    (0..length)
                        .for_each(|place| chosen.swap(items[place] as usize, items[length + place] as usize));
                    assert!(fits(&chosen), "{items:?}");
                }
            }
        }
        assert!(families > 20, "{families}");
    }
}
