# Upper bounds on the value. Each gives `value` and `status`, and `value` is -Inf for an infeasible relaxation.

function with_value(call, solver; arrays...)
    value = Ref{Cdouble}()
    status = polled(() -> call(value), solver)
    return (; value = value[], arrays..., status)
end

kind_code(kind) = choose("kind", kind; continuous = MKB_CONTINUOUS, integer = MKB_INTEGER)

"The LP relaxation within the restriction: `(; value, duals, x, status)`."
function lp_relaxation!(solver::Solver)
    m, n = size(solver)
    duals, x = zeros(m), zeros(n)
    return with_value(solver; duals, x) do value
        mkb_lp_relaxation(solver, value, duals, m, x, n)
    end
end

"The LP's bound on solutions of exactly `count` items: `(; value, status)`."
count_bound!(solver::Solver, count::Integer) = with_value(solver) do value
    mkb_count_bound(solver, count, value)
end

"""
    surrogate_dual!(solver; kind = :integer, method = :exact) -> (; value, multipliers, status)

The surrogate dual of all rows. `kind` may be `:continuous`, and `method` may be `:subgradient`.
"""
function surrogate_dual!(solver::Solver; kind::Symbol = :integer, method::Symbol = :exact)
    how = choose("method", method; exact = MKB_EXACT, subgradient = MKB_SUBGRADIENT)
    m, _ = size(solver)
    w = zeros(m)
    return with_value(solver; multipliers = w) do value
        mkb_surrogate_dual(solver, kind_code(kind), how, value, w, m)
    end
end

"As [`surrogate_dual!`](@ref), for two rows alone. `epsilon` ends the continuous bisection; 0 is the default."
function surrogate_dual2!(solver::Solver, row1::Integer, row2::Integer; kind::Symbol = :integer, epsilon = 0)
    w = zeros(2)
    return with_value(solver; multipliers = w) do value
        mkb_surrogate_dual2(solver, row1 - 1, row2 - 1, kind_code(kind), epsilon, value, w)
    end
end

"Ψ: a bound on the solutions with `:at_most` or `:at_least` `p` items, as `(; value, status)`."
function psi!(solver::Solver, side::Symbol, p::Integer; kind::Symbol = :integer)
    which = choose("side", side; at_most = MKB_AT_MOST, at_least = MKB_AT_LEAST)
    return with_value(solver) do value
        mkb_psi(solver, which, kind_code(kind), p, value)
    end
end
