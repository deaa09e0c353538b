! External subroutines that Fortran 77 can call, with no module and no handle.
!
!                   the range    and the fixings    a solution
!   capacities      MKBLUI       MKBFXI             MKBSOI
!   general rows    MKBGRI       MKBGFI             MKBGSI
!
! Those take INTEGER data. With a final D in place of the I, they take DOUBLE PRECISION.
!
!   N, M     items and rows            FIX(N)  the value of an item, or -1 if it is free
!   C(N)     profits                   CUT     the least value that is wanted
!   A(LDA,N) weights                   L, U    out: the range; prune if L > U
!   B(M)     capacities                INFO    out: 0; 2 if nothing is wanted; negative for an error
!
! General rows have a lower and an upper limit, BL(M) and BU(M), in place of B. Item J is taken up to
! MOST(J) times. A limit or a CUT is none at 2147483647 in size, or at 1D300.
!
! The range is that of mkb_range_once in mkb.h, and the fixings hold for the same solutions:
!
!   XFIX(N)  out: FIX, and each further value on which those solutions are proven to agree
!   NFIX     out: how many entries of XFIX are not -1
!
! A solution is the best within FIX, and INFO = 0 says that this is proven:
!
!   SECS     DOUBLE PRECISION: the most seconds to spend; negative for no limit
!   Z, X(N)  out: its value, and how often it takes each item. Without one, Z is none and X is 0
!   ZUB      out: no solution that reaches CUT is worth more
!   INFO     out: also 1 if SECS ran out, and X is the best found, even if short of CUT; 3 if they ran out before
!            any was found; 4 if Z would not fit an INTEGER

! Flags such as -fdefault-integer-8 and -fdefault-real-8 change the kinds of these arguments, so they
! are converted.
module mkb_one_call
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use mkb
  implicit none

  integer(int32), parameter :: stopped_without_solution = 3, value_too_large = 4

  ! One call's handle, and its outputs in the kind that the module mkb gives them.
  type :: request
    type(mkb_handle) :: handle
    logical :: has_cutoff = .false.
    integer(int32) :: l = 0, u = huge(0_int32), info = 0
  end type

