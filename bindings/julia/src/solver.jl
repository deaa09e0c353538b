# The handle, and the data going in and out.

"""
    Solver(profits, weights, capacities; options...)
    Solver(profits; options...)
    Solver(path; instance = 1, format = nothing, options...)

A problem, with all that is proven about it. `weights` has a row for each capacity and a column for each
profit, and may be sparse. Values come back as `Int64` if the profits are integers, and else as `Float64`.

The options are `cutoff` and `strict`, `wanted`, `quantities`, `counted`, `feasibility_tolerance`, `absolute_gap`,
`relative_gap`, `target`, `callback`, `log`, and the limits of [`set_limits!`](@ref).
The garbage collector frees a solver; `close` does so at once. `copy` makes an independent one.
"""
mutable struct Solver{Value<:Union{Int64,Float64}}
    handle::Handle
    entry::DataType  # of a solution
    callback::Any
    log::Any
    thrown::Any  # by the callback or the log, until the C call has returned

    function Solver{Value}(handle::Handle, entry = Bool) where {Value}
        solver = finalizer(close, new{Value}(handle, entry, nothing, nothing, nothing))
        install_poll(solver)
        return solver
    end
end

# This keeps the solver alive for as long as a C call has its handle.
Base.unsafe_convert(::Type{Handle}, solver::Solver) = solver.handle

function Base.close(solver::Solver)
    mkb_free(solver)
    solver.handle = C_NULL
    return nothing
end

function Solver(profits::AbstractVector, weights::AbstractMatrix, capacities::AbstractVector; options...)
    check_sizes(profits, weights, capacities)
    make = is_taken_in_full(weights, capacities) ? solver_in_full : solver_by_rows
    solver = make(profits, weights, capacities)
    return configure!(note_precision!(solver, profits, weights, capacities); options...)
end

Solver(profits::AbstractVector; options...) = Solver(profits, zeros(Int, 0, length(profits)), Int[]; options...)

function configure!(
    solver; cutoff = nothing, strict = false, wanted = :optimal, quantities = nothing, callback = nothing,
    log = nothing, counted = nothing, feasibility_tolerance = 0, absolute_gap = 0, relative_gap = 0,
    target = nothing, limits...,
)
    isnothing(quantities) || set_quantities!(solver, quantities)
    isnothing(counted) || set_counted!(solver, counted)
    iszero(feasibility_tolerance) || set_option!(solver, :feasibility_tolerance, feasibility_tolerance)
    set_log!(solver, log)
    set_cutoff!(solver, cutoff; strict)
    set_wanted!(solver, wanted)
    set_gap!(solver; absolute = absolute_gap, relative = relative_gap)
    set_target!(solver, target)
    set_callback!(solver, callback)
    return set_limits!(solver; limits...)
end

function Base.copy(solver::Solver{Value}) where {Value}
    out = Ref{Handle}()
    check(mkb_clone(solver, out))
    return Solver{Value}(out[], solver.entry)
end

# The default would leave two solvers with one handle.
Base.deepcopy_internal(solver::Solver, copies::IdDict) = get!(() -> copy(solver), copies, solver)

"The size of the weights: rows, then items."
function Base.size(solver::Solver)
    n, m = Ref{Int32}(), Ref{Int32}()
    check(mkb_size(solver, n, m))
    return (Int(m[]), Int(n[]))
end

function Base.show(io::IO, solver::Solver)
    solver.handle == C_NULL && return print(io, "Solver(closed)")
    m, n = size(solver)
    print(io, "Solver($n items, $m rows)")
end

"""
    MKB.data(solver, T = Float64) -> (; profits, weights, capacities)

The numbers of a problem whose rows have capacities, as `Float64` or `Int64`. [`MKB.row`](@ref) gives any row.
"""
function data(solver::Solver, ::Type{T} = Float64) where {T<:Union{Int64,Float64}}
    m, n = size(solver)
    profits, row, weights, capacities = zeros(T, n), zeros(T, n), zeros(T, m, n), zeros(T, m)
    check(twin(T, mkb_profits, mkb_profits_f64)(solver, profits, n))
    check(twin(T, mkb_capacities, mkb_capacities_f64)(solver, capacities, m))
    for i in 0:m-1
        check(twin(T, mkb_weights, mkb_weights_f64)(solver, i, row, n))
        weights[i+1, :] = row
    end
    return (; profits, weights, capacities)
end
