//! The check behind [`read`](super::read): whether an instance is a 0-1 packing problem, and if not, why.

use super::instance::Instance;
use super::text::{quoted, reworded};
use crate::base::error::{Error, Result};
use crate::model::{Decimal, Item, Problem};

/// Refuses anything but a packing problem that fits a full matrix. A row such as `−3x ≥ −4` becomes `3x ≤ 4`.
pub fn as_packing(mut instance: Instance) -> Result<Instance> {
    let problem = &instance.problem;
    let fault = first_fault(&instance).map(|cause| Error::Data(format!("not a 0-1 knapsack: {cause}")));
    fault.map_or_else(|| Problem::check_size(problem.items(), problem.constraints()), Err).map_err(
        |error| {
            reworded(error, |cause| format!("{cause}; read_model (mkb_read_model in C) takes such models"))
        },
    )?;
    if !problem.is_packing() {
        let mut turned = Problem::build(
            problem.items(),
            problem.constraints(),
            |item| problem.profit(item),
            |row, item| problem.weight(row, item).negated_if(problem.limits(row).1.is_none()),
            |row| problem.limits(row).1.unwrap_or(-problem.limits(row).0.unwrap_or_default()),
        )?;
        turned.set_objective(problem.objective().minimises, Decimal::default());
        instance.problem = turned;
    }
    Ok(instance)
}

fn first_fault(Instance { problem, item_names, constraint_names, .. }: &Instance) -> Option<String> {
    let item_label =
        |item: usize| item_names.get(item).map_or_else(|| format!("item {}", item + 1), |name| quoted(name));
    let of_row = |row: usize| {
        let (lower, upper) = problem.limits(row);
        let is_wrong = |number: Decimal| number.negated_if(upper.is_none()).is_negative();
        let fault = match (lower, upper, problem.entries(row).find(|entry| is_wrong(entry.1))) {
            (Some(lower), Some(upper), _) => {
                if lower == upper { "is an equation" } else { "has a range" }.into()
            }
            (_, None, Some((item, weight))) => {
                format!("is >= and gives {} the positive coefficient {weight}", item_label(item))
            }
            (.., Some((item, weight))) => format!("gives {} the negative weight {weight}", item_label(item)),
            _ => format!(
                "cannot be met: its right side is {}",
                lower.or(upper).filter(|&limit| is_wrong(limit))?
            ),
        };
        Some(format!(
            "the row {} {fault}",
            constraint_names.get(row).map_or((row + 1).to_string(), |name| quoted(name))
        ))
    };
    let of_item = |item: usize| {
        let Item { lower, upper, is_continuous } =
            Some(problem.item(item)).filter(|&domain| domain != Item::up_to(1))?;
        let [least, most] =
            [lower, upper].map(|bound| bound.map_or("no limit".into(), |bound| bound.to_string()));
        let fault = match is_continuous {
            _ if lower.is_some() && lower == upper => format!("is fixed at {least}"),
            true => "is continuous".into(),
            false => format!("is an integer from {least} to {most}"),
        };
        Some(format!("the variable {} {fault}", item_label(item)))
    };
    let has_constant = problem.objective().constant != Decimal::default();
    let of_rows = (0..problem.constraints()).filter(|&row| !problem.is_packing_row(row)).find_map(of_row);
    of_rows
        .or_else(|| (0..problem.items()).find_map(of_item))
        .or(has_constant.then(|| "the objective has a constant".into()))
}
