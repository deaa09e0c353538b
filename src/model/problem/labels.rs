//! What messages call a problem's items and rows.

use std::sync::Arc;

use super::Problem;
use crate::base::index::Index;

/// The names of a file, as a message gives them. Either list may be empty.
#[derive(Debug, Default)]
pub(crate) struct Labels {
    pub items: Vec<String>,
    pub rows: Vec<String>,
}

impl Problem {
    pub(crate) fn set_labels(&mut self, labels: Labels) {
        self.labels = Some(Arc::new(labels));
    }

    pub(crate) fn item_label(&self, item: usize) -> String {
        let label = self.labels.as_ref().and_then(|labels| labels.items.get(item));
        label.cloned().unwrap_or_else(|| format!("item {}", Index(item)))
    }

    pub(crate) fn row_label(&self, row: usize) -> String {
        let label = self.labels.as_ref().and_then(|labels| labels.rows.get(row));
        label.cloned().unwrap_or_else(|| format!("row {}", Index(row)))
    }
}
