# What the host tells a solver.

"Offers a solution, as `Bool`s or as quantities. It must fit every row."
function set_incumbent!(solver::Solver, x::AbstractVector)
    continuous = solver.entry == Float64 && length(x) == size(solver)[2] && items(solver).continuous
    entries = convert(Vector{Int32}, ifelse.(continuous, 0, x))
    check(@ccall libmkb.mkb_set_incumbent(solver::Handle, entries::Ptr{Int32}, length(x)::Int32)::Int32)
    return solver
end

"Wants only solutions worth at least `value` or, if `strict`, more. `nothing` is no cutoff."
function set_cutoff!(solver::Solver, value::Union{Real,Nothing}; strict::Bool = false)
    value = something(value, -Inf)
    if value isa Integer
        check(@ccall libmkb.mkb_set_cutoff(solver::Handle, value::Int64, strict::Int32)::Int32)
    else
        check(@ccall libmkb.mkb_set_cutoff_f64(solver::Handle, value::Cdouble, strict::Int32)::Int32)
    end
    return solver
end

"Lets [`solve!`](@ref) end once nothing can beat its solution by more than one of these. Both are 0 at first."
function set_gap!(solver::Solver; absolute::Real = 0, relative::Real = 0)
    check(@ccall libmkb.mkb_set_gap(solver::Handle, absolute::Cdouble, relative::Cdouble)::Int32)
    return solver
end

"Lets [`solve!`](@ref) end at any solution worth at least `value`. `nothing` is no target."
function set_target!(solver::Solver, value::Union{Real,Nothing})
    if value isa Integer
        check(@ccall libmkb.mkb_set_target(solver::Handle, value::Int64)::Int32)
    else
        check(@ccall libmkb.mkb_set_target_f64(solver::Handle, something(value, Inf)::Cdouble)::Int32)
    end
    return solver
end

"Chooses `:optimal`, or `:above_cutoff` for a host with constraints of its own."
function set_wanted!(solver::Solver, wanted::Symbol)
    code = choose("wanted", wanted; optimal = MKB_WANT_OPTIMAL, above_cutoff = MKB_WANT_ABOVE_CUTOFF)
    check(@ccall libmkb.mkb_set_wanted(solver::Handle, code::Int32)::Int32)
    return solver
end

"""
    restrict!(solver, fixings = []; counts = 0:typemax(Int32))

Replaces the restriction. Each fixing is `true`, `false`, a quantity, or `missing` for a free item.
"""
function restrict!(solver::Solver, fixings::AbstractVector = []; counts::UnitRange = 0:typemax(Int32))
    entries, n = c_fixings(fixings), length(fixings)
    lower, upper = clamp.((first(counts), last(counts)), Int32)
    check(@ccall libmkb.mkb_restrict(
        solver::Handle, entries::Ptr{Int32}, n::Int32, lower::Int32, upper::Int32,
    )::Int32)
    return solver
end

c_fixings(fixings) = Int32[ismissing(fixing) ? MKB_UNFIXED : fixing == -1 ? MKB_MINUS_ONE : fixing for fixing in fixings]

"Sets the weights that fold the rows into one. With none, the LP's duals do."
function set_multipliers!(solver::Solver, multipliers::AbstractVector = [])
    w = convert(Vector{Float64}, multipliers)
    check(@ccall libmkb.mkb_set_multipliers(solver::Handle, w::Ptr{Cdouble}, length(w)::Int32)::Int32)
    return solver
end
