//! What headers, labels and keys call things, in English and a few other languages.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::{decompose_compatible, is_combining_mark};

/// What a word stands for. A plural `s` or `ies` is understood.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Capacity,
    Profit,
    Weight,
    Name,
    /// A running number or a code: never data.
    Index,
    Total,
}

impl Role {
    #[rustfmt::skip]
    fn of(word: &str) -> Option<Role> {
        Some(match word {
            "capacity" | "cap" | "limit" | "available" | "availability" | "max" | "maximum" | "rhs"
            | "supply" | "capacidad" | "capacidade" | "capacite" | "capacita" | "kapazitat" | "kapazitaten"
            | "kapazitaet" | "limite" | "disponible" | "disponivel" | "verfugbar" => Role::Capacity,
            "profit" | "value" | "val" | "benefit" | "utility" | "return" | "revenue" | "npv" | "gain"
            | "payoff" | "reward" | "score" | "price" | "objective" | "obj" | "worth" | "income" | "margin"
            | "valor" | "valore" | "valeur" | "retorno" | "beneficio" | "benefice" | "ganancia" | "lucro"
            | "profitto" | "wert" | "werte" | "gewinn" | "nutzen" | "ertrag" => Role::Profit,
            "weight" | "wt" | "size" | "cost" | "use" | "usage" | "consumption" | "requirement" | "demand"
            | "peso" | "poids" | "gewicht" | "gewichte" => Role::Weight,
            "name" | "item" | "project" | "object" | "label" | "title" | "nom" | "nombre" | "nome" | "objet"
            | "objeto" | "proyecto" | "projet" | "projeto" | "projekt" => Role::Name,
            "id" | "index" | "idx" | "no" | "nr" | "num" | "number" | "code" | "key" | "sku" | "row"
            | "unnamed" => Role::Index,
            "total" | "sum" | "subtotal" | "summe" | "gesamt" | "somme" | "suma" | "totale" | "totaal"
            | "gesamtsumme" | "insgesamt" | "razem" | "итого" | "σ" | "合計" | "合计" => Role::Total,
            _ => return None,
        })
    }

    /// Whether `word`, as [`words`] gives it, has this role.
    pub fn has(self, word: &str) -> bool {
        let singular = || match word.strip_suffix("ies") {
            Some(stem) => Role::of(&format!("{stem}y")),
            None => Role::of(word.strip_suffix('s')?),
        };
        Role::of(word).or_else(singular) == Some(self)
    }

    /// Which word of `label` is the first with this role.
    pub fn position_in(self, label: &str) -> Option<usize> {
        words(label).iter().position(|word| self.has(word))
    }

    pub fn is_in(self, label: &str) -> bool {
        self.position_in(label).is_some()
    }

    /// Whether `label` is one word, with this role.
    pub fn is(self, label: &str) -> bool {
        matches!(&words(label)[..], [word] if self.has(word))
    }
}

/// The first words of `label`, in lower case and without accents. `maxWeight` is two words.
pub(super) fn words(label: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    let mut add = |character: char| {
        if character.is_alphabetic() {
            if !previous.is_alphabetic() || previous.is_lowercase() && character.is_uppercase() {
                words.push(String::new());
            }
            words.last_mut().into_iter().for_each(|word| word.extend(character.to_lowercase()));
        }
        previous = character;
    };
    for character in label.chars().take(120) {
        decompose_compatible(character, |part| {
            if part.is_ascii() || !is_combining_mark(part) {
                add(part);
            }
        });
    }
    words
}

/// Whether `words` hold one of `phrases`, which bars separate.
pub(super) fn has_phrase(words: &[String], phrases: &str) -> bool {
    let starts_at = |start: usize, phrase: &str| {
        phrase.split(' ').zip(start..).all(|(wanted, at)| words.get(at).is_some_and(|word| word == wanted))
    };
    phrases.split('|').any(|phrase| (0..words.len()).any(|start| starts_at(start, phrase)))
}

/// Whether `words` say to maximise or to minimise, if they say either in full.
pub(super) fn optimisation(words: &[String]) -> Option<bool> {
    words.iter().find_map(|word| {
        let (stem, ending) = word.split_at_checked(6)?;
        (matches!(stem, "maximi" | "minimi") && ending.starts_with(['s', 'z', 'e']))
            .then_some(stem == "maximi")
    })
}

/// Whether a label such as `Knapsack capacity` or `max_weight` fits the limit of any resource. `Max items` does not.
pub(super) fn names_any_limit(label: &str) -> bool {
    const FILLERS: &str = "knapsack|bag|bin|resource|resources|constraint|constraints|budget|volume|kg|total|of|the|vector|list|funds|money|amount|annual";
    let is_harmless = |word: &String| {
        Role::Capacity.has(word) || Role::Weight.has(word) || FILLERS.split('|').any(|filler| filler == word)
    };
    words(label.split(['(', '[']).next().unwrap_or_default()).iter().all(is_harmless)
}

/// What is left of a name however it was typed: without case, a closing full stop, the width of its blanks, or
/// Unicode's several ways to spell one letter.
pub(super) fn plain(name: &str) -> String {
    let words = name.trim().trim_end_matches('.').split_whitespace();
    words.collect::<Vec<_>>().join(" ").nfkc().flat_map(char::to_lowercase).collect()
}

/// `name` without case, spaces and punctuation, so that `Bin Sizes` matches `bin_sizes`.
pub(super) fn folded(name: &str) -> String {
    name.chars().filter(|character| character.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}
