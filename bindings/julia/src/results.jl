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
    polled(() -> @ccall(libmkb.mkb_bounds(solver::Handle, lower::Ref{Int32}, upper::Ref{Int32})::Int32), solver)
end

const PHASES = (
    glover = (s, l, u) -> @ccall(libmkb.mkb_glover(s::Handle, l::Ref{Int32}, u::Ref{Int32})::Int32),
    continuous = (s, l, u) ->
        @ccall(libmkb.mkb_continuous_phase(s::Handle, l::Ref{Int32}, u::Ref{Int32})::Int32),
    integer = (s, l, u) -> @ccall(libmkb.mkb_integer_phase(s::Handle, l::Ref{Int32}, u::Ref{Int32})::Int32),
    lp = (s, l, u) -> @ccall(libmkb.mkb_lp_phase(s::Handle, l::Ref{Int32}, u::Ref{Int32})::Int32),
    search = (s, l, u) -> @ccall(libmkb.mkb_search_phase(s::Handle, l::Ref{Int32}, u::Ref{Int32})::Int32),
)

"As [`bounds!`](@ref), by one phase: `:glover`, `:continuous`, `:integer`, `:lp` or `:search`."
function narrow!(solver::Solver, phase::Symbol)
    call = choose("phase", phase; PHASES...)
    return with_range((lower, upper) -> polled(() -> call(solver, lower, upper), solver))
end

"The range proven so far."
function count_range(solver::Solver)
    get(l, u) = check(@ccall libmkb.mkb_range(solver::Handle, l::Ref{Int32}, u::Ref{Int32})::Int32)
    return with_range(get).range
end

"""
    implied_fixings!(solver) -> (; fixings, status)

The value of each item on which all wanted solutions are proven to agree, and `missing` elsewhere.
"""
implied_fixings!(solver::Solver) = with_fixings(solver) do out, n
    @ccall libmkb.mkb_implied_fixings(solver::Handle, out::Ptr{Int32}, n::Int32, C_NULL::Ptr{Int32})::Int32
end

"As [`implied_fixings!`](@ref), but it searches, and misses no item."
exact_fixings!(solver::Solver) = with_fixings(solver) do out, n
    @ccall libmkb.mkb_exact_fixings(solver::Handle, out::Ptr{Int32}, n::Int32, C_NULL::Ptr{Int32})::Int32
end

function with_fixings(call, solver)
    _, n = size(solver)
    out, T = zeros(Int32, n), solver.entry == Bool ? Bool : Int
    status = polled(() -> call(out, n), solver)
    fixing(entry) = entry == MKB_UNFIXED ? missing : entry == MKB_MINUS_ONE ? -1 : entry
    return (; fixings = Union{Missing,T}[fixing(entry) for entry in out], status)
end

"Looks for a good solution. Returns what [`solve!`](@ref) does, but `:ok` proves nothing."
heuristic!(solver::Solver) = outcome(() -> @ccall(libmkb.mkb_heuristic(solver::Handle)::Int32), solver)

"""
    solve!(solver) -> (; value, x, upper_bound, status)

With `:ok`, `x` is a proven optimum, or within a gap or a target that is set. With `:stopped` it is the best
found. `value` and `x` are `nothing` if no wanted solution is known.
"""
solve!(solver::Solver) = outcome(() -> @ccall(libmkb.mkb_solve(solver::Handle)::Int32), solver)

function outcome(call, solver)
    status = polled(call, solver)
    best = status == :no_solution ? nothing : solution(solver)
    return (; something(best, (value = nothing, x = nothing))..., upper_bound = upper_bound(solver), status)
end

"The best solution known within the restriction, as `(; value, x)`, or `nothing`."
function solution(solver::Solver{Value}) where {Value}
    value = Ref{Value}()
    status = if Value == Int64
        @ccall libmkb.mkb_solution(solver::Handle, value::Ref{Int64}, C_NULL::Ptr{Int32}, 0::Int32)::Int32
    else
        @ccall libmkb.mkb_solution_f64(solver::Handle, value::Ref{Cdouble}, C_NULL::Ptr{Int32}, 0::Int32)::Int32
    end
    if status == MKB_ERR_STATE
        count_range(solver)  # The same status stands for a busy solver, for which this throws.
        return nothing
    end
    check(status)
    return (; value = value[], x = amounts(solver, MKB_BEST))
end

function amounts(solver, rank)
    x = zeros(size(solver)[2])
    check(@ccall libmkb.mkb_amounts(solver::Handle, rank::Int32, x::Ptr{Cdouble}, length(x)::Int32)::Int32)
    return solver.entry.(x)
end

"""
    best_solutions!(solver, k) -> (; solutions, status)

The `k` best distinct solutions that reach the cutoff, each as `(; value, x)`, the best first.
"""
function best_solutions!(solver::Solver, k::Integer)
    found = Ref{Int32}()
    status = polled(solver) do
        @ccall libmkb.mkb_best_solutions(solver::Handle, k::Int32, found::Ref{Int32})::Int32
    end
    return (; solutions = [ranked_solution(solver, rank) for rank in 0:found[]-1], status)
end

function ranked_solution(solver::Solver{Value}, rank) where {Value}
    value = Ref{Value}()
    check(if Value == Int64
        @ccall libmkb.mkb_ranked_solution(
            solver::Handle, rank::Int32, value::Ref{Int64}, C_NULL::Ptr{Int32}, 0::Int32,
        )::Int32
    else
        @ccall libmkb.mkb_ranked_solution_f64(
            solver::Handle, rank::Int32, value::Ref{Cdouble}, C_NULL::Ptr{Int32}, 0::Int32,
        )::Int32
    end)
    return (; value = value[], x = amounts(solver, rank))
end

"No wanted solution is worth more. `nothing` if none is wanted."
function upper_bound(solver::Solver{Value}) where {Value}
    value = Ref{Value}()
    status = if Value == Int64
        @ccall libmkb.mkb_upper_bound(solver::Handle, value::Ref{Int64})::Int32
    else
        @ccall libmkb.mkb_upper_bound_f64(solver::Handle, value::Ref{Cdouble})::Int32
    end
    return check(status) == :ok ? value[] : nothing
end

"A figure by name: `:range_exact`, `:optimal`, `:nodes`, `:pivots`, `:knapsacks`, `:work`, `:work_to_proof` or `:rounded_rows`."
function statistic(solver::Solver, name::Union{Symbol,AbstractString})
    value = Ref{Int64}()
    check(@ccall libmkb.mkb_statistic(solver::Handle, String(name)::Cstring, value::Ref{Int64})::Int32)
    return value[]
end

"Writes proofs of what is proven so far into `folder`, for an outside checker. Returns the status."
write_proof!(solver::Solver, folder::AbstractString) =
    polled(() -> @ccall(libmkb.mkb_write_proof(solver::Handle, folder::Cstring)::Int32), solver)

"Saves what is found and proven, and where the search stands, to a file that is replaced in one step."
function save_search(solver::Solver, path::AbstractString)
    check(@ccall libmkb.mkb_save_search(solver::Handle, path::Cstring)::Int32)
    return nothing
end

"Takes in a file of `save_search` with the same model, restriction, cutoff and wanted solutions."
function resume_search!(solver::Solver, path::AbstractString)
    check(@ccall libmkb.mkb_resume_search(solver::Handle, path::Cstring)::Int32)
    return solver
end
