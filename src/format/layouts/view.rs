//! The numbers of a file, seen as one instance under a layout.

use super::layout::{Frame, Layout, Part};
use super::tokens::Tokens;
use crate::base::error::Result;
use crate::base::memory;
use crate::format::draft::{Draft, Row};
use crate::model::Decimal;

/// Its methods give indices into the file's numbers.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct View {
    pub items: usize,
    pub constraints: usize,
    optimum: Option<usize>,
    pub solution: Option<usize>,
    first_profit: usize,
    profit_stride: usize,
    first_weight: usize,
    row_stride: usize,
    item_stride: usize,
    first_capacity: usize,
}

impl View {
    pub fn new(layout: &Layout, frame: Frame) -> Self {
        let mut view = Self { items: frame.items, constraints: frame.constraints, ..Self::default() };
        for section in layout.sections(frame) {
            let (start, width) = (section.start, section.width);
            let mut place_items = |profit, weight| {
                (view.first_profit, view.profit_stride) = (start + profit, width);
                (view.first_weight, view.row_stride, view.item_stride) = (start + weight, 1, width);
            };
            match section.part {
                Part::Items => place_items(0, 1),
                Part::ItemsProfitLast => place_items(width - 1, 0),
                Part::NumberedItems => place_items(1, 2),
                Part::NumberedItemsProfitLast => place_items(width - 1, 1),
                Part::Profits => (view.first_profit, view.profit_stride) = (start, 1),
                Part::Rows => (view.first_weight, view.row_stride, view.item_stride) = (start, width, 1),
                Part::Columns => (view.first_weight, view.row_stride, view.item_stride) = (start, 1, width),
                Part::Capacities => view.first_capacity = start,
                Part::Optimum => view.optimum = Some(start),
                Part::Solution => view.solution = Some(start),
                Part::N | Part::M => {}
            }
        }
        view
    }

    pub fn profit(&self, item: usize) -> usize {
        self.first_profit + item * self.profit_stride
    }

    pub fn weight(&self, row: usize, item: usize) -> usize {
        self.first_weight + row * self.row_stride + item * self.item_stride
    }

    pub fn capacity(&self, row: usize) -> usize {
        self.first_capacity + row
    }

    pub fn stated_optimum(&self, tokens: &Tokens) -> Option<Decimal> {
        self.optimum.map(|index| tokens.numbers.get(index)).filter(|&optimum| optimum != Decimal::default())
    }

    /// Whether both see the same problem, as rows and columns do with one constraint.
    pub fn agrees_with(&self, other: &View, tokens: &Tokens) -> bool {
        let same = |one, another| one == another || tokens.numbers.get(one) == tokens.numbers.get(another);
        (self.items, self.constraints) == (other.items, other.constraints)
            && (0..self.items).all(|item| same(self.profit(item), other.profit(item)))
            && (0..self.constraints).all(|row| {
                same(self.capacity(row), other.capacity(row))
                    && (0..self.items).all(|item| same(self.weight(row, item), other.weight(row, item)))
            })
    }

    pub fn draft<'a>(&self, tokens: &Tokens<'a>) -> Result<Draft<'a>> {
        let number = |index| tokens.numbers.get(index);
        let refuse = |index, what: String| {
            Err(tokens
                .source
                .error(tokens.place(index), format_args!("{what} is negative: {}", number(index))))
        };
        for row in 0..self.constraints {
            if let Some(item) =
                (0..self.items).find(|&item| tokens.numbers.is_negative(self.weight(row, item)))
            {
                let what = format!("the weight of item {} in constraint {}", item + 1, row + 1);
                return refuse(self.weight(row, item), what);
            }
            if tokens.numbers.is_negative(self.capacity(row)) {
                return refuse(self.capacity(row), format!("the capacity of constraint {}", row + 1));
            }
        }
        let coefficients = tokens.numbers.select((0..self.items).map(|item| self.profit(item)))?;
        let mut rows = memory::with_capacity(self.constraints)?;
        for row in 0..self.constraints {
            let weights = tokens.numbers.select((0..self.items).map(|item| self.weight(row, item)))?;
            rows.push(Row {
                upper: Some(number(self.capacity(row))),
                ..Row::dense(tokens.source.text, weights)
            });
        }
        Ok(Draft { stated_optimum: self.stated_optimum(tokens), coefficients, rows, ..Draft::default() })
    }
}
