//! What a header says beside its name: the relation of a resource, or the sense of the objective.

use crate::format::relation::{Relation, SIGNS};
use crate::format::spelling::is_amount;
use crate::format::words::{Role, has_phrase, optimisation, words};

/// The header of a resource, such as `North >=` or `Cost <= 50`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Header<'a> {
    pub name: &'a str,
    pub relation: Option<Relation>,
    pub limit: Option<&'a str>,
    /// It may state a relation, or something else: `Age > 65`, or `Labour (min)`.
    pub is_unclear: bool,
}

impl<'a> Header<'a> {
    pub fn parse(text: &'a str) -> Self {
        let plain = Self { name: text, relation: None, limit: None, is_unclear: false };
        let Some(start) = text.find(SIGNS) else { return plain.in_words() };
        let rest = text[start..].trim_start_matches(SIGNS);
        let sign = &text[start..text.len() - rest.len()];
        let (before, after) =
            (text[..start].trim_end_matches([' ', '(', '[', ',', ':']), rest.trim_matches([' ', ')', ']']));
        let limit = Some(after).filter(|after| is_amount(after));
        match Relation::of_sign(sign) {
            Some(relation) if after.is_empty() && !before.is_empty() => {
                Self { name: before, relation: Some(relation), ..plain }
            }
            // As in `North (1 = yes)`.
            Some(Relation::Equal) => plain.in_words(),
            Some(relation) if before.is_empty() && limit.is_none() => {
                Self { name: after, relation: Some(relation), ..plain }
            }
            Some(relation) if limit.is_some() && !before.is_empty() => {
                Self { name: before, relation: Some(relation), limit, ..plain }
            }
            Some(_) => Self { is_unclear: true, ..plain },
            None => Self { is_unclear: after.is_empty() || limit.is_some(), ..plain.in_words() },
        }
    }

    fn in_words(self) -> Self {
        let words = words(self.name);
        match words.iter().position(|word| word == "min") {
            Some(1..) if has_phrase(&words, "time|duration|zeit|dauer|temps|duree|tiempo|tempo") => self,
            Some(1..) => Self { is_unclear: true, ..self },
            _ => Self { relation: Relation::unusual_in(self.name), ..self },
        }
    }

    pub fn is_plain(self) -> bool {
        self.relation.is_none() && !self.is_unclear
    }
}

/// Whether a label stands over the objective's coefficients.
pub(super) fn names_objective(label: &str) -> bool {
    Role::Profit.is_in(label) || optimisation(&words(label)).is_some()
}

/// Whether it says nothing else, as a title would.
pub(super) fn names_only_objective(label: &str) -> bool {
    match &words(label)[..] {
        [_] => Role::Profit.is(label),
        [word, sense] => Role::Profit.is(word) && optimisation(std::slice::from_ref(sense)).is_some(),
        _ => false,
    }
}

/// Whether the objective's header says to minimise. `None` for such as `Min value`, which may be an estimate.
pub(super) fn minimises(label: &str) -> Option<bool> {
    let words = words(label);
    match optimisation(&words) {
        Some(maximises) => Some(!maximises),
        None if !has_phrase(&words, "min|minimum|lowest|lower is better") => Some(false),
        None => has_phrase(&words, "objective|obj|lower is better").then_some(true),
    }
}
