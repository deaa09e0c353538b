//! Choices that the search makes by itself, unless a test makes them.

/// An exact search engine.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    /// Count by count, on a tree in single precision.
    DenseTree,
    /// Count by count, by meeting in the middle.
    DenseMitm,
    /// Count by count, on the tree with the modular search as its leaves.
    DenseModular,
    /// Branch and cut.
    Sparse,
}

/// What a test may force, so that problems small enough for brute force reach the code for large ones.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Overrides {
    /// Runs wherever it is able to.
    pub engine: Option<Engine>,
    /// Small components are searched instead of enumerated, no heuristic runs before the exact search, threads
    /// share a tree at once, searches for exact fixings are cut short, every root LP is handed on as a
    /// warm start, and a written proof states its rows anew wherever it can.
    pub no_shortcuts: bool,
    /// The model is stored by its non-zeros, however small or dense it is.
    pub sparse_storage: bool,
}
