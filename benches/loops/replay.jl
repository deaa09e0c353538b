# Makes the Lagrangian calls that `cargo bench --bench loops -- lagrangian` has written, through the Julia binding.
#
#     julia --project=bindings/julia benches/loops/replay.jl target/tmp/lagrangian-*.txt

using MKB

function optimum(solver, profits, fixings)
    set_profits!(solver, profits)
    restrict!(solver, fixings)
    return solve!(solver).value
end

"The least mean time of a call over three passes. Each gives new profits and fixings, and gets a solution."
function microseconds(file)
    head, lines... = [parse.(Float64, split(line)) for line in eachline(file)]
    agents, jobs = Int(head[1]), length(lines[1]) - 1
    solvers = [Solver(zeros(jobs), permutedims(row[2:end]), row[1:1]) for row in lines[1:agents]]
    fixings(line) = Union{Missing,Bool}[entry < 0 ? missing : entry > 0 for entry in line[3+jobs:end]]
    calls = [(solvers[Int(line[1])+1], line[3:2+jobs], fixings(line)) for line in lines[agents+1:end]]
    passes = [@timed [optimum(call...) for call in calls] for _ in 1:3]
    agrees(value, line) = isapprox(value, line[2]; rtol = 1e-9, atol = 1e-9)
    all(agrees.(passes[end].value, lines[agents+1:end])) || error("$file: a value differs from the table's")
    return 1e6 * minimum(pass.time for pass in passes) / length(calls)
end

println("| calls | Julia, µs |\n|---|--:|")
for file in ARGS
    println("| ", splitext(basename(file))[1], " | ", round(microseconds(file); digits = 1), " |")
end
