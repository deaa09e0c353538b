//! Statuses and choices, which cross as plain integers.

/// What a call returns. Negative values are errors, which mkb_last_error explains.
pub type mkb_status = i32;

/// The call did all that was asked.
pub const MKB_OK: mkb_status = 0;
/// A limit, an interrupt or the callback ended the call. Its outputs hold, and may be weaker.
pub const MKB_STOPPED: mkb_status = 1;
/// It is proven that no solution is wanted. A host prunes the node.
pub const MKB_NO_SOLUTION: mkb_status = 2;
/// A NULL input, a wrong length, an index out of range or an unknown constant.
pub const MKB_ERR_ARGUMENT: mkb_status = -1;
/// NaN, a negative number where none may be, an infeasible incumbent, a malformed file, or something asked
/// for in a form that cannot hold it, such as a fraction as an integer.
pub const MKB_ERR_DATA: mkb_status = -2;
/// The problem is past one of the limits above.
pub const MKB_ERR_TOO_LARGE: mkb_status = -3;
/// The system refused an allocation. The handle is still usable.
pub const MKB_ERR_MEMORY: mkb_status = -4;
/// There is nothing to return yet, or another call is running on the handle.
pub const MKB_ERR_STATE: mkb_status = -5;
/// A file could not be read or written.
pub const MKB_ERR_IO: mkb_status = -6;
/// A fault in the library. The handle can only be freed.
pub const MKB_ERR_INTERNAL: mkb_status = -7;
/// The model has solutions of any value. The handle is still usable.
pub const MKB_ERR_UNBOUNDED: mkb_status = -8;

/// In an array of fixings, an item that is not fixed.
pub const MKB_UNFIXED: i32 = -1;
/// In an array of fixings, an item that is fixed at -1. Every other negative entry means itself.
pub const MKB_MINUS_ONE: i32 = -2147483647;

/// Rank of mkb_amounts: the solution of mkb_solution.
pub const MKB_BEST: i32 = -1;

/// Wanted: the best solutions within the restriction, if they reach the cutoff. The default.
pub const MKB_WANT_OPTIMAL: i32 = 0;
/// Wanted: every solution within the restriction that reaches the cutoff.
pub const MKB_WANT_ABOVE_CUTOFF: i32 = 1;

/// Side of mkb_psi: at most that many items.
pub const MKB_AT_MOST: i32 = 0;
/// Side of mkb_psi: at least that many items.
pub const MKB_AT_LEAST: i32 = 1;

/// Kind of surrogate dual: each x[j] lies between 0 and 1.
pub const MKB_CONTINUOUS: i32 = 0;
/// Kind of surrogate dual: each x[j] is 0 or 1.
pub const MKB_INTEGER: i32 = 1;

/// Method of mkb_surrogate_dual: find the least bound.
pub const MKB_EXACT: i32 = 0;
/// Method of mkb_surrogate_dual: a quicker walk towards it, for large problems.
pub const MKB_SUBGRADIENT: i32 = 1;
