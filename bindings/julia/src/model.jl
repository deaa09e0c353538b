# Changing the problem, and reading general rows and quantities back.

"`Int64` if the weights and the limits are all integers, and else `Float64`."
c_number_type(weights, limits...) =
    are_integers(weights) && all(limit -> isnothing(limit) || limit isa Integer || isinf(limit), limits) ?
    Int64 : Float64

c_vector(::Type{Int64}, numbers) = convert(Vector{Int64}, numbers)
c_vector(::Type{Float64}, numbers::Vector{Float64}) = numbers
c_vector(::Type{Float64}, numbers) = Float64[as_double(number) for number in numbers]

"The limits as C takes them. `nothing` and an infinity are none."
c_limits(T, lower, upper) = c_vector(T, Real[
    something(lower, -Inf) == -Inf ? typemin(T) : lower, something(upper, Inf) == Inf ? typemax(T) : upper,
])

"""
    add_row!(solver, weights; items = 1:length(weights), lower = nothing, upper = nothing)

Adds the row `lower <= weights' * x[items] <= upper`. Weights may have any sign. It discards what was proven.
"""
function add_row!(
    solver::Solver, weights::AbstractVector; items = 1:length(weights), lower = nothing, upper = nothing,
)
    n = length(weights)
    length(items) == n || throw(DimensionMismatch("$n weights for $(length(items)) items"))
    append_row!(solver, items, weights, lower, upper)
    return note_precision!(solver, weights, lower, upper)
end

function append_row!(solver, items, weights, lower, upper)
    T = c_number_type(weights, lower, upper)
    j, a, (l, u) = Int32[item - 1 for item in items], c_vector(T, weights), c_limits(T, lower, upper)
    check(twin(T, mkb_add_row, mkb_add_row_f64)(solver, length(a), j, a, l, u))
end

"Lets item `j` be taken from 0 to `most[j]` times. Solutions and fixings then hold `Int`s in place of `Bool`s."
function set_quantities!(solver::Solver, most::AbstractVector)
    entries = convert(Vector{Int32}, most)
    check(mkb_set_quantities(solver, entries, length(most)))
    return note_items!(solver)
end

"""
    set_items!(solver; lower = 0, upper = Inf, continuous = false)

Gives the items their bounds and their kind. Each argument is a vector, or one value for all items. Solutions hold
`Float64`s if an item is continuous.
"""
function set_items!(solver::Solver; lower = 0, upper = Inf, continuous = false)
    _, n = size(solver)
    l, u, flags = (fill(T(0), n) .= values for (T, values) in ((Float64, lower), (Float64, upper), (Int32, continuous)))
    check(mkb_set_items(solver, l, u, flags, n))
    return note_items!(note_precision!(solver, lower, upper))
end

"Makes the count the sum of these items. With `nothing`, it is that of all whole-number items."
function set_counted!(solver::Solver, counted::Union{AbstractVector,Nothing})
    flags = zeros(Int32, isnothing(counted) ? 0 : size(solver)[2])
    flags[something(counted, Int[])] .= 1
    check(mkb_set_counted(solver, flags, length(flags)))
    return solver
end

"Sets an option by name, such as `:feasibility_tolerance`."
function set_option!(solver::Solver, name::Union{Symbol,AbstractString}, value::Real)
    check(mkb_set_option(solver, String(name), value))
    return solver
end

is_single(values) = values isa AbstractArray ? eltype(values) == Float32 : values isa Float32

# A `Float32` has fewer true digits than the double that it becomes.
note_precision!(solver, values...) = any(is_single, values) ? set_option!(solver, :single_precision, 1) : solver

function note_items!(solver)
    (; lower, upper, continuous) = items(solver)
    is_binary = all(>=(0), lower) && all(<=(1), upper)
    solver.entry = any(continuous) ? Float64 : is_binary ? Bool : Int
    return solver
end

"The items as they were stated, as `(; lower, upper, continuous, counted)`."
function items(solver::Solver)
    _, n = size(solver)
    lower, upper, continuous, counted = zeros(n), zeros(n), zeros(Int32, n), zeros(Int32, n)
    check(mkb_items(solver, lower, upper, continuous, counted, n))
    return (; lower, upper, continuous = continuous .!= 0, counted = counted .!= 0)
end

"""
    set_profits!(solver, profits)

Replaces the profits in place. A solver that was made from integers takes only whole numbers, since it returns
values as `Int64`: make it from `zeros(n)` to price with duals.
"""
function set_profits!(solver::Solver{Value}, profits::AbstractVector) where {Value}
    c, n = c_vector(Value, profits), length(profits)
    check(twin(Value, mkb_set_profits, mkb_set_profits_f64)(solver, c, n))
    return note_precision!(solver, profits)
end

"Replaces both limits of row `i` in place. One that is not given is none."
function set_row_limits!(solver::Solver, i::Integer; lower = nothing, upper = nothing)
    T = c_number_type(Int[], lower, upper)
    l, u = c_limits(T, lower, upper)
    check(twin(T, mkb_set_row_limits, mkb_set_row_limits_f64)(solver, i - 1, l, u))
    return note_precision!(solver, lower, upper)
end

"How many times each item may be taken."
function quantities(solver::Solver)
    _, n = size(solver)
    most = zeros(Int32, n)
    check(mkb_quantities(solver, most, n))
    return Int.(most)
end

"""
    MKB.row(solver, i, T = Float64) -> (; items, weights, lower, upper)

The weights of a row that are not zero, and its limits, as `Float64` or `Int64`. `nothing` is no limit.
"""
function row(solver::Solver, i::Integer, ::Type{T} = Float64) where {T<:Union{Int64,Float64}}
    n, l, u, r = Ref{Int32}(), Ref{T}(), Ref{T}(), i - 1
    check(mkb_row_entries(solver, r, C_NULL, C_NULL, 0, n))
    items, weights = zeros(Int32, n[]), zeros(T, n[])
    check(twin(T, mkb_row_entries, mkb_row_entries_f64)(solver, r, items, weights, n[], n))
    check(twin(T, mkb_row_limits, mkb_row_limits_f64)(solver, r, l, u))
    lower, upper = l[] == typemin(T) ? nothing : l[], u[] == typemax(T) ? nothing : u[]
    return (; items = items .+ 1, weights, lower, upper)
end

"The objective of the solver's file, in its own sense and with its constant, for a solution worth `value`."
function objective(solver::Solver, value::Real)
    minimises, constant = Ref{Int32}(), Ref{Cdouble}()
    check(mkb_objective(solver, minimises, constant))
    return constant[] + (minimises[] == 1 ? -value : value)
end
