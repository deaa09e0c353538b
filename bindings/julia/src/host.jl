# What the host tells a solver.

"Offers a solution, as `Bool`s or as quantities. It must fit every row."
function set_incumbent!(solver::Solver, x::AbstractVector)
    continuous = solver.entry == Float64 && length(x) == size(solver)[2] && items(solver).continuous
    entries = convert(Vector{Int32}, ifelse.(continuous, 0, x))
    check(mkb_set_incumbent(solver, entries, length(x)))
    return solver
end

"Wants only solutions worth at least `value` or, if `strict`, more. `nothing` is no cutoff."
function set_cutoff!(solver::Solver, value::Union{Real,Nothing}; strict::Bool = false)
    value = something(value, -Inf)
    if value isa Integer
        check(mkb_set_cutoff(solver, value, strict))
    else
        check(mkb_set_cutoff_f64(solver, value, strict))
    end
    return solver
end

"Lets [`solve!`](@ref) end once nothing can beat its solution by more than one of these. Both are 0 at first."
function set_gap!(solver::Solver; absolute::Real = 0, relative::Real = 0)
    check(mkb_set_gap(solver, absolute, relative))
    return solver
end

"Lets [`solve!`](@ref) end at any solution worth at least `value`. `nothing` is no target."
function set_target!(solver::Solver, value::Union{Real,Nothing})
    if value isa Integer
        check(mkb_set_target(solver, value))
    else
        check(mkb_set_target_f64(solver, something(value, Inf)))
    end
    return solver
end

"Chooses `:optimal`, or `:above_cutoff` for a host with constraints of its own."
function set_wanted!(solver::Solver, wanted::Symbol)
    code = choose("wanted", wanted; optimal = MKB_WANT_OPTIMAL, above_cutoff = MKB_WANT_ABOVE_CUTOFF)
    check(mkb_set_wanted(solver, code))
    return solver
end

"""
    restrict!(solver, fixings = []; counts = 0:typemax(Int32))

Replaces the restriction. Each fixing is `true`, `false`, a quantity, or `missing` for a free item.
"""
function restrict!(solver::Solver, fixings::AbstractVector = []; counts::UnitRange = 0:typemax(Int32))
    entries, n = c_fixings(fixings), length(fixings)
    lower, upper = clamp.((first(counts), last(counts)), Int32)
    check(mkb_restrict(solver, entries, n, lower, upper))
    return solver
end

c_fixings(fixings) = Int32[ismissing(fixing) ? MKB_UNFIXED : fixing == -1 ? MKB_MINUS_ONE : fixing for fixing in fixings]

"Sets the weights that fold the rows into one. With none, the LP's duals do."
function set_multipliers!(solver::Solver, multipliers::AbstractVector = [])
    w = convert(Vector{Float64}, multipliers)
    check(mkb_set_multipliers(solver, w, length(w)))
    return solver
end
