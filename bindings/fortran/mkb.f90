! mkb for Fortran: proven bounds on the item count of the multidimensional knapsack.
!
! Each subroutine is the function of the same name in mkb.h, which describes it. Its status comes back in
! info, which follows the required arguments. Rows, items, ranks and instances count from 1, in messages too.
module mkb
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use mkb_c
  use mkb_convert
  implicit none
  private

  public :: mkb_handle, mkb_poll, mkb_new, mkb_profits, mkb_weights, mkb_capacities, mkb_set_cutoff
  public :: mkb_range_once, mkb_solution, mkb_upper_bound, mkb_read, mkb_clone, mkb_free, mkb_size
  public :: mkb_set_incumbent, mkb_set_wanted, mkb_restrict, mkb_set_multipliers, mkb_bounds, mkb_glover
  public :: mkb_continuous_phase, mkb_integer_phase, mkb_lp_phase, mkb_search_phase, mkb_range
  public :: mkb_implied_fixings, mkb_lp_relaxation, mkb_count_bound, mkb_surrogate_dual
  public :: mkb_surrogate_dual2, mkb_psi, mkb_heuristic, mkb_solve, mkb_statistic, mkb_set_time_limit
  public :: mkb_set_work_limit, mkb_set_memory_limit, mkb_set_threads, mkb_set_callback, mkb_interrupt
  public :: mkb_version, mkb_status_name, mkb_last_error, mkb_log, mkb_set_log
  public :: mkb_add_row, mkb_set_quantities, mkb_quantities, mkb_row_entries, mkb_row_limits
  public :: mkb_read_with
  public :: mkb_read_model, mkb_objective, mkb_set_profits, mkb_set_row_limits, mkb_set_gap, mkb_set_target
  public :: mkb_best_solutions, mkb_ranked_solution, mkb_exact_fixings, mkb_write_proof
  public :: mkb_save_search, mkb_resume_search
  public :: mkb_set_items, mkb_items, mkb_set_counted, mkb_amounts, mkb_set_option

  public :: MKB_OK, MKB_STOPPED, MKB_NO_SOLUTION, MKB_ERR_ARGUMENT, MKB_ERR_DATA, MKB_ERR_TOO_LARGE
  public :: MKB_ERR_MEMORY, MKB_ERR_STATE, MKB_ERR_IO, MKB_ERR_INTERNAL, MKB_ERR_UNBOUNDED
  public :: MKB_UNFIXED, MKB_MINUS_ONE, MKB_BEST, MKB_WANT_OPTIMAL, MKB_WANT_ABOVE_CUTOFF
  public :: MKB_AT_MOST, MKB_AT_LEAST, MKB_CONTINUOUS, MKB_INTEGER, MKB_EXACT, MKB_SUBGRADIENT

  ! Kinds are spelled out, so that the module compiles where the default integer has 64 bits.
  integer(int32), parameter :: one = 1

  ! Assignment makes a second name for the same handle. mkb_clone makes a copy.
  type :: mkb_handle
    private
    type(c_ptr) :: pointer = c_null_ptr
    type(callback_holder), pointer :: callback => null()
  end type

  type :: callback_holder
    procedure(mkb_poll), pointer, nopass :: poll => null()
    procedure(mkb_log), pointer, nopass :: log => null()
  end type

  abstract interface
    ! A result of .true. stops the call.
    logical function mkb_poll(handle)
      import
      type(mkb_handle), intent(in) :: handle
    end function

    subroutine mkb_log(line)
      character(*), intent(in) :: line
    end subroutine
  end interface

  interface mkb_new
    module procedure new_i32, new_i64, new_f64
  end interface
  interface mkb_add_row
    module procedure add_row_i32, add_row_i64, add_row_f64
  end interface
  interface mkb_row_entries
    module procedure row_entries_i64, row_entries_f64
  end interface
  interface mkb_row_limits
    module procedure row_limits_i64, row_limits_f64
  end interface
  interface mkb_set_profits
    module procedure set_profits_i32, set_profits_i64, set_profits_f64
  end interface
  interface mkb_set_row_limits
    module procedure set_row_limits_i32, set_row_limits_i64, set_row_limits_f64
  end interface
  interface mkb_set_target
    module procedure set_target_i32, set_target_i64, set_target_f64
  end interface
  interface mkb_ranked_solution
    module procedure ranked_solution_i64, ranked_solution_f64
  end interface
  interface mkb_profits
    module procedure profits_i64, profits_f64
  end interface
  interface mkb_weights
    module procedure weights_i64, weights_f64
  end interface
  interface mkb_capacities
    module procedure capacities_i64, capacities_f64
  end interface
  interface mkb_set_cutoff
    module procedure set_cutoff_i32, set_cutoff_i64, set_cutoff_f64
  end interface
  interface mkb_range_once
    module procedure range_once_i32, range_once_i64, range_once_f64
  end interface
  interface mkb_solution
    module procedure solution_i64, solution_f64
  end interface
  interface mkb_upper_bound
    module procedure upper_bound_i64, upper_bound_f64
  end interface

