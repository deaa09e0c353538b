//! The calls that change the problem or the way to search it, and the getters that read it back.

use std::ptr::null_mut;

use mkb::unstable::Random;

use crate::calls::Call;
use crate::data::{Data, quantities};
use crate::handle::*;
use crate::rows::Row;
use crate::session::{Session, UNSEEN};

impl Session {
    /// Makes a call that discards what was proven. Returns its status and the one that is due.
    pub fn change(&mut self, call: Call) -> Option<(mkb_status, mkb_status)> {
        let (mut data, n) = (self.data.clone(), self.data.items() as i32);
        Some(match call {
            Call::Override(overrides) => {
                (self.overrides, self.unproven) = (overrides, true);
                (on!(self.handle, override_handle, overrides), MKB_OK)
            }
            Call::AddRow { seed, rank } => {
                let row = Row::random(&mut Random::new(seed), &data, &self.model.ranked(rank).x);
                data.rows.push(row.clone());
                self.change_to(data, |handle, data| row.add_to(handle, data))
            }
            Call::Quantities(seed) => {
                let random = &mut Random::new(seed);
                data.quantities = if random.below(6) == 0 {
                    vec![1; data.items()]
                } else {
                    quantities(random, data.items())
                };
                if random.below(4) > 0 {
                    let fixings = data.quantities.iter_mut().zip(&self.model.fixings);
                    fixings.for_each(|(most, &fixing)| *most = fixing.max(*most));
                }
                self.drop_summed_values();
                self.change_to(data, |handle, data| {
                    on!(handle, mkb_set_quantities, data.quantities.as_ptr(), n)
                })
            }
            Call::Profits(seed) => {
                let random = &mut Random::new(seed);
                data.profits = data.numbers(random, true);
                self.drop_summed_values();
                self.change_to(data, |handle, data| match data.places {
                    0 => on!(handle, mkb_set_profits, data.profits.as_ptr(), n),
                    _ => on!(handle, mkb_set_profits_f64, data.doubles(&data.profits).as_ptr(), n),
                })
            }
            Call::RowLimits { seed, rank } if !data.rows.is_empty() => {
                let random = &mut Random::new(seed);
                let (index, point) = (random.below(data.rows.len()), self.model.ranked(rank).x);
                let row = Row::around(data.rows[index].weights.clone(), random, &data, &point);
                let (whole, doubles) = (row.whole_limits(), row.double_limits(&data));
                data.rows[index] = row;
                self.change_to(data, |handle, data| match data.places {
                    0 => on!(handle, mkb_set_row_limits, index as i32, whole.0, whole.1),
                    _ => on!(handle, mkb_set_row_limits_f64, index as i32, doubles.0, doubles.1),
                })
            }
            _ => return None,
        })
    }

    fn drop_summed_values(&mut self) {
        if self.cutoff_is_summed {
            self.step(Call::NoCutoff);
        }
        if self.target_is_summed {
            self.step(Call::Target(None));
        }
    }

    /// Has `call` turn the problem into `data`, unless its solutions are too many to list.
    fn change_to(
        &mut self,
        data: Data,
        call: impl FnOnce(&mut Handle, &Data) -> mkb_status,
    ) -> (mkb_status, mkb_status) {
        if self.model.fixings.iter().zip(&data.quantities).any(|(fixing, most)| fixing > most) {
            // With two faults, either may be named.
            let status = call(&mut self.handle, &data);
            return (
                status,
                if data.is_too_large() && status == MKB_ERR_TOO_LARGE { status } else { MKB_ERR_DATA },
            );
        }
        if data.is_too_large() {
            return (call(&mut self.handle, &data), MKB_ERR_TOO_LARGE);
        }
        let Some(model) = self.model.changed(&self.data, &data) else { return (MKB_OK, MKB_OK) };
        let kept = self.solution(&self.standing).and_then(|solution| model.feasible(&solution.x));
        let status = call(&mut self.handle, &data);
        assert_eq!(status, MKB_OK, "{}", last_error());
        (self.data, self.model, self.unproven, self.best_ever) = (data, model, true, UNSEEN);
        self.check_problem();
        let value = self.solution(&self.handle.standing()).map(|solution| solution.value);
        assert!(value >= kept.map(|solution| solution.value), "a solution that still fits was dropped");
        (status, MKB_OK)
    }

    /// The getters give back the problem that the handle was told.
    pub fn check_problem(&self) {
        let (data, handle, n) = (&self.data, &self.handle, self.data.items() as i32);
        let (mut size, mut profits, mut most) =
            ((-7, -7), vec![f64::NAN; data.items()], vec![-7; data.items()]);
        on!(handle, mkb_size, &mut size.0, &mut size.1);
        on!(handle, mkb_profits_f64, profits.as_mut_ptr(), n);
        on!(handle, mkb_quantities, most.as_mut_ptr(), n);
        assert_eq!((size, profits), ((n, data.rows.len() as i32), data.doubles(&data.profits)));
        assert_eq!(most, data.quantities);
        for (index, row) in (0..).zip(&data.rows) {
            let (items, weights) = row.entries();
            if data.places > 0 {
                let told = (items, data.doubles(&weights), row.double_limits(data));
                assert_eq!(read_row(handle, index, mkb_row_entries_f64, mkb_row_limits_f64), told);
            } else {
                let told = (items, weights, row.whole_limits());
                assert_eq!(read_row(handle, index, mkb_row_entries, mkb_row_limits), told);
            }
        }
    }
}

/// A row's items, their weights and its limits.
fn read_row<T: Copy + Default>(
    handle: &Handle,
    row: i32,
    entries: unsafe extern "C" fn(*const mkb_handle, i32, *mut i32, *mut T, i32, *mut i32) -> mkb_status,
    limits: unsafe extern "C" fn(*const mkb_handle, i32, *mut T, *mut T) -> mkb_status,
) -> (Vec<i32>, Vec<T>, (T, T)) {
    let (mut count, mut lower, mut upper) = (-7, T::default(), T::default());
    assert_eq!(on!(handle, entries, row, null_mut(), null_mut(), 0, &mut count), MKB_OK);
    let (mut items, mut weights) = (vec![-7; count as usize], vec![T::default(); count as usize]);
    assert_eq!(
        on!(handle, entries, row, items.as_mut_ptr(), weights.as_mut_ptr(), count, null_mut()),
        MKB_OK
    );
    assert_eq!(on!(handle, limits, row, &mut lower, &mut upper), MKB_OK);
    (items, weights, (lower, upper))
}