contains

  ! Saturates, so that a number which is too large is refused and not cut.
  elemental integer(int32) function to_int32(number)
    integer, intent(in) :: number
    to_int32 = int(max(-int(huge(to_int32)), min(number, int(huge(to_int32)))), int32)
  end function

  pure integer function saturated(number)
    integer(int64), intent(in) :: number
    saturated = int(max(-int(huge(saturated), int64), min(number, int(huge(saturated), int64))))
  end function

  ! A limit of 2147483647 in size is none, whatever the size of an INTEGER.
  elemental integer(int64) function limit(number)
    integer, intent(in) :: number
    limit = number
    if (limit <= -huge(number) .or. limit == -huge(0_int32) .or. limit == huge(0_int32)) then
      limit = sign(huge(limit), limit)
    end if
  end function

  ! The row count for mkb_new. It is 0, since general rows are added one by one. But if M or LDA is invalid it
  ! is M, so that mkb_new reports the error.
  pure integer(int32) function rows_to_refuse(n, m, lda)
    integer, intent(in) :: n, m, lda
    rows_to_refuse = to_int32(merge(m, 0, m < 0 .or. (lda < m .and. n > 1)))
  end function

  recursive subroutine open_packing_i(job, n, m, c, a, lda, b, fix, cut)
    type(request), intent(out) :: job
    integer, intent(in) :: n, m, lda, c(*), a(lda, *), b(*), fix(*), cut
    call mkb_new(job%handle, to_int32(n), to_int32(m), c, a, to_int32(lda), b, job%info)
    call want_i(job, fix(:n), cut)
  end subroutine

  ! The rows past M may never have been set, and so are not converted.
  recursive subroutine open_packing_d(job, n, m, c, a, lda, b, fix, cut)
    type(request), intent(out) :: job
    integer, intent(in) :: n, m, lda, fix(*)
    double precision, intent(in) :: c(*), a(lda, *), b(*), cut
    call mkb_new(job%handle, to_int32(n), to_int32(m), real(c(:n), real64), real(a(:min(m, lda), :n), real64), &
        to_int32(min(m, lda)), real(b(:m), real64), job%info)
    call want_d(job, fix(:n), cut)
  end subroutine

  recursive subroutine open_general_i(job, n, m, c, a, lda, bl, bu, most, fix, cut)
    type(request), intent(out) :: job
    integer, intent(in) :: n, m, lda, c(*), a(lda, *), bl(*), bu(*), most(*), fix(*), cut
    integer :: i
    call mkb_new(job%handle, to_int32(n), rows_to_refuse(n, m, lda), c, a, to_int32(lda), bu, job%info)
    do i = 1, m
      if (job%info < 0) exit
      call mkb_add_row(job%handle, int(a(i, :n), int64), job%info, lower=limit(bl(i)), upper=limit(bu(i)))
    end do
    if (job%info >= 0) call mkb_set_quantities(job%handle, to_int32(most(:n)), job%info)
    call want_i(job, fix(:n), cut)
  end subroutine

  recursive subroutine open_general_d(job, n, m, c, a, lda, bl, bu, most, fix, cut)
    type(request), intent(out) :: job
    integer, intent(in) :: n, m, lda, most(*), fix(*)
    double precision, intent(in) :: c(*), a(lda, *), bl(*), bu(*), cut
    real(real64), parameter :: unread(1) = 0
    integer :: i
    call mkb_new(job%handle, to_int32(n), rows_to_refuse(n, m, lda), real(c(:n), real64), &
        reshape(unread, [1, 1]), to_int32(lda), unread, job%info)
    do i = 1, m
      if (job%info < 0) exit
      call mkb_add_row(job%handle, real(a(i, :n), real64), job%info, lower=real(bl(i), real64), &
          upper=real(bu(i), real64))
    end do
    if (job%info >= 0) call mkb_set_quantities(job%handle, to_int32(most(:n)), job%info)
    call want_d(job, fix(:n), cut)
  end subroutine

  recursive subroutine want_i(job, fix, cut)
    type(request), intent(inout) :: job
    integer, intent(in) :: fix(:), cut
    job%has_cutoff = limit(cut) > -huge(0_int64)
    if (job%info >= 0) call mkb_set_cutoff(job%handle, limit(cut), job%info)
    if (job%info >= 0) call mkb_restrict(job%handle, job%info, to_int32(fix))
  end subroutine

  recursive subroutine want_d(job, fix, cut)
    type(request), intent(inout) :: job
    integer, intent(in) :: fix(:)
    double precision, intent(in) :: cut
    job%has_cutoff = real(cut, real64) > -1e300_real64
    if (job%info >= 0) call mkb_set_cutoff(job%handle, real(cut, real64), job%info)
    if (job%info >= 0) call mkb_restrict(job%handle, job%info, to_int32(fix))
  end subroutine

  ! Does what mkb_range_once does.
  recursive subroutine narrow(job)
    type(request), intent(inout) :: job
    if (job%has_cutoff) then
      if (job%info >= 0) call mkb_set_wanted(job%handle, MKB_WANT_ABOVE_CUTOFF, job%info)
      if (job%info >= 0) call mkb_lp_phase(job%handle, job%l, job%u, job%info)
    else
      if (job%info >= 0) call mkb_bounds(job%handle, job%l, job%u, job%info)
    end if
  end subroutine

  recursive subroutine solve(job, secs)
    type(request), intent(inout) :: job
    double precision, intent(in) :: secs
    if (job%info >= 0) call mkb_set_time_limit(job%handle, real(secs, real64), job%info)
    if (job%info >= 0) call mkb_solve(job%handle, job%info)
  end subroutine

  pure logical function is_open(job)
    type(request), intent(in) :: job
    is_open = job%info == MKB_OK .or. job%info == MKB_STOPPED
  end function

  ! Takes in the status of mkb_solution.
  pure subroutine note_solution(job, status)
    type(request), intent(inout) :: job
    integer(int32), intent(in) :: status
    if (status < 0) job%info = merge(stopped_without_solution, status, status == MKB_ERR_STATE)
  end subroutine

  ! The subroutines that deliver also free the handle.

  recursive subroutine deliver_range(job, l, u, info)
    type(request), intent(inout) :: job
    integer, intent(out) :: l, u, info
    call mkb_free(job%handle)
    l = job%l
    u = job%u
    info = job%info
  end subroutine

  recursive subroutine deliver_fixings(job, fix, l, u, xfix, nfix, info)
    type(request), intent(inout) :: job
    integer, intent(in) :: fix(:)
    integer, intent(out) :: l, u, xfix(:), nfix, info
    integer(int32), allocatable :: implied(:)
    allocate (implied(size(fix)))
    call narrow(job)
    if (is_open(job)) call mkb_implied_fixings(job%handle, implied, job%info)
    if (is_open(job)) then
      xfix = implied
    else
      xfix = fix
    end if
    if (job%info == MKB_NO_SOLUTION) call mkb_range(job%handle, job%l, job%u, job%info)
    nfix = count(xfix /= MKB_UNFIXED)
    call deliver_range(job, l, u, info)
  end subroutine

  recursive subroutine deliver_solution_i(job, secs, z, x, zub, info)
    type(request), intent(inout) :: job
    double precision, intent(in) :: secs
    integer, intent(out) :: z, x(:), zub, info
    integer(int32), allocatable :: taken(:)
    integer(int64) :: value, bound
    integer(int32) :: status
    allocate (taken(size(x)), source=0_int32)
    call solve(job, secs)
    value = -huge(0_int32)
    bound = merge(value, -value, job%info == MKB_NO_SOLUTION)
    if (is_open(job)) then
      call mkb_upper_bound(job%handle, bound, status)
      call mkb_solution(job%handle, value, status, taken)
      call note_solution(job, status)
    end if
    if (abs(value) > huge(z)) job%info = value_too_large
    z = saturated(value)
    x = taken
    zub = saturated(bound)
    info = job%info
    call mkb_free(job%handle)
  end subroutine

  recursive subroutine deliver_solution_d(job, secs, z, x, zub, info)
    type(request), intent(inout) :: job
    double precision, intent(in) :: secs
    double precision, intent(out) :: z, zub
    integer, intent(out) :: x(:), info
    integer(int32), allocatable :: taken(:)
    real(real64) :: value, bound
    integer(int32) :: status
    allocate (taken(size(x)), source=0_int32)
    call solve(job, secs)
    z = -1d300
    zub = merge(z, -z, job%info == MKB_NO_SOLUTION)
    if (is_open(job)) then
      call mkb_upper_bound(job%handle, bound, status)
      if (status == MKB_OK) zub = min(zub, real(bound, kind(zub)))
      call mkb_solution(job%handle, value, status, taken)
      if (status == MKB_OK) z = value
      call note_solution(job, status)
    end if
    x = taken
    info = job%info
    call mkb_free(job%handle)
  end subroutine
