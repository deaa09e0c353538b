//! What a reader tells the user beside the problem: the harmless things that it passed over.

use super::text::quoted;

/// Further lines of a kind are left out, so that they do not bury the answer.
const MOST: usize = 12;

#[derive(Debug, Default)]
pub(super) struct Notes {
    notes: Vec<String>,
    /// What the file calls the things that were ignored, and their names.
    ignored: (&'static str, Vec<String>),
}

impl Notes {
    /// `note` runs only while there is room, so it may take linear time to find a line.
    pub fn add(&mut self, note: impl FnOnce() -> String) {
        push_new(&mut self.notes, note, "further notes are left out");
    }

    /// All that is ignored shares one note.
    pub fn ignore(&mut self, noun: &'static str, name: &str) {
        self.ignored.0 = noun;
        push_new(&mut self.ignored.1, || quoted(name), "and more");
    }

    pub fn finish(mut self) -> Vec<String> {
        let (noun, names) = self.ignored;
        if !names.is_empty() {
            let plural = if names.len() > 1 { "s" } else { "" };
            self.notes.push(format!("ignored the {noun}{plural} {}", names.join(", ")));
        }
        self.notes
    }
}

fn push_new(lines: &mut Vec<String>, line: impl FnOnce() -> String, last: &str) {
    match lines.len() {
        ..MOST => {
            let line = line();
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
        MOST => lines.push(last.into()),
        _ => {}
    }
}
