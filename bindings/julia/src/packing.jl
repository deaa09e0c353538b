# A packing problem as the caller gives it, checked and laid out for the library.

# The limits of a matrix that the library takes in full.
const MOST_FULL_ROWS, MOST_FULL_WEIGHTS = 1000, 10^8

function check_sizes(profits::AbstractVector, weights::AbstractMatrix, capacities::AbstractVector)
    expected = (length(capacities), length(profits))
    size(weights) == expected ||
        throw(DimensionMismatch("weights must be capacities × profits, $expected, and is $(size(weights))"))
end

# The extension for SparseArrays adds methods to these two.
is_taken_in_full(weights, capacities) =
    size(weights, 1) <= MOST_FULL_ROWS && length(weights) <= MOST_FULL_WEIGHTS && !any(==(Inf), capacities)

"Each row as its items and their weights."
row_entries(weights) = ((axes(row, 1), row) for row in eachrow(weights))

"The three arrays as dense ones of a type that the C library takes."
function dense(arrays...)
    all(array -> eltype(array) == Int32, arrays) && return convert.(Array{Int32}, arrays)
    all(are_integers, arrays) && return convert.(Array{Int64}, arrays)
    return map(array -> Float64[as_double(number) for number in array], arrays)
end

are_integers(array) =
    eltype(array) <: Integer || !(eltype(array) <: AbstractFloat) && all(number -> number isa Integer, array)

as_double(number::Real) = Float64(number)
as_double(number::Integer) =
    Float64(number) == number ? Float64(number) : throw(InexactError(:Float64, Float64, number))

function solver_in_full(profits, weights, capacities)
    (c, a, b), out = dense(profits, weights, capacities), Ref{Handle}()
    new = eltype(c) == Int32 ? mkb_new_i32 : twin(eltype(c), mkb_new, mkb_new_f64)
    check(new(length(c), length(b), c, a, 1, length(b), b, out))
    return Solver{are_integers(profits) ? Int64 : Float64}(out[])
end

# `mkb_add_row` takes any sign, so negative numbers are refused here.
function solver_by_rows(profits, weights, capacities)
    solver = Solver(profits)
    refuse(what, number) = (close(solver); throw(MKBError(MKB_ERR_DATA, "the $what is negative: $number")))
    for (i, ((items, row), capacity)) in enumerate(zip(row_entries(weights), capacities))
        capacity < 0 && refuse("capacity of row $i", capacity)
        entry = findfirst(<(0), row)
        isnothing(entry) || refuse("weight of item $(items[entry]) in row $i", row[entry])
        append_row!(solver, items, row, nothing, capacity)
    end
    return solver
end
