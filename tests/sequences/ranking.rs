//! What a list of the best solutions must satisfy.

use std::ptr::null_mut;

use crate::handle::*;
use crate::model::{Choice, point};
use crate::session::Session;

impl Session {
    pub fn best_solutions(&self, k: i32) -> mkb_status {
        let mut found = -7;
        let status = on!(self.handle, mkb_best_solutions, k, &mut found);
        assert!(status >= 0 && (0..=k).contains(&found), "status {status}, {found} found: {}", last_error());
        assert_eq!(
            on!(self.handle, mkb_ranked_solution_f64, found, null_mut(), null_mut(), 0),
            MKB_ERR_STATE
        );
        let ranking: Vec<Choice> = (0..found).map(|rank| self.ranked_solution(rank)).collect();
        let is_repeated = |rank: usize| ranking[..rank].contains(&ranking[rank]);
        assert!(!(0..ranking.len()).any(is_repeated), "a solution is listed twice");
        let values: Vec<i128> = ranking.iter().map(|choice| choice.value).collect();
        let reaches = |value: &i128| Some(*value) >= self.model.cutoff;
        assert!(
            values.is_sorted_by(|a, b| a >= b) && values.iter().all(reaches),
            "the values are {values:?}"
        );
        if status != MKB_STOPPED {
            let best = self.model.inside.iter().map(|choice| choice.value).take_while(reaches);
            assert_eq!(values, best.take(k as usize).collect::<Vec<_>>(), "the best values");
            assert_eq!(status == MKB_NO_SOLUTION, found == 0, "the status of a ranking");
        }
        status
    }

    fn ranked_solution(&self, rank: i32) -> Choice {
        let (mut value, mut x, n) = (f64::NAN, vec![-7; self.handle.items], self.handle.items as i32);
        assert_eq!(on!(self.handle, mkb_ranked_solution_f64, rank, &mut value, x.as_mut_ptr(), n), MKB_OK);
        let x = point(&x).expect("a ranked solution holds quantities");
        let choice = self.model.inside.iter().find(|choice| choice.x == x);
        let choice = *choice.expect("a ranked solution keeps the rows and the restriction");
        assert_eq!(value, self.data.double(choice.value), "a ranked solution's value");
        if self.data.places == 0 {
            let mut whole = -7;
            assert_eq!(on!(self.handle, mkb_ranked_solution, rank, &mut whole, null_mut(), 0), MKB_OK);
            assert_eq!(i128::from(whole), choice.value, "a ranked solution's whole value");
        }
        choice
    }
}