contains

  ! --- Life cycle

  subroutine new_i32(handle, n, m, profits, weights, lda, capacities, info)
    type(mkb_handle), intent(out) :: handle
    integer(int32), intent(in) :: n, m, lda
    integer(int32), intent(in) :: profits(*), weights(lda, *), capacities(*)
    integer(int32), intent(out) :: info
    info = c_new_i32(n, m, profits, weights, 1_int64, int(lda, int64), capacities, handle%pointer)
  end subroutine

  subroutine new_i64(handle, n, m, profits, weights, lda, capacities, info)
    type(mkb_handle), intent(out) :: handle
    integer(int32), intent(in) :: n, m, lda
    integer(int64), intent(in) :: profits(*), weights(lda, *), capacities(*)
    integer(int32), intent(out) :: info
    info = c_new(n, m, profits, weights, 1_int64, int(lda, int64), capacities, handle%pointer)
  end subroutine

  subroutine new_f64(handle, n, m, profits, weights, lda, capacities, info)
    type(mkb_handle), intent(out) :: handle
    integer(int32), intent(in) :: n, m, lda
    real(real64), intent(in) :: profits(*), weights(lda, *), capacities(*)
    integer(int32), intent(out) :: info
    info = c_new_f64(n, m, profits, weights, 1_int64, int(lda, int64), capacities, handle%pointer)
  end subroutine

  subroutine mkb_read(handle, path, info, instance, format)
    type(mkb_handle), intent(out) :: handle
    character(*), intent(in) :: path
    integer(int32), intent(out) :: info
    integer(int32), intent(in), optional :: instance
    character(*), intent(in), optional :: format
    if (present(format)) then
      info = c_read(c_text(path), c_text(format), or_default(instance, one) - one, handle%pointer)
    else
      info = c_read(c_text(path), index=or_default(instance, one) - one, out=handle%pointer)
    end if
  end subroutine

  subroutine mkb_read_model(handle, path, info, instance, format)
    type(mkb_handle), intent(out) :: handle
    character(*), intent(in) :: path
    integer(int32), intent(out) :: info
    integer(int32), intent(in), optional :: instance
    character(*), intent(in), optional :: format
    if (present(format)) then
      info = c_read_model(c_text(path), c_text(format), or_default(instance, one) - one, handle%pointer)
    else
      info = c_read_model(c_text(path), index=or_default(instance, one) - one, out=handle%pointer)
    end if
  end subroutine

  ! Each entry of options is one flag, as "profit=Points" or "minimise".
  recursive subroutine mkb_read_with(handle, path, options, info, instance)
    type(mkb_handle), intent(out) :: handle
    character(*), intent(in) :: path, options(:)
    integer(int32), intent(out) :: info
    integer(int32), intent(in), optional :: instance
    character(sum(len_trim(options) + 1)) :: lines
    integer :: option, last
    last = 0
    do option = 1, size(options)
      lines(last + 1:) = trim(options(option))//new_line(lines)
      last = last + len_trim(options(option)) + 1
    end do
    info = c_read_with(c_text(path), c_text(lines), or_default(instance, one) - one, handle%pointer)
  end subroutine

  subroutine mkb_clone(handle, clone, info)
    type(mkb_handle), intent(in) :: handle
    type(mkb_handle), intent(out) :: clone
    integer(int32), intent(out) :: info
    info = c_clone(handle%pointer, clone%pointer)
  end subroutine

  subroutine mkb_free(handle)
    type(mkb_handle), intent(inout) :: handle
    call c_free(handle%pointer)
    if (associated(handle%callback)) deallocate (handle%callback)
    handle%pointer = c_null_ptr
  end subroutine

  ! --- Changing the problem

  subroutine add_row_i32(handle, weights, info, items, lower, upper)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: weights(:)
    integer(int32), intent(out) :: info
    integer(int32), intent(in), optional :: items(:)
    integer(int32), intent(in), optional :: lower, upper
    integer(int32), allocatable :: from_zero(:)
    call count_from_zero(items, size(weights, kind=int32), from_zero)
    info = c_add_row(handle%pointer, size(weights, kind=int32), from_zero, int(weights, int64), &
        lower_i32(lower), upper_i32(upper))
  end subroutine

  subroutine add_row_i64(handle, weights, info, items, lower, upper)
    type(mkb_handle), intent(in) :: handle
    integer(int64), intent(in) :: weights(:)
    integer(int32), intent(out) :: info
    integer(int32), intent(in), optional :: items(:)
    integer(int64), intent(in), optional :: lower, upper
    integer(int32), allocatable :: from_zero(:)
    call count_from_zero(items, size(weights, kind=int32), from_zero)
    info = c_add_row(handle%pointer, size(weights, kind=int32), from_zero, weights, lower_i64(lower), &
        upper_i64(upper))
  end subroutine

  subroutine add_row_f64(handle, weights, info, items, lower, upper)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(in) :: weights(:)
    integer(int32), intent(out) :: info
    integer(int32), intent(in), optional :: items(:)
    real(real64), intent(in), optional :: lower, upper
    integer(int32), allocatable :: from_zero(:)
    call count_from_zero(items, size(weights, kind=int32), from_zero)
    info = c_add_row_f64(handle%pointer, size(weights, kind=int32), from_zero, weights, lower_f64(lower), &
        upper_f64(upper))
  end subroutine

  subroutine mkb_set_quantities(handle, most, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: most(:)
    integer(int32), intent(out) :: info
    info = c_set_quantities(handle%pointer, most, size(most, kind=int32))
  end subroutine

  ! A bound of -huge(1d0) or huge(1d0) is none. Without continuous, all items are whole numbers.
  recursive subroutine mkb_set_items(handle, lower, upper, info, continuous)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(in) :: lower(:), upper(size(lower))
    integer(int32), intent(out) :: info
    logical, intent(in), optional :: continuous(size(lower))
    integer(int32), allocatable :: flags(:)
    if (present(continuous)) allocate (flags(size(lower)), source=merge(one, 0_int32, continuous))
    info = c_set_items(handle%pointer, merge(minus_infinity, lower, lower <= -1e300_real64), &
        merge(infinity, upper, upper >= 1e300_real64), flags, size(lower, kind=int32))
  end subroutine

  subroutine mkb_set_counted(handle, counted, info)
    type(mkb_handle), intent(in) :: handle
    logical, intent(in) :: counted(:)
    integer(int32), intent(out) :: info
    info = c_set_counted(handle%pointer, merge(one, 0_int32, counted), size(counted, kind=int32))
  end subroutine

  subroutine mkb_set_option(handle, name, value, info)
    type(mkb_handle), intent(in) :: handle
    character(*), intent(in) :: name
    real(real64), intent(in) :: value
    integer(int32), intent(out) :: info
    info = c_set_option(handle%pointer, c_text(name), value)
  end subroutine

  subroutine set_profits_i32(handle, profits, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: profits(:)
    integer(int32), intent(out) :: info
    info = c_set_profits(handle%pointer, int(profits, int64), size(profits, kind=int32))
  end subroutine

  subroutine set_profits_i64(handle, profits, info)
    type(mkb_handle), intent(in) :: handle
    integer(int64), intent(in) :: profits(:)
    integer(int32), intent(out) :: info
    info = c_set_profits(handle%pointer, profits, size(profits, kind=int32))
  end subroutine

  subroutine set_profits_f64(handle, profits, info)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(in) :: profits(:)
    integer(int32), intent(out) :: info
    info = c_set_profits_f64(handle%pointer, profits, size(profits, kind=int32))
  end subroutine

  subroutine set_row_limits_i32(handle, row, lower, upper, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: row
    integer(int32), intent(in) :: lower, upper
    integer(int32), intent(out) :: info
    info = c_set_row_limits(handle%pointer, row - one, lower_i32(lower), upper_i32(upper))
  end subroutine

  subroutine set_row_limits_i64(handle, row, lower, upper, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: row
    integer(int64), intent(in) :: lower, upper
    integer(int32), intent(out) :: info
    info = c_set_row_limits(handle%pointer, row - one, lower_i64(lower), upper_i64(upper))
  end subroutine

  subroutine set_row_limits_f64(handle, row, lower, upper, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: row
    real(real64), intent(in) :: lower, upper
    integer(int32), intent(out) :: info
    info = c_set_row_limits_f64(handle%pointer, row - one, lower_f64(lower), upper_f64(upper))
  end subroutine

  ! --- The data

  subroutine mkb_size(handle, n, m, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: n, m, info
    info = c_size(handle%pointer, n, m)
  end subroutine

  subroutine profits_i64(handle, profits, info)
    type(mkb_handle), intent(in) :: handle
    integer(int64), intent(out) :: profits(:)
    integer(int32), intent(out) :: info
    info = c_profits(handle%pointer, profits, size(profits, kind=int32))
  end subroutine

  subroutine profits_f64(handle, profits, info)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(out) :: profits(:)
    integer(int32), intent(out) :: info
    info = c_profits_f64(handle%pointer, profits, size(profits, kind=int32))
  end subroutine

  subroutine weights_i64(handle, row, weights, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: row
    integer(int64), intent(out) :: weights(:)
    integer(int32), intent(out) :: info
    info = c_weights(handle%pointer, row - one, weights, size(weights, kind=int32))
  end subroutine

  subroutine weights_f64(handle, row, weights, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: row
    real(real64), intent(out) :: weights(:)
    integer(int32), intent(out) :: info
    info = c_weights_f64(handle%pointer, row - one, weights, size(weights, kind=int32))
  end subroutine

  subroutine capacities_i64(handle, capacities, info)
    type(mkb_handle), intent(in) :: handle
    integer(int64), intent(out) :: capacities(:)
    integer(int32), intent(out) :: info
    info = c_capacities(handle%pointer, capacities, size(capacities, kind=int32))
  end subroutine

  subroutine capacities_f64(handle, capacities, info)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(out) :: capacities(:)
    integer(int32), intent(out) :: info
    info = c_capacities_f64(handle%pointer, capacities, size(capacities, kind=int32))
  end subroutine

  subroutine mkb_objective(handle, minimises, constant, info)
    type(mkb_handle), intent(in) :: handle
    logical, intent(out) :: minimises
    real(real64), intent(out) :: constant
    integer(int32), intent(out) :: info
    integer(c_int32_t) :: flag
    info = c_objective(handle%pointer, flag, constant)
    minimises = .false.
    if (info == MKB_OK) minimises = flag /= 0
  end subroutine

  subroutine mkb_quantities(handle, most, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: most(:), info
    info = c_quantities(handle%pointer, most, size(most, kind=int32))
  end subroutine

  ! A missing bound comes back as -huge(1d0) or huge(1d0).
  recursive subroutine mkb_items(handle, lower, upper, info, continuous, counted)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(out) :: lower(:), upper(size(lower))
    integer(int32), intent(out) :: info
    logical, intent(out), optional :: continuous(size(lower)), counted(size(lower))
    integer(int32), allocatable :: flags(:, :)
    allocate (flags(size(lower), 2), source=0_int32)
    info = c_items(handle%pointer, lower, upper, flags(:, 1), flags(:, 2), size(lower, kind=int32))
    if (info == MKB_OK) lower = max(lower, -huge(lower))
    if (info == MKB_OK) upper = min(upper, huge(upper))
    if (present(continuous)) continuous = flags(:, 1) /= 0
    if (present(counted)) counted = flags(:, 2) /= 0
  end subroutine

  subroutine row_entries_i64(handle, row, items, weights, entries, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: row
    integer(int32), intent(out) :: items(:), entries, info
    integer(int64), intent(out) :: weights(:)
    info = c_row_entries(handle%pointer, row - one, items, weights, min(size(items, kind=int32), &
        size(weights, kind=int32)), entries)
    if (info == MKB_OK) items(:entries) = items(:entries) + one
  end subroutine

  subroutine row_entries_f64(handle, row, items, weights, entries, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: row
    integer(int32), intent(out) :: items(:), entries, info
    real(real64), intent(out) :: weights(:)
    info = c_row_entries_f64(handle%pointer, row - one, items, weights, min(size(items, kind=int32), &
        size(weights, kind=int32)), entries)
    if (info == MKB_OK) items(:entries) = items(:entries) + one
  end subroutine

  subroutine row_limits_i64(handle, row, lower, upper, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: row
    integer(int64), intent(out) :: lower, upper
    integer(int32), intent(out) :: info
    info = c_row_limits(handle%pointer, row - one, lower, upper)
    if (info == MKB_OK) lower = max(lower, -huge(lower))
  end subroutine

  subroutine row_limits_f64(handle, row, lower, upper, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: row
    real(real64), intent(out) :: lower, upper
    integer(int32), intent(out) :: info
    info = c_row_limits_f64(handle%pointer, row - one, lower, upper)
    if (info == MKB_OK) upper = min(upper, huge(upper))
    if (info == MKB_OK) lower = max(lower, -huge(lower))
  end subroutine

  ! --- What the host knows

  subroutine mkb_set_incumbent(handle, x, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: x(:)
    integer(int32), intent(out) :: info
    info = c_set_incumbent(handle%pointer, x, size(x, kind=int32))
  end subroutine

  subroutine set_cutoff_i32(handle, value, info, strict)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: value
    integer(int32), intent(out) :: info
    logical, intent(in), optional :: strict
    info = c_set_cutoff(handle%pointer, lower_i32(value), c_flag(strict))
  end subroutine

  subroutine set_cutoff_i64(handle, value, info, strict)
    type(mkb_handle), intent(in) :: handle
    integer(int64), intent(in) :: value
    integer(int32), intent(out) :: info
    logical, intent(in), optional :: strict
    info = c_set_cutoff(handle%pointer, lower_i64(value), c_flag(strict))
  end subroutine

  subroutine set_cutoff_f64(handle, value, info, strict)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(in) :: value
    integer(int32), intent(out) :: info
    logical, intent(in), optional :: strict
    info = c_set_cutoff_f64(handle%pointer, lower_f64(value), c_flag(strict))
  end subroutine

  subroutine mkb_set_wanted(handle, wanted, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: wanted
    integer(int32), intent(out) :: info
    info = c_set_wanted(handle%pointer, wanted)
  end subroutine

  subroutine mkb_restrict(handle, info, fixings, lower, upper)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: info
    integer(int32), intent(in), optional :: fixings(:), lower, upper
    info = c_restrict(handle%pointer, fixings, length(fixings), or_default(lower, -huge(one)), &
        or_default(upper, huge(one)))
  end subroutine

  subroutine mkb_set_multipliers(handle, info, w)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: info
    real(real64), intent(in), optional :: w(:)
    info = c_set_multipliers(handle%pointer, w, real_length(w))
  end subroutine

  ! --- The range of the item count

  subroutine mkb_bounds(handle, lower, upper, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: lower, upper, info
    info = c_bounds(handle%pointer, lower, upper)
  end subroutine

  subroutine mkb_glover(handle, lower, upper, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: lower, upper, info
    info = c_glover(handle%pointer, lower, upper)
  end subroutine

  subroutine mkb_continuous_phase(handle, lower, upper, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: lower, upper, info
    info = c_continuous_phase(handle%pointer, lower, upper)
  end subroutine

  subroutine mkb_integer_phase(handle, lower, upper, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: lower, upper, info
    info = c_integer_phase(handle%pointer, lower, upper)
  end subroutine

  subroutine mkb_lp_phase(handle, lower, upper, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: lower, upper, info
    info = c_lp_phase(handle%pointer, lower, upper)
  end subroutine

  subroutine mkb_search_phase(handle, lower, upper, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: lower, upper, info
    info = c_search_phase(handle%pointer, lower, upper)
  end subroutine

  subroutine mkb_range(handle, lower, upper, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: lower, upper, info
    info = c_range(handle%pointer, lower, upper)
  end subroutine

  subroutine mkb_implied_fixings(handle, fixings, info, fixed)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(inout) :: fixings(:)
    integer(int32), intent(out) :: info
    integer(int32), intent(out), optional :: fixed
    info = c_implied_fixings(handle%pointer, fixings, size(fixings, kind=int32), fixed)
  end subroutine

  subroutine mkb_exact_fixings(handle, fixings, info, fixed)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(inout) :: fixings(:)
    integer(int32), intent(out) :: info
    integer(int32), intent(out), optional :: fixed
    info = c_exact_fixings(handle%pointer, fixings, size(fixings, kind=int32), fixed)
  end subroutine

  subroutine range_once_i32(n, m, profits, weights, lda, capacities, fixings, cutoff, lower, upper, info)
    integer(int32), intent(in) :: n, m, lda
    integer(int32), intent(in) :: profits(*), weights(lda, *), capacities(*)
    integer(int32), intent(in) :: fixings(*)
    integer(int32), intent(in) :: cutoff
    integer(int32), intent(out) :: lower, upper, info
    info = c_range_once_i32(n, m, profits, weights, 1_int64, int(lda, int64), capacities, fixings, &
        lower_i32(cutoff), lower, upper)
  end subroutine

  subroutine range_once_i64(n, m, profits, weights, lda, capacities, fixings, cutoff, lower, upper, info)
    integer(int32), intent(in) :: n, m, lda
    integer(int64), intent(in) :: profits(*), weights(lda, *), capacities(*)
    integer(int32), intent(in) :: fixings(*)
    integer(int64), intent(in) :: cutoff
    integer(int32), intent(out) :: lower, upper, info
    info = c_range_once(n, m, profits, weights, 1_int64, int(lda, int64), capacities, fixings, &
        lower_i64(cutoff), lower, upper)
  end subroutine

  subroutine range_once_f64(n, m, profits, weights, lda, capacities, fixings, cutoff, lower, upper, info)
    integer(int32), intent(in) :: n, m, lda
    real(real64), intent(in) :: profits(*), weights(lda, *), capacities(*)
    integer(int32), intent(in) :: fixings(*)
    real(real64), intent(in) :: cutoff
    integer(int32), intent(out) :: lower, upper, info
    info = c_range_once_f64(n, m, profits, weights, 1_int64, int(lda, int64), capacities, fixings, &
        lower_f64(cutoff), lower, upper)
  end subroutine

  ! --- Upper bounds on the value

  subroutine mkb_lp_relaxation(handle, value, info, duals, x)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(out) :: value
    integer(int32), intent(out) :: info
    real(real64), intent(out), optional :: duals(:), x(:)
    info = c_lp_relaxation(handle%pointer, value, duals, real_length(duals), x, real_length(x))
  end subroutine

  subroutine mkb_count_bound(handle, count, value, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: count
    real(real64), intent(out) :: value
    integer(int32), intent(out) :: info
    info = c_count_bound(handle%pointer, count, value)
  end subroutine

  subroutine mkb_surrogate_dual(handle, kind, method, value, info, w)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: kind, method
    real(real64), intent(out) :: value
    integer(int32), intent(out) :: info
    real(real64), intent(out), optional :: w(:)
    info = c_surrogate_dual(handle%pointer, kind, method, value, w, real_length(w))
  end subroutine

  subroutine mkb_surrogate_dual2(handle, row1, row2, kind, value, info, w, epsilon)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: row1, row2, kind
    real(real64), intent(out) :: value
    integer(int32), intent(out) :: info
    real(real64), intent(out), optional :: w(2)
    real(real64), intent(in), optional :: epsilon
    real(real64) :: interval
    interval = 0
    if (present(epsilon)) interval = epsilon
    info = c_surrogate_dual2(handle%pointer, row1 - one, row2 - one, kind, interval, value, w)
  end subroutine

  subroutine mkb_psi(handle, side, kind, p, value, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: side, kind, p
    real(real64), intent(out) :: value
    integer(int32), intent(out) :: info
    info = c_psi(handle%pointer, side, kind, p, value)
  end subroutine

  ! --- Solutions

  subroutine mkb_heuristic(handle, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: info
    info = c_heuristic(handle%pointer)
  end subroutine

  subroutine mkb_solve(handle, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(out) :: info
    info = c_solve(handle%pointer)
  end subroutine

  subroutine solution_i64(handle, value, info, x)
    type(mkb_handle), intent(in) :: handle
    integer(int64), intent(out) :: value
    integer(int32), intent(out) :: info
    integer(int32), intent(out), optional :: x(:)
    info = c_solution(handle%pointer, value, x, length(x))
  end subroutine

  subroutine solution_f64(handle, value, info, x)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(out) :: value
    integer(int32), intent(out) :: info
    integer(int32), intent(out), optional :: x(:)
    info = c_solution_f64(handle%pointer, value, x, length(x))
  end subroutine

  subroutine mkb_set_gap(handle, absolute, relative, info)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(in) :: absolute, relative
    integer(int32), intent(out) :: info
    info = c_set_gap(handle%pointer, absolute, relative)
  end subroutine

  subroutine set_target_i32(handle, value, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: value
    integer(int32), intent(out) :: info
    info = c_set_target(handle%pointer, upper_i32(value))
  end subroutine

  subroutine set_target_i64(handle, value, info)
    type(mkb_handle), intent(in) :: handle
    integer(int64), intent(in) :: value
    integer(int32), intent(out) :: info
    info = c_set_target(handle%pointer, upper_i64(value))
  end subroutine

  subroutine set_target_f64(handle, value, info)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(in) :: value
    integer(int32), intent(out) :: info
    info = c_set_target_f64(handle%pointer, upper_f64(value))
  end subroutine

  subroutine mkb_best_solutions(handle, k, found, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: k
    integer(int32), intent(out) :: found, info
    info = c_best_solutions(handle%pointer, k, found)
  end subroutine

  subroutine ranked_solution_i64(handle, rank, value, info, x)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: rank
    integer(int64), intent(out) :: value
    integer(int32), intent(out) :: info
    integer(int32), intent(out), optional :: x(:)
    info = c_ranked_solution(handle%pointer, rank - one, value, x, length(x))
  end subroutine

  subroutine ranked_solution_f64(handle, rank, value, info, x)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: rank
    real(real64), intent(out) :: value
    integer(int32), intent(out) :: info
    integer(int32), intent(out), optional :: x(:)
    info = c_ranked_solution_f64(handle%pointer, rank - one, value, x, length(x))
  end subroutine

  ! Without a rank, or with MKB_BEST, it gives the solution of mkb_solution.
  subroutine mkb_amounts(handle, x, info, rank)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(out) :: x(:)
    integer(int32), intent(out) :: info
    integer(int32), intent(in), optional :: rank
    integer(int32) :: place
    place = MKB_BEST
    if (or_default(rank, MKB_BEST) /= MKB_BEST) place = rank - one
    info = c_amounts(handle%pointer, place, x, size(x, kind=int32))
  end subroutine

  subroutine upper_bound_i64(handle, value, info)
    type(mkb_handle), intent(in) :: handle
    integer(int64), intent(out) :: value
    integer(int32), intent(out) :: info
    info = c_upper_bound(handle%pointer, value)
  end subroutine

  subroutine upper_bound_f64(handle, value, info)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(out) :: value
    integer(int32), intent(out) :: info
    info = c_upper_bound_f64(handle%pointer, value)
  end subroutine

  subroutine mkb_statistic(handle, name, value, info)
    type(mkb_handle), intent(in) :: handle
    character(*), intent(in) :: name
    integer(int64), intent(out) :: value
    integer(int32), intent(out) :: info
    info = c_statistic(handle%pointer, c_text(name), value)
  end subroutine

  subroutine mkb_write_proof(handle, folder, info)
    type(mkb_handle), intent(in) :: handle
    character(*), intent(in) :: folder
    integer(int32), intent(out) :: info
    info = c_write_proof(handle%pointer, c_text(folder))
  end subroutine

  subroutine mkb_save_search(handle, path, info)
    type(mkb_handle), intent(in) :: handle
    character(*), intent(in) :: path
    integer(int32), intent(out) :: info
    info = c_save_search(handle%pointer, c_text(path))
  end subroutine

  subroutine mkb_resume_search(handle, path, info)
    type(mkb_handle), intent(in) :: handle
    character(*), intent(in) :: path
    integer(int32), intent(out) :: info
    info = c_resume_search(handle%pointer, c_text(path))
  end subroutine

  ! --- Limits

  subroutine mkb_set_time_limit(handle, seconds, info)
    type(mkb_handle), intent(in) :: handle
    real(real64), intent(in) :: seconds
    integer(int32), intent(out) :: info
    info = c_set_time_limit(handle%pointer, seconds)
  end subroutine

  subroutine mkb_set_work_limit(handle, units, info)
    type(mkb_handle), intent(in) :: handle
    integer(int64), intent(in) :: units
    integer(int32), intent(out) :: info
    info = c_set_work_limit(handle%pointer, units)
  end subroutine

  subroutine mkb_set_memory_limit(handle, bytes, info)
    type(mkb_handle), intent(in) :: handle
    integer(int64), intent(in) :: bytes
    integer(int32), intent(out) :: info
    info = c_set_memory_limit(handle%pointer, bytes)
  end subroutine

  subroutine mkb_set_threads(handle, threads, info)
    type(mkb_handle), intent(in) :: handle
    integer(int32), intent(in) :: threads
    integer(int32), intent(out) :: info
    info = c_set_threads(handle%pointer, threads)
  end subroutine

  subroutine mkb_set_callback(handle, info, poll)
    type(mkb_handle), intent(inout) :: handle
    integer(int32), intent(out) :: info
    procedure(mkb_poll), optional :: poll
    if (present(poll)) then
      if (.not. associated(handle%callback)) allocate (handle%callback)
      info = c_set_callback(handle%pointer, c_funloc(run_callback), c_loc(handle%callback))
      if (info == MKB_OK) handle%callback%poll => poll
    else
      info = c_set_callback(handle%pointer, c_null_funptr, c_null_ptr)
    end if
  end subroutine

  recursive integer(c_int32_t) function run_callback(pointer, user) bind(c, name="")
    type(c_ptr), value :: pointer, user
    type(callback_holder), pointer :: callback
    call c_f_pointer(user, callback)
    run_callback = c_flag(callback%poll(mkb_handle(pointer)))
  end function

  subroutine mkb_set_log(handle, info, log)
    type(mkb_handle), intent(inout) :: handle
    integer(int32), intent(out) :: info
    procedure(mkb_log), optional :: log
    if (present(log)) then
      if (.not. associated(handle%callback)) allocate (handle%callback)
      info = c_set_log(handle%pointer, c_funloc(run_log), c_loc(handle%callback))
      if (info == MKB_OK) handle%callback%log => log
    else
      info = c_set_log(handle%pointer, c_null_funptr, c_null_ptr)
    end if
  end subroutine

  recursive subroutine run_log(line, user) bind(c, name="")
    type(c_ptr), value :: line, user
    type(callback_holder), pointer :: callback
    call c_f_pointer(user, callback)
    call callback%log(fortran_text(line))
  end subroutine

  subroutine mkb_interrupt(handle)
    type(mkb_handle), intent(in) :: handle
    call c_interrupt(handle%pointer)
  end subroutine

  ! --- Messages

  ! No result has a deferred length, which gfortran keeps in a static variable that all threads share.

  recursive function mkb_version() result(text)
    character(text_length(c_version())) :: text
    text = fortran_text(c_version())
  end function

  recursive function mkb_status_name(info) result(text)
    integer(int32), intent(in) :: info
    character(text_length(c_status_name(info))) :: text
    text = fortran_text(c_status_name(info))
  end function

  recursive function mkb_last_error() result(text)
    character(text_length(c_last_error_from_one())) :: text
    text = fortran_text(c_last_error_from_one())
  end function
end module
