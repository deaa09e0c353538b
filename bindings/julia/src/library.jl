# The C library: where it is, its constants, and its statuses as symbols and exceptions.

library_name(system = Sys.KERNEL) =
    Sys.iswindows(system) ? "mkb.dll" : Sys.isapple(system) ? "libmkb.0.dylib" : "libmkb.so.0"

libmkb::String = library_name()

function __init__()
    global libmkb = get(ENV, "MKB_LIBRARY", libmkb)
end

const MKB_OK = 0
const MKB_STOPPED = 1
const MKB_NO_SOLUTION = 2
const MKB_ERR_ARGUMENT = -1
const MKB_ERR_DATA = -2
const MKB_ERR_TOO_LARGE = -3
const MKB_ERR_MEMORY = -4
const MKB_ERR_STATE = -5
const MKB_ERR_IO = -6
const MKB_ERR_INTERNAL = -7
const MKB_ERR_UNBOUNDED = -8
const MKB_UNFIXED = -1
const MKB_MINUS_ONE = -2147483647
const MKB_BEST = -1
const MKB_WANT_OPTIMAL = 0
const MKB_WANT_ABOVE_CUTOFF = 1
const MKB_AT_MOST = 0
const MKB_AT_LEAST = 1
const MKB_CONTINUOUS = 0
const MKB_INTEGER = 1
const MKB_EXACT = 0
const MKB_SUBGRADIENT = 1

const Handle = Ptr{Cvoid}

"The version of the C library."
version() = VersionNumber(unsafe_string(@ccall libmkb.mkb_version()::Cstring))

"A call was refused or failed. `status` is one of the `MKB.MKB_ERR_` constants."
struct MKBError <: Exception
    status::Int32
    message::String
end

function Base.showerror(io::IO, error::MKBError)
    name = unsafe_string(@ccall libmkb.mkb_status_name(error.status::Int32)::Cstring)
    print(io, name, ": ", error.message)
end

"Returns `:ok`, `:stopped` or `:no_solution`, or throws."
function check(status::Int32)
    status == MKB_OK && return :ok
    status == MKB_STOPPED && return :stopped
    status == MKB_NO_SOLUTION && return :no_solution
    throw(MKBError(status, counted_from_one(unsafe_string(@ccall libmkb.mkb_last_error()::Cstring))))
end

# Adds one to each index in a message. One about a file stays: it holds a path, and counts from 1 already.
function counted_from_one(message)
    startswith(message, r"cannot |no proof was written ") && return message
    return replace(message, r"(?<=item |row |instance )-?\d+" => index -> parse(Int, index) + 1)
end

function choose(what, name::Symbol; options...)
    return get(options, name) do
        throw(ArgumentError("$what is $(repr(name)), and must be one of $(keys(options))"))
    end
end
