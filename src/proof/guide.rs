//! The note beside the proofs, which says what they show and how to check them.

use super::claims::Statement;
use super::failure::Written;
use super::folder::GUIDE_OPENING;
use super::formula::Subject;
use super::text::TextFile;
use crate::base::budget::Budget;
use crate::model::saturated;
use crate::range::Wanted;

const HOW_TO_CHECK: &str = "
Each NAME.opb holds the model row for row, the restriction if there is one, and then the rows of its claim.
Compare them with your input. Values are profits, which are maximised, without any constant term.
VeriPB checks each claim, and has to answer as shown in brackets:

    cargo install veripb --version 3.0.2 --locked
    for formula in *.opb; do veripb \"$formula\" \"${formula%.opb}.pbp\"; done

";

pub(super) fn begin(text: &mut TextFile, subject: &Subject) {
    let (version, fingerprint) = (env!("CARGO_PKG_VERSION"), &subject.fingerprint);
    text.format(format_args!("{GUIDE_OPENING}{version} for the model with fingerprint {fingerprint}.\n"));
    text.put(HOW_TO_CHECK);
}

/// Puts a statement into words, with the items of its witness.
pub(super) fn describe(
    text: &mut TextFile,
    subject: &Subject,
    statement: &Statement,
    witness: Option<&[bool]>,
    budget: &mut Budget,
) -> Written<()> {
    let Subject { encoding, model, .. } = subject;
    text.put(statement.name);
    text.put(if witness.is_some() {
        " [VERIFIED SATISFIABLE]: a solution"
    } else {
        " [VERIFIED UNSATISFIABLE]: no solution"
    });
    let worth = |units| model.scale.value(saturated(units));
    match statement.least_value {
        Some(least) if statement.name == "value" => {
            text.format(format_args!(" worth more than {}", worth(least - 1)))
        }
        Some(least) => text.format(format_args!(" worth at least {}", worth(least))),
        None => text,
    };
    let users = |count: Option<i128>| count.map(|count| count + i128::from(encoding.count_offset()));
    match (users(statement.least_count), users(statement.most_count)) {
        (Some(count), Some(_)) => text.format(format_args!(" has exactly {count} items.\n")),
        (Some(least), None) => text.format(format_args!(" has more than {} items.\n", least - 1)),
        (None, Some(most)) => text.format(format_args!(" has fewer than {} items.\n", most + 1)),
        (None, None) => text.put(" exists.\n"),
    };
    let Some(columns) = witness else { return Ok(()) };
    text.put("    The quantity of each item:");
    for item in 0..encoding.items() {
        text.put(" ").number(encoding.quantity(item, columns)).settle(budget)?;
    }
    text.put("\n");
    Ok(())
}

/// Says how the statements add up.
pub(super) fn end(text: &mut TextFile, statements: &[Statement], wanted: Wanted) {
    let least_value = |name| statements.iter().find(|one| one.name == name).and_then(|one| one.least_value);
    let best = least_value("value_witness");
    if best.is_some() && best.map(|best| best + 1) == least_value("value") {
        text.put("\nBy value and value_witness, that solution is optimal.\n");
    }
    if wanted == Wanted::Optimal && best.is_some() && best >= least_value("lower") {
        text.put("\nBy value_witness every optimum is worth that much, so lower and upper hold for every optimum.\n");
    }
}
