# Solvers from files.

Solver(path::AbstractString; instance::Integer = 1, format = nothing, options...) =
    from_file(mkb_read, path, c_format(format), instance; options...)

"""
    read_model(path, flags...; instance = 1, format, capacities, sheet, profit, ignore, columns, maximise, minimise, options...)

As `Solver(path)`, which reads packing problems only, for any model. The profits of a model that minimises are
its negated costs: see [`MKB.objective`](@ref).

The keywords are the command's flags, and a file that needs one is refused by its name. `instance` and `sheet` are a
number or a name. `ignore` and `columns` are a name or several. `capacities` is a path, numbers, or limits by name
as a `Dict`, a named tuple or pairs. A flag may also be spelled out, as in `"profit=Points", "minimise"`.
"""
function read_model(
    path::AbstractString, flags::AbstractString...; instance::Union{Integer,AbstractString,Symbol} = 1,
    format = nothing, capacities = nothing, sheet = nothing, profit = nothing, ignore = (), columns = nothing,
    maximise::Bool = false, minimise::Bool = false, maximize::Bool = false, minimize::Bool = false, options...,
)
    index, name = instance isa Integer ? (instance, nothing) : (1, instance)
    settings = [
        :instance => name, :sheet => sheet, :profit => profit, :capacities => spelled_capacities(capacities),
        :columns => isnothing(columns) ? nothing : join(listed(columns), ','),
        (:ignore => one for one in listed(ignore))...,
    ]
    lines = String[flags..., (flag_line(setting...) for setting in settings if !isnothing(last(setting)))...]
    (maximise || maximize) && push!(lines, "maximise")
    (minimise || minimize) && push!(lines, "minimise")
    isempty(lines) && return from_file(mkb_read_model, path, c_format(format), index; options...)
    isnothing(format) || push!(lines, flag_line(:format, format))
    return from_file(mkb_read_with, path, join(lines, '\n'), index; options...)
end

c_format(format) = isnothing(format) ? C_NULL : String(format)

listed(names) = names isa Union{AbstractString,Symbol} ? (names,) : names

# A spreadsheet's heading may hold a line break, which would end the flag.
flag_line(name, value) = "$name=" * replace(string(value), r"\R" => ' ')

spelled_capacities(capacities::Union{Nothing,AbstractString}) = capacities
spelled_capacities(capacities::NamedTuple) = spelled_capacities(pairs(capacities))
spelled_capacities(capacity::Pair) = spelled_capacity(capacity)
spelled_capacities(capacities) = join((spelled_capacity(capacity) for capacity in capacities), ',')

spelled_capacity(limit) = string(limit)
spelled_capacity(limit::Union{Float32,Rational}) = replace(string(float(limit)), 'f' => 'e')
# The quotes keep a comma in a name from ending its entry.
spelled_capacity((name, limit)::Pair) = '"' * replace("$name=$(spelled_capacity(limit))", '"' => "\"\"") * '"'

function from_file(read, path, setting, instance; options...)
    out = Ref{Handle}()
    check(read(path, setting, instance - 1, out))
    has_fractions = mkb_upper_bound(out[], C_NULL) == MKB_ERR_DATA
    return configure!(note_items!(Solver{has_fractions ? Float64 : Int64}(out[])); options...)
end
