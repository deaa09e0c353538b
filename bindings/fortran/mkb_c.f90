! The functions of mkb.h, one for one. Programs use the module mkb, which is built on this one.
module mkb_c
  use, intrinsic :: iso_c_binding
  implicit none

  interface
    pure type(c_ptr) function c_version() bind(c, name="mkb_version")
      import
    end function

    pure type(c_ptr) function c_status_name(status) bind(c, name="mkb_status_name")
      import
      integer(c_int32_t), value :: status
    end function

    pure type(c_ptr) function c_last_error() bind(c, name="mkb_last_error")
      import
    end function

    integer(c_int32_t) function c_new(n, m, c, a, row_stride, item_stride, b, out) bind(c, name="mkb_new")
      import
      integer(c_int32_t), value :: n, m
      integer(c_int64_t), intent(in) :: c(*), a(*)
      integer(c_int64_t), value :: row_stride, item_stride
      integer(c_int64_t), intent(in) :: b(*)
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_new_i32(n, m, c, a, row_stride, item_stride, b, out) &
        bind(c, name="mkb_new_i32")
      import
      integer(c_int32_t), value :: n, m
      integer(c_int32_t), intent(in) :: c(*), a(*)
      integer(c_int64_t), value :: row_stride, item_stride
      integer(c_int32_t), intent(in) :: b(*)
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_new_f64(n, m, c, a, row_stride, item_stride, b, out) &
        bind(c, name="mkb_new_f64")
      import
      integer(c_int32_t), value :: n, m
      real(c_double), intent(in) :: c(*), a(*)
      integer(c_int64_t), value :: row_stride, item_stride
      real(c_double), intent(in) :: b(*)
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_read(path, format, index, out) bind(c, name="mkb_read")
      import
      character(kind=c_char), intent(in) :: path(*)
      character(kind=c_char), intent(in), optional :: format(*)
      integer(c_int32_t), value :: index
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_read_with(path, options, index, out) bind(c, name="mkb_read_with")
      import
      character(kind=c_char), intent(in) :: path(*), options(*)
      integer(c_int32_t), value :: index
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_read_model(path, format, index, out) bind(c, name="mkb_read_model")
      import
      character(kind=c_char), intent(in) :: path(*)
      character(kind=c_char), intent(in), optional :: format(*)
      integer(c_int32_t), value :: index
      type(c_ptr), intent(out) :: out
    end function

    integer(c_int32_t) function c_objective(handle, minimises, constant) bind(c, name="mkb_objective")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(out) :: minimises
      real(c_double), intent(out) :: constant
    end function

    integer(c_int32_t) function c_clone(handle, out) bind(c, name="mkb_clone")
      import
      type(c_ptr), value :: handle
      type(c_ptr), intent(out) :: out
    end function

    subroutine c_free(handle) bind(c, name="mkb_free")
      import
      type(c_ptr), value :: handle
    end subroutine

    integer(c_int32_t) function c_size(handle, n, m) bind(c, name="mkb_size")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(out) :: n, m
    end function

    integer(c_int32_t) function c_profits(handle, profits, n) bind(c, name="mkb_profits")
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), intent(out) :: profits(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_weights(handle, row, weights, n) bind(c, name="mkb_weights")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: row
      integer(c_int64_t), intent(out) :: weights(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_capacities(handle, capacities, m) bind(c, name="mkb_capacities")
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), intent(out) :: capacities(*)
      integer(c_int32_t), value :: m
    end function

    integer(c_int32_t) function c_profits_f64(handle, profits, n) bind(c, name="mkb_profits_f64")
      import
      type(c_ptr), value :: handle
      real(c_double), intent(out) :: profits(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_weights_f64(handle, row, weights, n) bind(c, name="mkb_weights_f64")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: row
      real(c_double), intent(out) :: weights(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_capacities_f64(handle, capacities, m) bind(c, name="mkb_capacities_f64")
      import
      type(c_ptr), value :: handle
      real(c_double), intent(out) :: capacities(*)
      integer(c_int32_t), value :: m
    end function

    integer(c_int32_t) function c_set_incumbent(handle, x, n) bind(c, name="mkb_set_incumbent")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(in) :: x(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_set_cutoff(handle, value, strict) bind(c, name="mkb_set_cutoff")
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), value :: value
      integer(c_int32_t), value :: strict
    end function

    integer(c_int32_t) function c_set_cutoff_f64(handle, value, strict) bind(c, name="mkb_set_cutoff_f64")
      import
      type(c_ptr), value :: handle
      real(c_double), value :: value
      integer(c_int32_t), value :: strict
    end function

    integer(c_int32_t) function c_set_wanted(handle, wanted) bind(c, name="mkb_set_wanted")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: wanted
    end function

    integer(c_int32_t) function c_restrict(handle, fixings, n, lower, upper) bind(c, name="mkb_restrict")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(in), optional :: fixings(*)
      integer(c_int32_t), value :: n, lower, upper
    end function

    integer(c_int32_t) function c_set_multipliers(handle, w, m) bind(c, name="mkb_set_multipliers")
      import
      type(c_ptr), value :: handle
      real(c_double), intent(in), optional :: w(*)
      integer(c_int32_t), value :: m
    end function

    integer(c_int32_t) function c_bounds(handle, lower, upper) bind(c, name="mkb_bounds")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(out) :: lower, upper
    end function

    integer(c_int32_t) function c_glover(handle, lower, upper) bind(c, name="mkb_glover")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(out) :: lower, upper
    end function

    integer(c_int32_t) function c_continuous_phase(handle, lower, upper) &
        bind(c, name="mkb_continuous_phase")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(out) :: lower, upper
    end function

    integer(c_int32_t) function c_integer_phase(handle, lower, upper) bind(c, name="mkb_integer_phase")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(out) :: lower, upper
    end function

    integer(c_int32_t) function c_lp_phase(handle, lower, upper) bind(c, name="mkb_lp_phase")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(out) :: lower, upper
    end function

    integer(c_int32_t) function c_search_phase(handle, lower, upper) bind(c, name="mkb_search_phase")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(out) :: lower, upper
    end function

    integer(c_int32_t) function c_range(handle, lower, upper) bind(c, name="mkb_range")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(out) :: lower, upper
    end function

    integer(c_int32_t) function c_implied_fixings(handle, fixings, n, fixed) &
        bind(c, name="mkb_implied_fixings")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(inout) :: fixings(*)
      integer(c_int32_t), value :: n
      integer(c_int32_t), intent(out), optional :: fixed
    end function

    integer(c_int32_t) function c_lp_relaxation(handle, value, duals, m, x, n) &
        bind(c, name="mkb_lp_relaxation")
      import
      type(c_ptr), value :: handle
      real(c_double), intent(out) :: value
      real(c_double), intent(out), optional :: duals(*)
      integer(c_int32_t), value :: m
      real(c_double), intent(out), optional :: x(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_count_bound(handle, count, value) bind(c, name="mkb_count_bound")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: count
      real(c_double), intent(out) :: value
    end function

    integer(c_int32_t) function c_surrogate_dual(handle, kind, method, value, w, m) &
        bind(c, name="mkb_surrogate_dual")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: kind, method
      real(c_double), intent(out) :: value
      real(c_double), intent(out), optional :: w(*)
      integer(c_int32_t), value :: m
    end function

    integer(c_int32_t) function c_surrogate_dual2(handle, row1, row2, kind, epsilon, value, w) &
        bind(c, name="mkb_surrogate_dual2")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: row1, row2, kind
      real(c_double), value :: epsilon
      real(c_double), intent(out) :: value
      real(c_double), intent(out), optional :: w(2)
    end function

    integer(c_int32_t) function c_psi(handle, side, kind, p, value) bind(c, name="mkb_psi")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: side, kind, p
      real(c_double), intent(out) :: value
    end function

    integer(c_int32_t) function c_heuristic(handle) bind(c, name="mkb_heuristic")
      import
      type(c_ptr), value :: handle
    end function

    integer(c_int32_t) function c_solve(handle) bind(c, name="mkb_solve")
      import
      type(c_ptr), value :: handle
    end function

    integer(c_int32_t) function c_solution(handle, value, x, n) bind(c, name="mkb_solution")
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), intent(out) :: value
      integer(c_int32_t), intent(out), optional :: x(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_upper_bound(handle, value) bind(c, name="mkb_upper_bound")
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), intent(out) :: value
    end function

    integer(c_int32_t) function c_solution_f64(handle, value, x, n) bind(c, name="mkb_solution_f64")
      import
      type(c_ptr), value :: handle
      real(c_double), intent(out) :: value
      integer(c_int32_t), intent(out), optional :: x(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_upper_bound_f64(handle, value) bind(c, name="mkb_upper_bound_f64")
      import
      type(c_ptr), value :: handle
      real(c_double), intent(out) :: value
    end function

    integer(c_int32_t) function c_statistic(handle, name, value) bind(c, name="mkb_statistic")
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: value
    end function

    integer(c_int32_t) function c_set_time_limit(handle, seconds) bind(c, name="mkb_set_time_limit")
      import
      type(c_ptr), value :: handle
      real(c_double), value :: seconds
    end function

    integer(c_int32_t) function c_set_work_limit(handle, units) bind(c, name="mkb_set_work_limit")
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), value :: units
    end function

    integer(c_int32_t) function c_set_memory_limit(handle, bytes) bind(c, name="mkb_set_memory_limit")
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), value :: bytes
    end function

    integer(c_int32_t) function c_set_threads(handle, threads) bind(c, name="mkb_set_threads")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: threads
    end function

    integer(c_int32_t) function c_set_callback(handle, poll, user) bind(c, name="mkb_set_callback")
      import
      type(c_ptr), value :: handle
      type(c_funptr), value :: poll
      type(c_ptr), value :: user
    end function

    integer(c_int32_t) function c_set_log(handle, line, user) bind(c, name="mkb_set_log")
      import
      type(c_ptr), value :: handle
      type(c_funptr), value :: line
      type(c_ptr), value :: user
    end function

    subroutine c_interrupt(handle) bind(c, name="mkb_interrupt")
      import
      type(c_ptr), value :: handle
    end subroutine

    integer(c_int32_t) function c_range_once(n, m, c, a, row_stride, item_stride, b, fixings, cutoff, &
        lower, upper) bind(c, name="mkb_range_once")
      import
      integer(c_int32_t), value :: n, m
      integer(c_int64_t), intent(in) :: c(*), a(*)
      integer(c_int64_t), value :: row_stride, item_stride
      integer(c_int64_t), intent(in) :: b(*)
      integer(c_int32_t), intent(in) :: fixings(*)
      integer(c_int64_t), value :: cutoff
      integer(c_int32_t), intent(out) :: lower, upper
    end function

    integer(c_int32_t) function c_range_once_i32(n, m, c, a, row_stride, item_stride, b, fixings, &
        cutoff, lower, upper) bind(c, name="mkb_range_once_i32")
      import
      integer(c_int32_t), value :: n, m
      integer(c_int32_t), intent(in) :: c(*), a(*)
      integer(c_int64_t), value :: row_stride, item_stride
      integer(c_int32_t), intent(in) :: b(*)
      integer(c_int32_t), intent(in) :: fixings(*)
      integer(c_int64_t), value :: cutoff
      integer(c_int32_t), intent(out) :: lower, upper
    end function

    integer(c_int32_t) function c_range_once_f64(n, m, c, a, row_stride, item_stride, b, fixings, &
        cutoff, lower, upper) bind(c, name="mkb_range_once_f64")
      import
      integer(c_int32_t), value :: n, m
      real(c_double), intent(in) :: c(*), a(*)
      integer(c_int64_t), value :: row_stride, item_stride
      real(c_double), intent(in) :: b(*)
      integer(c_int32_t), intent(in) :: fixings(*)
      real(c_double), value :: cutoff
      integer(c_int32_t), intent(out) :: lower, upper
    end function

    integer(c_int32_t) function c_add_row(handle, entries, items, weights, lower, upper) &
        bind(c, name="mkb_add_row")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: entries
      integer(c_int32_t), intent(in), optional :: items(*)
      integer(c_int64_t), intent(in) :: weights(*)
      integer(c_int64_t), value :: lower, upper
    end function

    integer(c_int32_t) function c_add_row_f64(handle, entries, items, weights, lower, upper) &
        bind(c, name="mkb_add_row_f64")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: entries
      integer(c_int32_t), intent(in), optional :: items(*)
      real(c_double), intent(in) :: weights(*)
      real(c_double), value :: lower, upper
    end function

    integer(c_int32_t) function c_set_quantities(handle, most, n) bind(c, name="mkb_set_quantities")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(in) :: most(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_set_items(handle, lower, upper, continuous, n) bind(c, name="mkb_set_items")
      import
      type(c_ptr), value :: handle
      real(c_double), intent(in) :: lower(*), upper(*)
      integer(c_int32_t), intent(in), optional :: continuous(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_set_counted(handle, counted, n) bind(c, name="mkb_set_counted")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(in) :: counted(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_items(handle, lower, upper, continuous, counted, n) bind(c, name="mkb_items")
      import
      type(c_ptr), value :: handle
      real(c_double), intent(out) :: lower(*), upper(*)
      integer(c_int32_t), intent(out) :: continuous(*), counted(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_amounts(handle, rank, x, n) bind(c, name="mkb_amounts")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: rank, n
      real(c_double), intent(out) :: x(*)
    end function

    integer(c_int32_t) function c_set_option(handle, name, value) bind(c, name="mkb_set_option")
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
    end function

    integer(c_int32_t) function c_quantities(handle, most, n) bind(c, name="mkb_quantities")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(out) :: most(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_row_entries(handle, row, items, weights, room, entries) &
        bind(c, name="mkb_row_entries")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: row
      integer(c_int32_t), intent(out) :: items(*)
      integer(c_int64_t), intent(out) :: weights(*)
      integer(c_int32_t), value :: room
      integer(c_int32_t), intent(out) :: entries
    end function

    integer(c_int32_t) function c_row_entries_f64(handle, row, items, weights, room, entries) &
        bind(c, name="mkb_row_entries_f64")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: row
      integer(c_int32_t), intent(out) :: items(*)
      real(c_double), intent(out) :: weights(*)
      integer(c_int32_t), value :: room
      integer(c_int32_t), intent(out) :: entries
    end function

    integer(c_int32_t) function c_row_limits(handle, row, lower, upper) bind(c, name="mkb_row_limits")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: row
      integer(c_int64_t), intent(out) :: lower, upper
    end function

    integer(c_int32_t) function c_row_limits_f64(handle, row, lower, upper) bind(c, name="mkb_row_limits_f64")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: row
      real(c_double), intent(out) :: lower, upper
    end function

    integer(c_int32_t) function c_set_profits(handle, profits, n) bind(c, name="mkb_set_profits")
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), intent(in) :: profits(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_set_profits_f64(handle, profits, n) bind(c, name="mkb_set_profits_f64")
      import
      type(c_ptr), value :: handle
      real(c_double), intent(in) :: profits(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_set_row_limits(handle, row, lower, upper) bind(c, name="mkb_set_row_limits")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: row
      integer(c_int64_t), value :: lower, upper
    end function

    integer(c_int32_t) function c_set_row_limits_f64(handle, row, lower, upper) &
        bind(c, name="mkb_set_row_limits_f64")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: row
      real(c_double), value :: lower, upper
    end function

    integer(c_int32_t) function c_set_gap(handle, absolute, relative) bind(c, name="mkb_set_gap")
      import
      type(c_ptr), value :: handle
      real(c_double), value :: absolute, relative
    end function

    integer(c_int32_t) function c_set_target(handle, value) bind(c, name="mkb_set_target")
      import
      type(c_ptr), value :: handle
      integer(c_int64_t), value :: value
    end function

    integer(c_int32_t) function c_set_target_f64(handle, value) bind(c, name="mkb_set_target_f64")
      import
      type(c_ptr), value :: handle
      real(c_double), value :: value
    end function

    integer(c_int32_t) function c_best_solutions(handle, k, found) bind(c, name="mkb_best_solutions")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: k
      integer(c_int32_t), intent(out) :: found
    end function

    integer(c_int32_t) function c_ranked_solution(handle, rank, value, x, n) &
        bind(c, name="mkb_ranked_solution")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: rank
      integer(c_int64_t), intent(out) :: value
      integer(c_int32_t), intent(out), optional :: x(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_ranked_solution_f64(handle, rank, value, x, n) &
        bind(c, name="mkb_ranked_solution_f64")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), value :: rank
      real(c_double), intent(out) :: value
      integer(c_int32_t), intent(out), optional :: x(*)
      integer(c_int32_t), value :: n
    end function

    integer(c_int32_t) function c_exact_fixings(handle, fixings, n, fixed) bind(c, name="mkb_exact_fixings")
      import
      type(c_ptr), value :: handle
      integer(c_int32_t), intent(inout) :: fixings(*)
      integer(c_int32_t), value :: n
      integer(c_int32_t), intent(out), optional :: fixed
    end function

    integer(c_int32_t) function c_write_proof(handle, folder) bind(c, name="mkb_write_proof")
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: folder(*)
    end function

    integer(c_int32_t) function c_save_search(handle, path) bind(c, name="mkb_save_search")
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: path(*)
    end function

    integer(c_int32_t) function c_resume_search(handle, path) bind(c, name="mkb_resume_search")
      import
      type(c_ptr), value :: handle
      character(kind=c_char), intent(in) :: path(*)
    end function
  end interface
end module
