# From data to an answer, without keeping a solver.

function with_solver(call, problem...; options...)
    solver = Solver(problem...; options...)
    try
        return call(solver)
    finally
        close(solver)
    end
end

"""
[`bounds!`](@ref) on a new [`Solver`](@ref), whose arguments it takes. With `exact = true` it goes on until optima
attain both ends of the range, which can take as long as solving.
"""
bounds(problem...; exact::Bool = false, options...) =
    with_solver(solver -> exact ? narrow!(solver, :search) : bounds!(solver), problem...; options...)

"[`solve!`](@ref) on a new [`Solver`](@ref), whose arguments it takes."
solve(problem...; options...) = with_solver(solve!, problem...; options...)

"""
    range_once(profits, weights, capacities; fixings, cutoff) -> (; range, status)

With a cutoff, the LP phase's range for all solutions within the fixings that reach it: the quickest call
without a solver. With none, the range of [`bounds`](@ref) for the optima within the fixings.
"""
function range_once(profits, weights, capacities; fixings = fill(missing, length(profits)), cutoff = nothing)
    n, m = length(profits), length(capacities)
    length(fixings) == n || throw(DimensionMismatch("$(length(fixings)) fixings for $n items"))
    problem, has_cutoff = (profits, weights, capacities), !isnothing(cutoff) && cutoff != -Inf
    check_sizes(problem...)
    has_cutoff && (cutoff = all(are_integers, problem) ? whole_cutoff(cutoff) : as_double(cutoff))
    is_small = n * (m + 1) <= MOST_UNPOLLED && is_taken_in_full(weights, capacities)
    if has_cutoff && is_small && !any(is_single, problem)
        return c_range_once(dense(problem...)..., c_fixings(fixings), cutoff)
    end
    return with_solver(problem...) do solver
        restrict!(solver, fixings)
        has_cutoff || return bounds!(solver)
        return narrow!(set_wanted!(set_cutoff!(solver, cutoff), :above_cutoff), :lp)
    end
end

# The C function has no callback, so Ctrl-C and other threads' garbage collection wait for it. It gets only an LP
# of this many numbers, which takes milliseconds.
const MOST_UNPOLLED = 20_000

# A sum of doubles may land just above the whole number that it stands for, so a fraction rounds down.
whole_cutoff(cutoff) = floor(Int64, cutoff)

c_range_once(c::Array{T}, a, b, fixings, cutoff) where {T} = with_range() do lower, upper
    call = T == Int32 ? mkb_range_once_i32 : twin(T, mkb_range_once, mkb_range_once_f64)
    check(call(length(c), length(b), c, a, 1, length(b), b, fixings, cutoff, lower, upper))
end
