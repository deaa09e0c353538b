# The C library: where it is, and its statuses as symbols and exceptions.

library_name(system = Sys.KERNEL) =
    Sys.iswindows(system) ? "mkb.dll" : Sys.isapple(system) ? "libmkb.0.dylib" : "libmkb.so.0"

libmkb::String = library_name()

function __init__()
    global libmkb = get(ENV, "MKB_LIBRARY", libmkb)
end

const Handle = Ptr{Cvoid}

"The version of the C library."
version() = VersionNumber(unsafe_string(mkb_version()))

"A call was refused or failed. `status` is one of the `MKB.MKB_ERR_` constants."
struct MKBError <: Exception
    status::Int32
    message::String
end

function Base.showerror(io::IO, error::MKBError)
    name = unsafe_string(mkb_status_name(error.status))
    print(io, name, ": ", error.message)
end

"Returns `:ok`, `:stopped` or `:no_solution`, or throws."
function check(status::Int32)
    status == MKB_OK && return :ok
    status == MKB_STOPPED && return :stopped
    status == MKB_NO_SOLUTION && return :no_solution
    throw(MKBError(status, unsafe_string(mkb_last_error_from_one())))
end

"The one of two C functions that takes numbers of this type."
twin(::Type{Int64}, whole, real) = whole
twin(::Type{Float64}, whole, real) = real

function choose(what, name::Symbol; options...)
    return get(options, name) do
        throw(ArgumentError("$what is $(repr(name)), and must be one of $(keys(options))"))
    end
end
