//! The words by which a rule is known, so that none is passed over as a remark.

use crate::format::relation::SIGNS;
use crate::format::words::{Role, folded, has_phrase, optimisation, words};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::format) enum Rule {
    Mandatory,
    Forbidden,
    MostUnits,
    LeastUnits,
    Requires,
    Excludes,
    Group,
}

/// Whole headers, once their filler words are gone.
#[rustfmt::skip]
const HEADERS: [(Rule, &str); 7] = [
    (Rule::Mandatory, "mandatory|required|compulsory|obligatory|must|must do|must have|must take|must include|\
        must included|must fund|must select|must done|forced|forced in|force in|pflicht|obligatoire|obligatorio|\
        obrigatorio|obbligatorio"),
    (Rule::Forbidden, "forbidden|banned|prohibited|forced out|force out"),
    (Rule::MostUnits, "max units|maximum units|units max|max quantity|maximum quantity|max quantities|quantity max|\
        max qty|max copies|max count|max number|quantity|quantities|qty|copies|units available|available units|\
        quantity available|available quantity|upper bound|upper bounds"),
    (Rule::LeastUnits, "min units|minimum units|units min|min quantity|minimum quantity|min quantities|quantity min|\
        min qty|min copies"),
    (Rule::Requires, "requires|require|needs|depends|dependent|dependency|dependencies|prerequisite|prerequisites|\
        prereq|prereqs|predecessor|predecessors|only if|benotigt|erfordert|requiert|requiere"),
    (Rule::Excludes, "excludes|exclusions|exclusion|conflicts|conflict|incompatible|not|rules out|exclut|excluye"),
    (Rule::Group, "group|groups|exclusive group|exclusion group|mutually exclusive group|choice group|\
        alternative group|at most one|gruppe|groupe|grupo|gruppo"),
];
const FILLERS: [&str; 11] = ["is", "be", "of", "on", "with", "y", "n", "yes", "no", "id", "ids"];
/// In brackets after a rule, these make it another one.
const QUALIFIERS: &str = "min|exactly|at least|any|one of|or";
/// Anywhere in a header, these say that its text is more than a category.
const RULE_WORDS: &str = "mandatory|required|requires|compulsory|obligatory|must|forced|force|forbidden|banned|\
    depends|dependency|prerequisite|excludes|exclude|excluded|exclusive|conflict|conflicts|incompatible|rule|rules|\
    constraint|constraints|restriction|restrictions|locked|optional|committed|essential|at least|at most|exactly|\
    one of|either|together|only if|only with|only after|unless|implies|precedence|precedences|contingent|\
    follows|equality|cardinality";
/// Only on their own, since "fixed cost" is a resource and "units" may hold `kg`.
const LONE_RULE_WORDS: &str =
    "fixed|fix|include|allowed|eligible|after|alternatives|alternative to|requirement|requirements";

impl Rule {
    /// The rule that a column's header or a field's key stands for.
    pub fn of(header: &str) -> Option<Self> {
        let known =
            |words: &[String]| HEADERS.iter().find(|known| is_one_of(known.1, words)).map(|known| known.0);
        // A remark in brackets, as in `Mandatory (1 = yes)`, is no part of the name. `Units (max)` is.
        let (name, remark) = header.split_once(['(', '[']).unwrap_or((header, ""));
        known(&words(header))
            .or_else(|| known(&words(name)).filter(|_| !has_phrase(&words(remark), QUALIFIERS)))
    }

    /// What to say of something that looks like a rule, but is none of these.
    pub const ADVICE: &str = "The rules that mkb knows are Mandatory, Forbidden, Max units, Min units, Requires, \
        Excludes and Group, and a resource with a limit such as >=2. Write it as one of these";
}

/// Whether `words`, without their fillers, are one of `phrases`.
fn is_one_of(phrases: &str, words: &[String]) -> bool {
    let is_filler = |word: &str| FILLERS.contains(&word) || Role::Name.has(word);
    let phrase = String::from_iter(words.iter().map(String::as_str).filter(|word| !is_filler(word)));
    phrases.split('|').any(|known| known.bytes().filter(|&byte| byte != b' ').eq(phrase.bytes()))
}

/// Whether a header of text seems to announce a rule of some kind.
pub(in crate::format) fn sounds_like_a_rule(header: &str) -> bool {
    let (all, name) = (words(header), header.split(['(', '[']).next().unwrap_or_default());
    has_phrase(&all, RULE_WORDS) || is_one_of(LONE_RULE_WORDS, &all) || Rule::of(name).is_some()
}

/// Yes or no, as people and spreadsheets write them. Nothing at all is no.
pub(in crate::format) fn flag(text: &str) -> Option<bool> {
    const YES: &str = "yes y x true t 1 1.0 1,0 1.00 1,00 ✓ ✔ ☑ ja j oui si sí sì sim wahr vrai verdadero vero \
        mandatory required must on tak da да evet igen kyllä 是 はい 예";
    const NO: &str = "no n false f 0 0.0 0,0 0.00 0,00 - – — ☐ nein non não nao falsch faux falso optional none n/a null \
        off nie nee nej ne нет tidak hayır nem 否 いいえ 아니오";
    let text = text.trim().to_lowercase();
    let is_in = |words: &str| words.split(' ').any(|word| word == text);
    (is_in(YES) || is_in(NO) || text.is_empty()).then(|| is_in(YES))
}

/// Whether a title or a remark seems to add to the problem. `names_an_item` is asked only if need be.
pub(in crate::format) fn states_a_rule(text: &str, names_an_item: impl FnOnce() -> bool) -> bool {
    const ALONE: &str = "mandatory|required|compulsory|obligatory|must|mustdo|musthave|forbidden|excluded";
    const WITH_A_NUMBER: &str =
        "at least|at most|no more than|no fewer than|no less than|exactly|only one|not exceed";
    const WITH_AN_ITEM: &str = "mandatory|required|requires|require|needs|must|depends|excludes|not with|only if|\
        only with|only after|cannot|incompatible|conflicts|exclusive|either|not both|instead of|alternative to";
    let words = words(text);
    let has_number = text.contains(char::is_numeric) || has_phrase(&words, "one|two|three|four|five");
    let has_sign = text.contains("<=") || text.contains(">=") || text.contains(&SIGNS[3..]);
    let alone = folded(text);
    ALONE.split('|').any(|word| word == alone)
        || has_number && (has_sign || has_phrase(&words, WITH_A_NUMBER))
        || optimisation(&words) == Some(false)
        || has_phrase(&words, WITH_AN_ITEM) && names_an_item()
}
