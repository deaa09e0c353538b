# Ending a call early: by a limit, or from another thread.

"""
    set_limits!(solver; time_limit, work_limit, memory_limit, threads)

Sets those that are given, for each later call: seconds, units of about a nanosecond, bytes, and threads
(0 for all cores). `Inf` is no limit.
"""
function set_limits!(
    solver::Solver; time_limit = nothing, work_limit = nothing, memory_limit = nothing, threads = nothing,
)
    whole(limit) = limit >= typemax(Int64) ? -1 : floor(Int64, limit)
    isnothing(time_limit) || check(mkb_set_time_limit(solver, time_limit))
    isnothing(work_limit) || check(mkb_set_work_limit(solver, whole(work_limit)))
    isnothing(memory_limit) || check(mkb_set_memory_limit(solver, whole(memory_limit)))
    isnothing(threads) || check(mkb_set_threads(solver, threads))
    return solver
end

"Stops the solver's running call, or else its next one. Any thread may call it."
interrupt!(solver::Solver) = mkb_interrupt(solver)
