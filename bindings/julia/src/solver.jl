# The handle, and the data going in and out.

"""
    Solver(profits, weights, capacities; options...)
    Solver(profits; options...)
    Solver(path; instance = 1, format = nothing, options...)

A problem, with all that is proven about it. `weights` has a row for each capacity and a column for each
profit. Values come back as `Int64` if the profits are integers, and else as `Float64`.

The options are `cutoff` and `strict`, `wanted`, `quantities`, `counted`, `feasibility_tolerance`, `callback`,
`log`, and the limits of [`set_limits!`](@ref).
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

"The three arrays as dense ones of a type that the C library takes."
function dense(profits::AbstractVector, weights::AbstractMatrix, capacities::AbstractVector)
    expected = (length(capacities), length(profits))
    size(weights) == expected ||
        throw(DimensionMismatch("weights must be capacities × profits, $expected, and is $(size(weights))"))
    arrays = (profits, weights, capacities)
    all(array -> eltype(array) == Int32, arrays) && return convert.(Array{Int32}, arrays)
    all(are_integers, arrays) && return convert.(Array{Int64}, arrays)
    return map(array -> Float64[as_double(number) for number in array], arrays)
end

are_integers(array) = all(number -> number isa Integer, array) && !(eltype(array) <: AbstractFloat)

as_double(number::Real) = Float64(number)
as_double(number::Integer) =
    Float64(number) == number ? Float64(number) : throw(InexactError(:Float64, Float64, number))

c_new(n, m, c::Array{T}, a, b, out) where {T} =
    (T == Int32 ? mkb_new_i32 : twin(T, mkb_new, mkb_new_f64))(n, m, c, a, 1, m, b, out)

function Solver(profits::AbstractVector, weights::AbstractMatrix, capacities::AbstractVector; options...)
    out = Ref{Handle}()
    check(c_new(length(profits), length(capacities), dense(profits, weights, capacities)..., out))
    solver = Solver{are_integers(profits) ? Int64 : Float64}(out[])
    return configure!(note_precision!(solver, profits, weights, capacities); options...)
end

Solver(profits::AbstractVector; options...) = Solver(profits, zeros(Int, 0, length(profits)), Int[]; options...)

function Solver(path::AbstractString; instance::Integer = 1, format = nothing, options...)
    out, name = Ref{Handle}(), isnothing(format) ? C_NULL : String(format)
    check(mkb_read(path, name, instance - 1, out))
    return configure!(from_file(out[]); options...)
end

"""
    read_model(path, flags...; instance = 1, format = nothing, options...)

As `Solver(path)`, which reads packing problems only, for any model. The profits of a model that minimises are
its negated costs: see [`MKB.objective`](@ref). The `flags` are the command's, as in `"profit=Points", "minimise"`.
"""
function read_model(path::AbstractString, flag::AbstractString, flags::AbstractString...; instance::Integer = 1, format = nothing, options...)
    out, lines = Ref{Handle}(), join([flag, flags..., isnothing(format) ? "" : "format=$format"], '\n')
    check(mkb_read_with(path, lines, instance - 1, out))
    return configure!(from_file(out[]); options...)
end

function read_model(path::AbstractString; instance::Integer = 1, format = nothing, options...)
    out, name = Ref{Handle}(), isnothing(format) ? C_NULL : String(format)
    check(mkb_read_model(path, name, instance - 1, out))
    return configure!(from_file(out[]); options...)
end

function from_file(handle::Handle)
    has_fractions = mkb_upper_bound(handle, C_NULL) == MKB_ERR_DATA
    return note_items!(Solver{has_fractions ? Float64 : Int64}(handle))
end

function configure!(
    solver; cutoff = nothing, strict = false, wanted = :optimal, quantities = nothing, callback = nothing,
    log = nothing, counted = nothing, feasibility_tolerance = 0, limits...,
)
    isnothing(quantities) || set_quantities!(solver, quantities)
    isnothing(counted) || set_counted!(solver, counted)
    iszero(feasibility_tolerance) || set_option!(solver, :feasibility_tolerance, feasibility_tolerance)
    set_log!(solver, log)
    set_cutoff!(solver, cutoff; strict)
    set_wanted!(solver, wanted)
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
