"Passes a sparse matrix to the library by its stored entries."
module MKBSparseArraysExt

using LinearAlgebra: Adjoint, Transpose
using MKB, SparseArrays

const Stored = AbstractSparseMatrix
const Sparse = Union{Stored,Adjoint{<:Any,<:Stored},Transpose{<:Any,<:Stored},SubArray{<:Any,2,<:Stored}}

MKB.is_taken_in_full(::Sparse, capacities) = false

function MKB.row_entries(weights::Sparse)
    # `copy` turns a view or an adjoint into a matrix of its own, without visiting the zeros.
    rows = permutedims(weights isa SparseMatrixCSC ? weights : sparse(copy(weights)))
    places = (nzrange(rows, i) for i in axes(rows, 2))
    return ((view(rowvals(rows), place), view(nonzeros(rows), place)) for place in places)
end

end
