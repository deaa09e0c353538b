//! Finds items by what a rule or a flag calls them.

use std::collections::HashMap;

use crate::base::error::{Error, Result};
use crate::format::text::{owned, quoted};
use crate::format::words::plain;

/// Each way to spell a name, with its item, or `None` if several items share it. Earlier ways go first.
pub(in crate::format) struct ItemNames([HashMap<String, Option<usize>>; 3]);

impl ItemNames {
    /// Items with neither a name nor an id go by their number from 1.
    pub fn new(items: usize, names: &[String], ids: &[String]) -> Result<Self> {
        let mut ways: [HashMap<_, _>; 3] = Default::default();
        let mut insert = |way: usize, name: String, item| {
            ways[way].try_reserve(1).map_err(|_| Error::Memory)?;
            ways[way].entry(name).and_modify(|found| *found = None).or_insert(Some(item));
            Ok::<_, Error>(())
        };
        for (item, name) in names.iter().enumerate() {
            insert(0, owned(name)?, item)?;
            insert(1, plain(name), item)?;
        }
        ids.iter().enumerate().try_for_each(|(item, id)| insert(2, plain(id), item))?;
        if names.is_empty() && ids.is_empty() {
            (0..items).try_for_each(|item| insert(2, (item + 1).to_string(), item))?;
        }
        Ok(Self(ways))
    }

    pub fn knows(&self, name: &str) -> bool {
        self.entry(name).is_some()
    }

    pub fn find(&self, name: &str) -> Result<usize> {
        match self.entry(name) {
            Some(Some(item)) => Ok(item),
            Some(None) => Err(Error::Data(format!("several items are called {}", quoted(name)))),
            None => Err(Error::Data(format!("there is no item {}", quoted(name)))),
        }
    }

    fn entry(&self, name: &str) -> Option<Option<usize>> {
        let [exact, others @ ..] = &self.0;
        exact.get(name).or_else(|| others.iter().find_map(|way| way.get(&plain(name)))).copied()
    }
}
