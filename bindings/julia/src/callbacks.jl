# The way from a running call back into Julia: the callback, the log and Ctrl-C.

"""
    set_callback!(solver, callback)

Has long calls run `callback(solver)` about every 50 ms. It may use the getters, and stops the call by
returning `true`. What it throws is thrown again when the call has ended. `nothing` removes it.
"""
function set_callback!(solver::Solver, callback)
    solver.callback = callback
    return solver
end

function write_line(line::Cstring, user::Ptr{Cvoid})
    solver = unsafe_pointer_to_objref(user)::Solver
    try
        isnothing(solver.thrown) && solver.log(unsafe_string(line))
    catch error
        solver.thrown = Some(error)
    end
    return nothing
end

"Has calls run `log(line)`, such as `println`. What it throws is treated as the callback's. `nothing` removes it."
function set_log!(solver::Solver, log)
    pointer = isnothing(log) ? C_NULL : @cfunction(write_line, Cvoid, (Cstring, Ptr{Cvoid}))
    user = pointer_from_objref(solver)
    check(mkb_set_log(solver, pointer, user))
    solver.log = log
    return solver
end

function poll(::Handle, user::Ptr{Cvoid})::Int32
    solver = unsafe_pointer_to_objref(user)::Solver
    isnothing(solver.thrown) || return 1
    try
        return reenable_sigint(() -> !isnothing(solver.callback) && solver.callback(solver) === true)
    catch error
        solver.thrown = Some(error)
        return 1
    end
end

# Every solver is polled, with or without a callback: that is where Ctrl-C and the garbage collector get in.
function install_poll(solver::Solver)
    pointer, user = @cfunction(poll, Int32, (Handle, Ptr{Cvoid})), pointer_from_objref(solver)
    check(mkb_set_callback(solver, pointer, user))
end

"Makes a C call that may poll. No exception may unwind through it, and it must end on the thread it began on."
function polled(call, solver::Solver)
    task = current_task()
    sticky, task.sticky = task.sticky, true
    try
        status = disable_sigint(call)
        isnothing(solver.thrown) || throw(something(solver.thrown))
        return check(status)
    finally
        task.sticky, solver.thrown = sticky, nothing
    end
end
