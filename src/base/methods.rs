//! The one table of methods, with their names, switches and weights. Only speed depends on it.
//!
//! A weight is a method's work for each unit that a method of weight 1 gets in the same `Schedule`.

/// Chooses a column of weights.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Situation {
    /// The dense engine runs alone, or is the favourite in a race.
    Dense,
    /// Any other search runs.
    Sparse,
    /// The dense engine is far from a proof, or branch and cut is far from a good solution.
    Far,
}

/// The weight of a method that runs to its end as soon as it is due.
pub(crate) const AT_ONCE: f64 = f64::INFINITY;
/// The weights of a method that takes no turns, since another method calls it.
const CALLED: [f64; 3] = [0.0; 3];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Switch {
    Optional,
    /// Some answers cannot be reached without it.
    Needed,
}

macro_rules! methods {
    ($($method:ident $name:literal $switch:ident $weights:expr;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum Method { $($method),* }

        const TABLE: &[(Method, &str, Switch, [f64; 3])] =
            &[$((Method::$method, $name, Switch::$switch, $weights)),*];
    };
}

methods! {
    //                                             dense    sparse   far
    // The tasks of a call, in `range/schedule.rs`.
    FewItems        "few_items"        Optional  [1.0,     1.0,     0.0];
    Greedy          "greedy"           Optional  [AT_ONCE, AT_ONCE, 0.0];
    Glover          "glover"           Optional  [0.1,     0.25,    0.0];
    RootLp          "root_lp"          Optional  [4.0,     4.0,     0.0];
    LpPhase         "lp_phase"         Optional  [4.0,     1.0,     0.0];
    Search          "search"           Needed    [1.0,     1.0,     0.0];
    Continuous      "continuous"       Optional  [0.05,    0.25,    0.0];
    Integer         "integer"          Optional  [0.02,    0.05,    0.0];
    Peeling         "peeling"          Optional  [1.6,     0.0,     0.0];
    LeastCount      "least_count"      Optional  [0.5,     0.5,     0.0];
    GreatestCount   "greatest_count"   Optional  [0.5,     0.5,     0.0];
    Halving         "halving"          Needed    [0.25,    0.25,    0.0];
    LateSearch      "late_search"      Needed    [0.02,    1.0,     0.0];
    ClosingLp       "closing_lp"       Optional  CALLED;
    // The exact fixings and the k best.
    Listing         "listing"          Optional  [1.0,     1.0,     0.0];
    Probing         "probing"          Needed    [0.5,     0.5,     0.0];
    GuessedCutoff   "guessed_cutoff"   Optional  [1.0,     0.0,     0.0];
    // What a search makes of a presolved problem.
    Components      "components"       Optional  CALLED;
    Links           "links"            Optional  CALLED;
    NearTies        "near_ties"        Optional  CALLED;
    WholeNumbers    "whole_numbers"    Optional  CALLED;
    ReducedBasis    "reduced_basis"    Optional  CALLED;
    Symmetry        "symmetry"         Optional  CALLED;
    Knapsack        "knapsack"         Optional  CALLED;
    Race            "race"             Optional  CALLED;
    Bags            "bags"             Optional  [4.0,     0.0,     0.0];
    Colouring       "colouring"        Optional  [8.0,     0.25,    0.0];
    GeneralEngines  "general_engines"  Needed    [1.0,     1.0,     0.0];
    DenseEngine     "dense_engine"     Needed    [4.0,     0.1,     0.0];
    BranchAndCut    "branch_and_cut"   Needed    [1.0,     1.0,     0.0];
    // The dense engine. The population's weights are those of a problem with many rows.
    Rounding        "rounding"         Optional  CALLED;
    FirstTabu       "first_tabu"       Optional  CALLED;
    BindingRow      "binding_row"      Optional  CALLED;
    Cores           "cores"            Optional  [1.0,     0.0,     1.0];
    Population      "population"       Optional  [0.5,     0.0,     12.0];
    Trials          "trials"           Optional  [0.05,    0.0,     0.25];
    Proof           "proof"            Needed    [32.0,    0.0,     0.0];
    LateTrials      "late_trials"      Optional  [0.4,     0.0,     0.0];
    Equations       "equations"        Optional  CALLED;
    EqualProfits    "equal_profits"    Optional  [1.0,     0.0,     0.0];
    Swaps           "swaps"            Optional  [3.0,     0.0,     0.0];
    TreeFirst       "tree_first"       Optional  CALLED;
    Meeting         "meeting"          Optional  CALLED;
    Modular         "modular"          Optional  CALLED;
    Tree            "tree"             Optional  CALLED;
    // Branch and cut. These weights are shares of the tree's whole work.
    NodeRounding    "node_rounding"    Optional  [0.0,     0.1,     0.1];
    Diving          "diving"           Optional  [0.0,     0.04,    0.3];
    Backtracking    "backtracking"     Optional  [0.0,     0.1,     0.3];
    ConflictTabu    "conflict_tabu"    Optional  [0.0,     0.04,    0.4];
    Neighbourhoods  "neighbourhoods"   Optional  [0.0,     0.1,     0.1];
    Aggregation     "aggregation"      Optional  CALLED;
    NodeCuts        "node_cuts"        Optional  [0.0,     0.05,    0.05];
    NodeComponents  "node_components"  Optional  [0.0,     0.03,    0.03];
    StrongBranching "strong_branching" Optional  [0.0,     0.5,     0.5];
}

pub(crate) const METHODS: usize = TABLE.len();

impl Method {
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        TABLE.iter().map(|line| line.0)
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|method| method.name() == name)
    }

    pub fn name(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn is_optional(self) -> bool {
        TABLE[self as usize].2 == Switch::Optional
    }

    pub fn weight(self, situation: Situation) -> f64 {
        TABLE[self as usize].3[situation as usize]
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct MethodSet(u128);

impl MethodSet {
    #[inline]
    pub fn contains(self, method: Method) -> bool {
        self.0 >> method as u32 & 1 == 1
    }

    pub fn set(&mut self, method: Method, is_member: bool) {
        self.0 = self.0 & !(1 << method as u32) | u128::from(is_member) << method as u32;
    }
}
