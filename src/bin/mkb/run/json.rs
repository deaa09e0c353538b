//! The JSON keys that several commands share.

use mkb::unstable::{JsonText, joined};
use mkb::{Decimal, Solution};

use super::{Run, selected};
use crate::display::or_null;

impl Run<'_> {
    /// The keys that open every JSON answer.
    pub fn json_opening(&self) -> String {
        let (items, constraints) = (self.problem().items(), self.problem().constraints());
        let (name, version, fingerprint) =
            (JsonText(&self.name), env!("CARGO_PKG_VERSION"), self.problem().fingerprint());
        let sizes = format!("\"items\": {items}, \"constraints\": {constraints}");
        format!("{{\"name\": {name}, {sizes}, \"version\": \"{version}\", \"fingerprint\": \"{fingerprint}\"")
    }

    pub fn json_status(&self, status: &str) -> String {
        let cause = (status == "stopped").then(|| JsonText(self.stop_cause()));
        format!("\"status\": \"{status}\", \"stopped_by\": {}", or_null(cause))
    }

    /// The keys of the best solution's value and of the bound on it.
    pub fn json_values(&self, value: Option<Decimal>) -> String {
        let (objective, bound) =
            (or_null(value.map(|value| self.wording.number(value))), or_null(self.upper_bound()));
        format!("\"value\": {}, \"objective\": {objective}, \"upper_bound\": {bound}", or_null(value))
    }

    /// The keys of a solution's quantities and of the names of its items.
    pub fn json_items(&self, solution: Option<&Solution>) -> String {
        let Some(quantities) = solution.map(|solution| self.quantities(solution)) else {
            return "\"solution\": null, \"selected\": null".into();
        };
        let names =
            joined(selected(&quantities).map(|item| JsonText(&self.item_name(item)).to_string()), ", ");
        format!("\"solution\": [{}], \"selected\": [{names}]", joined(quantities.iter(), ", "))
    }
}
