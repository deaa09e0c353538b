! External subroutines that Fortran 77 can call, with no module and no handle. See mkb_range_once in mkb.h.
!
!   N, M     items and rows            FIX(N)  the value of an item, or -1 if it is free
!   C(N)     profits                   CUT     the least value that is wanted
!   A(LDA,N) weights                   L, U    out: the range; prune if L > U
!   B(M)     capacities                INFO    out: 0; 2 if nothing is wanted; negative for an error
!
! General rows have a lower and an upper limit, BL(M) and BU(M), in place of B. Item J is taken up to
! MOST(J) times.

! Flags such as -fdefault-integer-8 and -fdefault-real-8 change the kinds of these arguments, so they
! are converted.
module mkb_one_call
  use, intrinsic :: iso_fortran_env, only: int32, int64, real64
  use mkb
  implicit none

  ! The outputs, in the kind that the module mkb gives them.
  type :: answer
    integer(int32) :: l = 0, u = huge(0_int32), info = 0
  end type

contains

  ! Saturates, so that a number which is too large is refused and not cut.
  elemental integer(int32) function to_int32(number)
    integer, intent(in) :: number
    to_int32 = int(max(-int(huge(to_int32)), min(number, int(huge(to_int32)))), int32)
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

  ! Ends as mkb_range_once does, on a handle that has its rows and its cutoff, and frees it.
  recursive subroutine finish(handle, most, fix, has_cutoff, out)
    type(mkb_handle), intent(inout) :: handle
    integer, intent(in) :: most(:), fix(:)
    logical, intent(in) :: has_cutoff
    type(answer), intent(inout) :: out
    if (out%info >= 0) call mkb_set_quantities(handle, to_int32(most), out%info)
    if (out%info >= 0) call mkb_restrict(handle, out%info, to_int32(fix))
    if (has_cutoff) then
      if (out%info >= 0) call mkb_set_wanted(handle, MKB_WANT_ABOVE_CUTOFF, out%info)
      if (out%info >= 0) call mkb_lp_phase(handle, out%l, out%u, out%info)
    else
      if (out%info >= 0) call mkb_bounds(handle, out%l, out%u, out%info)
    end if
    call mkb_free(handle)
  end subroutine

  pure subroutine deliver(out, l, u, info)
    type(answer), intent(in) :: out
    integer, intent(out) :: l, u, info
    l = out%l
    u = out%u
    info = out%info
  end subroutine
end module

! INTEGER data. A CUT of -2147483647 is none.
recursive subroutine mkblui(n, m, c, a, lda, b, fix, cut, l, u, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, c(*), a(lda, *), b(*), fix(*), cut
  integer, intent(out) :: l, u, info
  type(answer) :: out
  call mkb_range_once(to_int32(n), to_int32(m), c, a, to_int32(lda), b, to_int32(fix(:n)), &
      merge(-huge(cut), cut, cut == -2147483647), out%l, out%u, out%info)
  call deliver(out, l, u, info)
end subroutine

! DOUBLE PRECISION data. A CUT of -1D300 is none.
recursive subroutine mkblud(n, m, c, a, lda, b, fix, cut, l, u, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, fix(*)
  double precision, intent(in) :: c(*), a(lda, *), b(*), cut
  integer, intent(out) :: l, u, info
  type(answer) :: out
  ! The rows past M may never have been set, and so are not converted.
  call mkb_range_once(to_int32(n), to_int32(m), real(c(:n), real64), real(a(:min(m, lda), :n), real64), &
      to_int32(min(m, lda)), real(b(:m), real64), to_int32(fix(:n)), real(cut, real64), out%l, out%u, out%info)
  call deliver(out, l, u, info)
end subroutine

! General rows in INTEGER data. A BL or CUT of -2147483647 is none, and so is a BU of 2147483647.
recursive subroutine mkbgri(n, m, c, a, lda, bl, bu, most, fix, cut, l, u, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, c(*), a(lda, *), bl(*), bu(*), most(*), fix(*), cut
  integer, intent(out) :: l, u, info
  type(mkb_handle) :: handle
  type(answer) :: out
  integer :: i
  call mkb_new(handle, to_int32(n), rows_to_refuse(n, m, lda), c, a, to_int32(lda), bu, out%info)
  do i = 1, m
    if (out%info < 0) exit
    call mkb_add_row(handle, int(a(i, :n), int64), out%info, lower=limit(bl(i)), upper=limit(bu(i)))
  end do
  if (out%info >= 0) call mkb_set_cutoff(handle, limit(cut), out%info)
  call finish(handle, most(:n), fix(:n), limit(cut) > -huge(0_int64), out)
  call deliver(out, l, u, info)
end subroutine

! General rows in DOUBLE PRECISION data. A BL or CUT of -1D300 is none, and so is a BU of 1D300.
recursive subroutine mkbgrd(n, m, c, a, lda, bl, bu, most, fix, cut, l, u, info)
  use mkb_one_call
  implicit none
  integer, intent(in) :: n, m, lda, most(*), fix(*)
  double precision, intent(in) :: c(*), a(lda, *), bl(*), bu(*), cut
  integer, intent(out) :: l, u, info
  real(real64), parameter :: unread(1) = 0
  type(mkb_handle) :: handle
  type(answer) :: out
  integer :: i
  call mkb_new(handle, to_int32(n), rows_to_refuse(n, m, lda), real(c(:n), real64), reshape(unread, [1, 1]), &
      to_int32(lda), unread, out%info)
  do i = 1, m
    if (out%info < 0) exit
    call mkb_add_row(handle, real(a(i, :n), real64), out%info, lower=real(bl(i), real64), &
        upper=real(bu(i), real64))
  end do
  if (out%info >= 0) call mkb_set_cutoff(handle, real(cut, real64), out%info)
  call finish(handle, most(:n), fix(:n), real(cut, real64) > -1e300_real64, out)
  call deliver(out, l, u, info)
end subroutine

! Why the last negative INFO came about.
subroutine mkbmsg(text)
  use mkb, only: mkb_last_error
  implicit none
  character(*), intent(out) :: text
  text = mkb_last_error()
end subroutine
