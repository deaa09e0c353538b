//! Keeps the columns whose reduced costs are near zero in front. Few others ever change sides, so the
//! simplex pivots on the front alone, and the rest are checked afterwards. Only speed depends on the choice.

use super::Matrix;
use crate::base::budget::{Budget, Step};

/// The threshold on the margins comes from a sample, of which about this many lie below it.
const SAMPLED_CHOICES: usize = 16;

impl Matrix {
    #[inline(always)]
    pub fn working(&self) -> usize {
        self.working
    }

    /// How many columns the working set should start from.
    pub fn working_set_size(&self) -> usize {
        (self.columns() * self.scales.len()).isqrt()
    }

    pub fn clear_working_set(&mut self) {
        self.items[..self.working].iter().for_each(|&item| self.sifted_out[item as usize] = true);
        self.working = 0;
    }

    pub fn work_on_all(&mut self) {
        self.items[self.working..].iter().for_each(|&item| self.sifted_out[item as usize] = false);
        self.working = self.columns();
    }

    /// Adds about `count` columns, those of least margin. It moves columns, so `margins` are then stale.
    pub fn widen_working_set(
        &mut self,
        count: usize,
        margins: &[f64],
        sample: &mut Vec<f64>,
        budget: &mut Budget,
    ) -> Step<()> {
        let outer = self.working..self.columns();
        if count + count / 2 >= outer.len() {
            self.work_on_all();
            return Ok(());
        }
        let stride = count.div_ceil(SAMPLED_CHOICES).max(outer.len().div_ceil(sample.capacity()));
        budget.spend((outer.len() + 6 * outer.len() / stride) as u64)?;
        sample.clear();
        sample.extend(margins[outer.clone()].iter().step_by(stride));
        let greatest = *sample.select_nth_unstable_by(count / stride, f64::total_cmp).1;
        for column in outer.filter(|&column| margins[column] <= greatest) {
            budget.spend(2 * self.scales.len() as u64)?;
            self.sifted_out[self.items[column] as usize] = false;
            self.swap_columns(column, self.working);
            self.working += 1;
        }
        Ok(())
    }
}