end module

! --- The range

recursive subroutine mkblui(n, m, c, a, lda, b, fix, cut, l, u, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, c(*), a(lda, *), b(*), fix(*), cut
  integer, intent(out) :: l, u, info
  type(request) :: job
  call mkb_range_once(to_int32(n), to_int32(m), c, a, to_int32(lda), b, to_int32(fix(:n)), &
      merge(-huge(cut), cut, cut == -2147483647), job%l, job%u, job%info)
  call deliver_range(job, l, u, info)
end subroutine

recursive subroutine mkblud(n, m, c, a, lda, b, fix, cut, l, u, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, fix(*)
  double precision, intent(in) :: c(*), a(lda, *), b(*), cut
  integer, intent(out) :: l, u, info
  type(request) :: job
  ! The rows past M may never have been set, and so are not converted.
  call mkb_range_once(to_int32(n), to_int32(m), real(c(:n), real64), real(a(:min(m, lda), :n), real64), &
      to_int32(min(m, lda)), real(b(:m), real64), to_int32(fix(:n)), real(cut, real64), job%l, job%u, job%info)
  call deliver_range(job, l, u, info)
end subroutine

recursive subroutine mkbgri(n, m, c, a, lda, bl, bu, most, fix, cut, l, u, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, c(*), a(lda, *), bl(*), bu(*), most(*), fix(*), cut
  integer, intent(out) :: l, u, info
  type(request) :: job
  call open_general_i(job, n, m, c, a, lda, bl, bu, most, fix, cut)
  call narrow(job)
  call deliver_range(job, l, u, info)
end subroutine

recursive subroutine mkbgrd(n, m, c, a, lda, bl, bu, most, fix, cut, l, u, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, most(*), fix(*)
  double precision, intent(in) :: c(*), a(lda, *), bl(*), bu(*), cut
  integer, intent(out) :: l, u, info
  type(request) :: job
  call open_general_d(job, n, m, c, a, lda, bl, bu, most, fix, cut)
  call narrow(job)
  call deliver_range(job, l, u, info)
end subroutine

! --- The range and the fixings

recursive subroutine mkbfxi(n, m, c, a, lda, b, fix, cut, l, u, xfix, nfix, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, c(*), a(lda, *), b(*), fix(*), cut
  integer, intent(out) :: l, u, xfix(*), nfix, info
  type(request) :: job
  call open_packing_i(job, n, m, c, a, lda, b, fix, cut)
  call deliver_fixings(job, fix(:n), l, u, xfix(:n), nfix, info)
end subroutine

recursive subroutine mkbfxd(n, m, c, a, lda, b, fix, cut, l, u, xfix, nfix, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, fix(*)
  double precision, intent(in) :: c(*), a(lda, *), b(*), cut
  integer, intent(out) :: l, u, xfix(*), nfix, info
  type(request) :: job
  call open_packing_d(job, n, m, c, a, lda, b, fix, cut)
  call deliver_fixings(job, fix(:n), l, u, xfix(:n), nfix, info)
end subroutine

recursive subroutine mkbgfi(n, m, c, a, lda, bl, bu, most, fix, cut, l, u, xfix, nfix, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, c(*), a(lda, *), bl(*), bu(*), most(*), fix(*), cut
  integer, intent(out) :: l, u, xfix(*), nfix, info
  type(request) :: job
  call open_general_i(job, n, m, c, a, lda, bl, bu, most, fix, cut)
  call deliver_fixings(job, fix(:n), l, u, xfix(:n), nfix, info)
end subroutine

recursive subroutine mkbgfd(n, m, c, a, lda, bl, bu, most, fix, cut, l, u, xfix, nfix, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, most(*), fix(*)
  double precision, intent(in) :: c(*), a(lda, *), bl(*), bu(*), cut
  integer, intent(out) :: l, u, xfix(*), nfix, info
  type(request) :: job
  call open_general_d(job, n, m, c, a, lda, bl, bu, most, fix, cut)
  call deliver_fixings(job, fix(:n), l, u, xfix(:n), nfix, info)
end subroutine

! --- A solution

recursive subroutine mkbsoi(n, m, c, a, lda, b, fix, cut, secs, z, x, zub, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, c(*), a(lda, *), b(*), fix(*), cut
  double precision, intent(in) :: secs
  integer, intent(out) :: z, x(*), zub, info
  type(request) :: job
  call open_packing_i(job, n, m, c, a, lda, b, fix, cut)
  call deliver_solution_i(job, secs, z, x(:n), zub, info)
end subroutine

recursive subroutine mkbsod(n, m, c, a, lda, b, fix, cut, secs, z, x, zub, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, fix(*)
  double precision, intent(in) :: c(*), a(lda, *), b(*), cut, secs
  double precision, intent(out) :: z, zub
  integer, intent(out) :: x(*), info
  type(request) :: job
  call open_packing_d(job, n, m, c, a, lda, b, fix, cut)
  call deliver_solution_d(job, secs, z, x(:n), zub, info)
end subroutine

recursive subroutine mkbgsi(n, m, c, a, lda, bl, bu, most, fix, cut, secs, z, x, zub, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, c(*), a(lda, *), bl(*), bu(*), most(*), fix(*), cut
  double precision, intent(in) :: secs
  integer, intent(out) :: z, x(*), zub, info
  type(request) :: job
  call open_general_i(job, n, m, c, a, lda, bl, bu, most, fix, cut)
  call deliver_solution_i(job, secs, z, x(:n), zub, info)
end subroutine

recursive subroutine mkbgsd(n, m, c, a, lda, bl, bu, most, fix, cut, secs, z, x, zub, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, most(*), fix(*)
  double precision, intent(in) :: c(*), a(lda, *), bl(*), bu(*), cut, secs
  double precision, intent(out) :: z, zub
  integer, intent(out) :: x(*), info
  type(request) :: job
  call open_general_d(job, n, m, c, a, lda, bl, bu, most, fix, cut)
  call deliver_solution_d(job, secs, z, x(:n), zub, info)
end subroutine

! Why the last negative INFO came about.
subroutine mkbmsg(text)
  use mkb, only: mkb_last_error
  implicit none
  character(*), intent(out) :: text
  text = mkb_last_error()
end subroutine
