module checks
  use, intrinsic :: iso_fortran_env, only: int64, real64
  use mkb
  implicit none
  ! The one optimum is items 2 and 3, worth 6. Item 1 alone is worth 5. The third row of a is padding.
  integer, parameter :: c(3) = [5, 3, 3], b(2) = [2, 3], a(3, 3) = reshape([2, 1, -9, 1, 2, -9, 1, 1, -9], [3, 3])
  integer :: info, lower, upper, polls = 0
  character(255) :: standing = ""

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop what
  end subroutine

  subroutine check_range(least, most, what)
    integer, intent(in) :: least, most
    character(*), intent(in) :: what
    call check(info == MKB_OK .and. lower == least .and. upper == most, what)
    lower = -9
  end subroutine

  subroutine data_in_and_out()
    type(mkb_handle) :: handles(3)
    integer(int64) :: whole(3)
    real(real64) :: doubles(3)
    integer :: i, n, m
    call mkb_new(handles(1), 3, 2, c, a, 3, b, info)
    call mkb_new(handles(2), 3, 2, int(c, int64), int(a, int64), 3, int(b, int64), info)
    call mkb_new(handles(3), 3, 2, real(c, real64), real(a, real64), 3, real(b, real64), info)
    do i = 1, 3
      call mkb_size(handles(i), n, m, info)
      call check(info == MKB_OK .and. n == 3 .and. m == 2, "size")
      call mkb_profits(handles(i), whole, info)
      call mkb_profits(handles(i), doubles, info)
      call check(all(whole == c) .and. all(doubles == c), "profits")
      call mkb_weights(handles(i), 1, whole, info)
      call mkb_weights(handles(i), 2, doubles, info)
      call check(all(whole == a(1, :)) .and. all(doubles == a(2, :)), "weights")
      call mkb_capacities(handles(i), whole(1:3:2), info)
      call mkb_capacities(handles(i), doubles(:2), info)
      call check(all(whole(1:3:2) == b) .and. all(doubles(:2) == b), "capacities")
      call mkb_weights(handles(i), 0, whole, info)
      call check(index(mkb_last_error(), "no row 0;") > 0, "rows count from 1")
      call mkb_free(handles(i))
    end do
    call mkb_solve(handles(1), info)
    call check(info == MKB_ERR_ARGUMENT, "a freed handle")
    call mkb_range_once(3, 2, int(c, int64), int(a, int64), 3, int(b, int64), [-1, 0, -1], -huge(0_int64), &
        lower, upper, info)
    call check_range(1, 1, "range_once")
  end subroutine

  subroutine files()
    type(mkb_handle) :: handle
    real(real64) :: value, bound
    integer :: unit
    open (newunit=unit, file="row 7.json")
    write (unit, "(a)") '{"profits": [0.5, 0.3, 0.3], "weights": [[2, 1, 1]], "capacities": [2]}'
    close (unit)
    call mkb_read(handle, "row 7.json   ", info)
    call mkb_solve(handle, info)
    call mkb_solution(handle, value, info)
    call mkb_upper_bound(handle, bound, info)
    call check(value == 0.6_real64 .and. bound == value, "fractions")
    call mkb_free(handle)
    call mkb_read(handle, "row 7.json", info, instance=2, format="json")
    call check(index(mkb_last_error(), "no instance 2;") > 0, "instances count from 1")
    call mkb_read(handle, "row 8.json", info)
    call check(index(mkb_last_error(), "row 8.json") > 0 .and. info == MKB_ERR_IO, "a path is left alone")

    call mkb_read(handle, "row 7.json", info)
    call mkb_resume_search(handle, "row 7.json", info)
    call check(index(mkb_last_error(), "row 7.json") > 0 .and. info == MKB_ERR_DATA, "the path of a search")
    call mkb_save_search(handle, "row 7.json/search", info)
    call check(index(mkb_last_error(), "row 7.json") > 0 .and. info == MKB_ERR_IO, "the path to save to")
    call mkb_write_proof(handle, "row 7.json/proof", info)
    call check(index(mkb_last_error(), "row 7.json") > 0 .and. info == MKB_ERR_IO, "the path of a proof")
    call mkb_free(handle)
  end subroutine

  subroutine a_host()
    type(mkb_handle) :: handle, clone
    integer :: x(3), fixed
    integer(int64) :: value, bound
    call mkb_new(handle, 3, 2, c, a, 3, b, info)
    call mkb_set_incumbent(handle, [1, 0, 0], info)
    call mkb_clone(handle, clone, info)
    call mkb_heuristic(clone, info)
    call mkb_solution(clone, value, info, x)
    call check(value == 6 .and. all(x == [0, 1, 1]), "heuristic")
    call mkb_solve(clone, info)
    call mkb_statistic(clone, "optimal", value, info)
    call mkb_upper_bound(clone, bound, info)
    call check(value == 1 .and. bound == 6, "solve")
    call mkb_free(clone)
    call mkb_solution(handle, value, info)
    call check(value == 5, "incumbent")

    call mkb_set_wanted(handle, MKB_WANT_ABOVE_CUTOFF, info)
    call mkb_set_cutoff(handle, 5, info)
    call mkb_glover(handle, lower, upper, info)
    call check_range(1, 2, "glover")
    call mkb_continuous_phase(handle, lower, upper, info)
    call check_range(1, 2, "continuous")
    call mkb_integer_phase(handle, lower, upper, info)
    call check_range(1, 2, "integer")
    call mkb_search_phase(handle, lower, upper, info)
    call check_range(1, 2, "search")
    call mkb_set_cutoff(handle, 5.0_real64, info, strict=.true.)
    call mkb_lp_phase(handle, lower, upper, info)
    call check_range(2, 2, "lp")
    call mkb_range(handle, lower, upper, info)
    call check_range(2, 2, "range")
    call mkb_restrict(handle, info, [MKB_UNFIXED, 1, MKB_UNFIXED])
    call mkb_implied_fixings(handle, x, info, fixed)
    call check(all(x == [0, 1, 1]) .and. fixed == 3, "fixings")
    call mkb_set_cutoff(handle, -huge(0_int64), info)
    call mkb_restrict(handle, info, upper=1)
    call mkb_bounds(handle, lower, upper, info)
    call check_range(0, 1, "window")
    call mkb_free(handle)
  end subroutine

  subroutine value_bounds()
    type(mkb_handle) :: handle
    real(real64) :: value, w(2), x(2)
    call mkb_new(handle, 2, 2, [6, 4], reshape([2, 1, 2, 1], [2, 2]), 2, [3, 5], info)
    call mkb_lp_relaxation(handle, value, info, w, x)
    call check(all(abs([value, w, 2*x] - [8, 2, 0, 2, 1]) < 1e-6_real64), "relaxation")
    call mkb_count_bound(handle, 1, value, info)
    call check(floor(value) == 6, "count bound")
    call mkb_surrogate_dual(handle, MKB_CONTINUOUS, MKB_EXACT, value, info)
    call check(floor(value) == 8, "dual")
    call mkb_surrogate_dual2(handle, 2, 1, MKB_INTEGER, value, info, w)
    call check(value == 6 .and. w(2) > 0, "dual of two rows")
    call mkb_set_multipliers(handle, info, [0.0_real64, 1.0_real64])
    call mkb_psi(handle, MKB_AT_MOST, MKB_INTEGER, 2, value, info)
    call check(value == 10, "psi")
    call mkb_set_multipliers(handle, info)
    call mkb_psi(handle, MKB_AT_MOST, MKB_INTEGER, 2, value, info)
    call check(value == 6, "psi by the duals")
    call mkb_free(handle)
  end subroutine

  ! Maximise 5a + 3b + 3c with 2a + b + c <= 7 and a - c = 1. The optimum is 19, at (2, 2, 1).
  subroutine open_general(handle)
    type(mkb_handle), intent(out) :: handle
    call mkb_new(handle, 3, 0, c, a, 3, b, info)
    call mkb_set_quantities(handle, [3, 4, 1], info)
    call mkb_add_row(handle, a(1, :), info, upper=7)
    call mkb_add_row(handle, [-1_int64, 1_int64], info, items=[3, 1], lower=1_int64, upper=1_int64)
  end subroutine

  subroutine a_model_in_a_file()
    type(mkb_handle) :: handle
    real(real64) :: value, constant
    logical :: minimises, written
    integer :: unit
    open (newunit=unit, file="cover.lp")
    write (unit, "(a)") "Minimize", " cost: 2 a + 3 b + 10", "Subject To", " need: a + b >= 4", "Bounds", &
        " a <= 3", " b <= 3", "General", " a b", "End"
    close (unit)
    call mkb_read_with(handle, "cover.lp", [character(20) :: "format=lp", "maximise"], info)
    call mkb_solve(handle, info)
    call mkb_solution(handle, value, info)
    call check(value == 15, "the flags of a file")
    call mkb_free(handle)
    call mkb_read_model(handle, "cover.lp", info)
    call mkb_solve(handle, info)
    call mkb_solution(handle, value, info)
    call mkb_objective(handle, minimises, constant, info)
    call check(minimises .and. constant - value == 19, "a minimised cost")
    call mkb_write_proof(handle, "proof  ", info)
    inquire (file="proof/CLAIMS.txt", exist=written)
    call check(info == MKB_OK .and. written, "proof")
    call mkb_save_search(handle, "search  ", info)
    call mkb_resume_search(handle, "search", info)
    call check(info == MKB_OK, "a saved search")
    call mkb_free(handle)
  end subroutine

  subroutine in_a_loop()
    type(mkb_handle) :: handle
    integer :: x(3), found
    integer(int64) :: value
    real(real64) :: fraction
    call mkb_new(handle, 3, 2, c, a, 3, b, info)
    call mkb_set_profits(handle, [9, 3, 2], info)
    call mkb_best_solutions(handle, 2, found, info)
    call mkb_ranked_solution(handle, 2, value, info, x)
    call check(found == 2 .and. value == 5 .and. all(x == [0, 1, 1]), "the second best")
    call mkb_ranked_solution(handle, 3, value, info)
    call check(index(mkb_last_error(), "rank 3 ") > 0, "ranks count from 1")
    call mkb_set_row_limits(handle, 1, -huge(0), huge(0), info)
    call mkb_exact_fixings(handle, x, info, found)
    call check(found == 3 .and. all(x == [1, 1, 0]), "exact fixings")
    call mkb_set_profits(handle, [0.5_real64, 0.25_real64, 0.75_real64], info)
    call mkb_set_row_limits(handle, 1, 0.5_real64, 1.5_real64, info)
    call mkb_best_solutions(handle, 9, found, info)
    call mkb_ranked_solution(handle, 1, fraction, info)
    call check(found == 2 .and. fraction == 0.75_real64, "new doubles")
    call mkb_free(handle)
  end subroutine

  subroutine keep_line(line)
    character(*), intent(in) :: line
    if (index(line, " bound ") > 0) standing = line
  end subroutine

  subroutine general_models()
    type(mkb_handle) :: handle
    integer :: x(3), entries
    integer(int64) :: value, whole(3)
    real(real64) :: doubles(3)
    call open_general(handle)
    call mkb_set_log(handle, info, keep_line)
    call mkb_bounds(handle, lower, upper, info)
    call check_range(5, 5, "units")
    call check(index(standing, "range 5 to 5") > 0, "log")
    call mkb_set_log(handle, info)
    call mkb_solution(handle, value, info, x)
    call check(value == 19 .and. all(x == [2, 2, 1]), "quantities in a solution")
    call mkb_quantities(handle, x, info)
    call check(all(x == [3, 4, 1]), "quantities")
    call mkb_row_entries(handle, 2, x, whole, entries, info)
    call check(entries == 2 .and. all(x(:2) == [1, 3]) .and. all(whole(:2) == [1, -1]), "entries")
    call mkb_row_limits(handle, 1, whole(1), whole(2), info)
    call check(all(whole(:2) == [-huge(value), 7_int64]), "limits")
    call mkb_add_row(handle, [1], info, items=[0])
    call check(index(mkb_last_error(), "row 3 names item 0,") == 1, "items count from 1")
    x = [1, 2, 3]
    call mkb_add_row(handle, c, info, items=x(:entries), upper=1)
    call check(info == MKB_ERR_ARGUMENT, "fewer items than weights")

    call mkb_add_row(handle, [0.5_real64], info, items=[2], lower=2.5_real64)
    call mkb_row_entries(handle, 3, x, doubles, entries, info)
    call mkb_row_limits(handle, 3, doubles(2), doubles(3), info)
    call check(all(doubles == [0.5_real64, 2.5_real64, huge(doubles)]), "a row of doubles")
    call mkb_solve(handle, info)
    call check(info == MKB_NO_SOLUTION .and. index(standing, "range 5 to 5") > 0, "an infeasible model")
    call mkb_free(handle)
  end subroutine

  logical function second_poll(handle)
    type(mkb_handle), intent(in) :: handle
    integer :: status, least, most
    call mkb_range(handle, least, most, status)
    call check(status == MKB_OK, "a getter in the callback")
    polls = polls + 1
    second_poll = polls == 2
  end function

  subroutine stopping()
    type(mkb_handle) :: handle
    real(real64), allocatable :: profits(:), weights(:, :)
    allocate (profits(500), weights(30, 500))
    call random_number(profits)
    call random_number(weights)
    call mkb_new(handle, 500, 30, profits + sum(weights, 1)/15, weights, 30, sum(weights, 2)/2, info)
    call mkb_set_callback(handle, info, second_poll)
    call mkb_solve(handle, info)
    call check(info == MKB_STOPPED .and. polls == 2, "callback")
    call mkb_set_callback(handle, info)
    call mkb_interrupt(handle)
    call mkb_solve(handle, info)
    call check(info == MKB_STOPPED, "interrupt")
    call mkb_set_threads(handle, 2, info)
    call mkb_set_memory_limit(handle, 2_int64**28, info)
    call mkb_set_work_limit(handle, 100000_int64, info)
    call mkb_solve(handle, info)
    call check(info == MKB_STOPPED, "work limit")
    call mkb_set_work_limit(handle, -1_int64, info)
    call mkb_set_time_limit(handle, 0.12_real64, info)
    call mkb_solve(handle, info)
    call check(info == MKB_STOPPED .and. polls == 2, "time limit")
    call mkb_set_time_limit(handle, -1.0_real64, info)
    call mkb_set_target(handle, 1, info)
    call mkb_solve(handle, info)
    call check(info == MKB_OK, "target")
    call mkb_set_target(handle, huge(0), info)
    call mkb_set_gap(handle, 0.0_real64, 0.5_real64, info)
    call mkb_solve(handle, info)
    call check(info == MKB_OK, "gap")
    call mkb_free(handle)
  end subroutine

  ! The optimum is 12.75, at (-2, 3, 0.25).
  subroutine items_of_any_kind()
    type(mkb_handle) :: handle
    real(real64), parameter :: none = huge(1.0_real64)
    real(real64) :: x(3), least(3), most(3)
    logical :: continuous(3), counted(3)
    call mkb_new(handle, 3, 0, [-1, 4, -5], a, 3, b, info)
    call mkb_set_items(handle, [real(real64) :: -2, 0, 0], [3.0_real64, none, none], info, [.false., .false., .true.])
    call mkb_add_row(handle, [real(real64) :: 1, 2, -2], info, upper=3.5_real64)
    call mkb_bounds(handle, lower, upper, info)
    call check_range(1, 1, "the count of a negative and an unbounded item")
    call mkb_amounts(handle, x, info)
    call check(info == MKB_OK .and. all(x == [-2.0_real64, 3.0_real64, 0.25_real64]), "amounts")
    x = 0
    call mkb_amounts(handle, x, info, MKB_BEST)
    call check(info == MKB_OK .and. x(2) == 3, "amounts of the best")
    call mkb_set_counted(handle, [.false., .true., .false.], info)
    call mkb_bounds(handle, lower, upper, info)
    call check_range(3, 3, "a chosen count")
    call mkb_items(handle, least, most, info, continuous, counted)
    call check(least(1) == -2 .and. most(2) == none .and. continuous(3) .and. count(counted) == 1, "items")
    call mkb_set_option(handle, "feasibility_tolerance", 0.5_real64, info)
    call mkb_solve(handle, info)
    call mkb_amounts(handle, x, info)
    call check(info == MKB_OK .and. x(3) == 0, "a tolerance")
    call mkb_free(handle)
  end subroutine
end module

program binding
  use checks
  implicit none
  type(mkb_handle) :: handle
  call data_in_and_out()
  call files()
  call a_host()
  call value_bounds()
  call general_models()
  call items_of_any_kind()
  call a_model_in_a_file()
  call in_a_loop()
  call stopping()
  call check(verify(mkb_version(), "0123456789.") == 0, "version")

  call mkb_new(handle, 3, 1, c, reshape([1, 1, -1], [1, 3]), 1, b, info)
  print "(3a)", mkb_status_name(info), ": ", mkb_last_error()
end program
