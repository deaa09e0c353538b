"""
Proven bounds on the item count of the multidimensional knapsack, and an exact solver.

The problem is to maximise `profits' * x` over binary `x` with `weights * x .<= capacities`.
`add_row!` and `set_quantities!` give it rows of any kind, and items that are taken several times.

    bounds(rand(100), rand(5, 100), fill(12.5, 5)).range   # holds the item count of every optimum

The C library is found by the system's loader, or at the path in the environment variable `MKB_LIBRARY`.
"""
module MKB

export Solver, MKBError, bounds, solve, range_once
export read_model, add_row!, set_quantities!, set_profits!, set_row_limits!
export set_items!, set_counted!, set_option!
export set_limits!, set_callback!, set_log!, interrupt!
export set_incumbent!, set_cutoff!, set_wanted!, restrict!, set_multipliers!
export bounds!, narrow!, implied_fixings!, heuristic!, solve!
export set_gap!, set_target!, best_solutions!, exact_fixings!, write_proof!, save_search, resume_search!
export lp_relaxation!, count_bound!, surrogate_dual!, surrogate_dual2!, psi!
export solution, upper_bound, count_range, statistic

# The keyword `public` would not parse in Julia 1.10.
VERSION >= v"1.11" && eval(Expr(
    :public, :data, :objective, :items, :quantities, :row, :version, :MKB_ERR_ARGUMENT, :MKB_ERR_DATA,
    :MKB_ERR_TOO_LARGE, :MKB_ERR_MEMORY, :MKB_ERR_STATE, :MKB_ERR_IO, :MKB_ERR_INTERNAL,
    :MKB_ERR_UNBOUNDED,
))

include("library.jl")
include("declarations.jl")
include("solver.jl")
include("packing.jl")
include("reading.jl")
include("model.jl")
include("limits.jl")
include("callbacks.jl")
include("host.jl")
include("results.jl")
include("value_bounds.jl")
include("one_call.jl")

end
