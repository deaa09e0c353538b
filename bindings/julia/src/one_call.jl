# From data to an answer, without keeping a solver.

function with_solver(call, problem...; options...)
    solver = Solver(problem...; options...)
    try
        return call(solver)
    finally
        close(solver)
    end
end

"[`bounds!`](@ref) on a new [`Solver`](@ref), whose arguments it takes."
bounds(problem...; options...) = with_solver(bounds!, problem...; options...)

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
    c, a, b = dense(profits, weights, capacities)
    if !isnothing(cutoff) && cutoff != -Inf && n * (m + 1) <= MOST_UNPOLLED && !any(is_single, (profits, weights, capacities))
        return with_range() do lower, upper
            check(c_range_once(n, m, c, a, b, c_fixings(fixings), cutoff, lower, upper))
        end
    end
    return with_solver(c, a, b) do solver
        restrict!(note_precision!(solver, profits, weights, capacities), fixings)
        (isnothing(cutoff) || cutoff == -Inf) && return bounds!(solver)
        set_cutoff!(solver, eltype(c) == Float64 ? as_double(cutoff) : whole_cutoff(cutoff))
        return narrow!(set_wanted!(solver, :above_cutoff), :lp)
    end
end

# The C function has no callback, so Ctrl-C and other threads' garbage collection wait for it. It gets only an LP
# of this many numbers, which takes milliseconds.
const MOST_UNPOLLED = 20_000

# A sum of doubles may land just above the whole number that it stands for, so a fraction rounds down.
whole_cutoff(cutoff) = floor(Int64, cutoff)

function c_range_once(n, m, c::Array{T}, a, b, fixings, cutoff, lower, upper) where {T}
    call = T == Int32 ? mkb_range_once_i32 : twin(T, mkb_range_once, mkb_range_once_f64)
    return call(n, m, c, a, 1, m, b, fixings, T == Float64 ? as_double(cutoff) : whole_cutoff(cutoff), lower, upper)
end
