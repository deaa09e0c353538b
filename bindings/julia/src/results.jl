# Ranges, fixings and solutions.

"Runs `call(lower, upper)`, which returns a status, and gives `(; range, status)`."
function with_range(call)
    lower, upper = Ref{Int32}(), Ref{Int32}()
    status = call(lower, upper)
    return (; range = Int(lower[]):Int(upper[]), status)
end

"""
    bounds!(solver) -> (; range, status)

The main call: the item count of every wanted solution lies in `range`, which is empty if none is wanted.
`status` is `:ok`, `:stopped` or `:no_solution`.
"""
bounds!(solver::Solver) = with_range() do lower, upper
    polled(() -> mkb_bounds(solver, lower, upper), solver)
end

const PHASES = (
    glover = mkb_glover, continuous = mkb_continuous_phase, integer = mkb_integer_phase, lp = mkb_lp_phase,
    search = mkb_search_phase,
)

"As [`bounds!`](@ref), by one phase: `:glover`, `:continuous`, `:integer`, `:lp` or `:search`."
function narrow!(solver::Solver, phase::Symbol)
    call = choose("phase", phase; PHASES...)
    return with_range((lower, upper) -> polled(() -> call(solver, lower, upper), solver))
end

"The range proven so far."
function count_range(solver::Solver)
    get(l, u) = check(mkb_range(solver, l, u))
    return with_range(get).range
end

"""
    implied_fixings!(solver) -> (; fixings, status)

The value of each item on which all wanted solutions are proven to agree, and `missing` elsewhere.
"""
implied_fixings!(solver::Solver) = with_fixings(solver) do out, n
    mkb_implied_fixings(solver, out, n, C_NULL)
end

"As [`implied_fixings!`](@ref), but it searches, and misses no item."
exact_fixings!(solver::Solver) = with_fixings(solver) do out, n
    mkb_exact_fixings(solver, out, n, C_NULL)
end

function with_fixings(call, solver)
    _, n = size(solver)
    out, T = zeros(Int32, n), solver.entry == Bool ? Bool : Int
    status = polled(() -> call(out, n), solver)
    fixing(entry) = entry == MKB_UNFIXED ? missing : entry == MKB_MINUS_ONE ? -1 : entry
    return (; fixings = Union{Missing,T}[fixing(entry) for entry in out], status)
end

"Looks for a good solution. Returns what [`solve!`](@ref) does, but `:ok` proves nothing."
heuristic!(solver::Solver) = outcome(() -> mkb_heuristic(solver), solver)

"""
    solve!(solver) -> (; value, x, upper_bound, status)

With `:ok`, `x` is a proven optimum, or within a gap or a target that is set. With `:stopped` it is the best
found. `value` and `x` are `nothing` if no wanted solution is known.
"""
solve!(solver::Solver) = outcome(() -> mkb_solve(solver), solver)

function outcome(call, solver)
    status = polled(call, solver)
    best = status == :no_solution ? nothing : solution(solver)
    return (; something(best, (value = nothing, x = nothing))..., upper_bound = upper_bound(solver), status)
end

"The best solution known within the restriction, as `(; value, x)`, or `nothing`."
function solution(solver::Solver{Value}) where {Value}
    value = Ref{Value}()
    status = twin(Value, mkb_solution, mkb_solution_f64)(solver, value, C_NULL, 0)
    if status == MKB_ERR_STATE
        count_range(solver)  # The same status stands for a busy solver, for which this throws.
        return nothing
    end
    check(status)
    return (; value = value[], x = amounts(solver, MKB_BEST))
end

function amounts(solver, rank)
    x = zeros(size(solver)[2])
    check(mkb_amounts(solver, rank, x, length(x)))
    return solver.entry.(x)
end

"""
    best_solutions!(solver, k) -> (; solutions, status)

The `k` best distinct solutions that reach the cutoff, each as `(; value, x)`, the best first.
"""
function best_solutions!(solver::Solver, k::Integer)
    found = Ref{Int32}()
    status = polled(solver) do
        mkb_best_solutions(solver, k, found)
    end
    return (; solutions = [ranked_solution(solver, rank) for rank in 0:found[]-1], status)
end

function ranked_solution(solver::Solver{Value}, rank) where {Value}
    value = Ref{Value}()
    check(twin(Value, mkb_ranked_solution, mkb_ranked_solution_f64)(solver, rank, value, C_NULL, 0))
    return (; value = value[], x = amounts(solver, rank))
end

"No wanted solution is worth more. `nothing` if none is wanted."
function upper_bound(solver::Solver{Value}) where {Value}
    value = Ref{Value}()
    status = twin(Value, mkb_upper_bound, mkb_upper_bound_f64)(solver, value)
    return check(status) == :ok ? value[] : nothing
end

"A figure by name: `:range_exact`, `:optimal`, `:nodes`, `:pivots`, `:knapsacks`, `:work`, `:work_to_proof` or `:rounded_rows`."
function statistic(solver::Solver, name::Union{Symbol,AbstractString})
    value = Ref{Int64}()
    check(mkb_statistic(solver, String(name), value))
    return value[]
end

"Writes proofs of what is proven so far into `folder`, for an outside checker. Returns the status."
write_proof!(solver::Solver, folder::AbstractString) =
    polled(() -> mkb_write_proof(solver, folder), solver)

"Saves what is found and proven, and where the search stands, to a file that is replaced in one step."
function save_search(solver::Solver, path::AbstractString)
    check(mkb_save_search(solver, path))
    return nothing
end

"Takes in a file of `save_search` with the same model, restriction, cutoff and wanted solutions."
function resume_search!(solver::Solver, path::AbstractString)
    check(mkb_resume_search(solver, path))
    return solver
end
