! External subroutines that Fortran 77 can call, with no module and no handle. See mkb_range_once in mkb.h.
!
!   N, M     items and rows            FIX(N)  0, 1, or -1 for a free item
!   C(N)     profits                   CUT     the least value that is wanted
!   A(LDA,N) weights                   L, U    out: the range; prune if L > U
!   B(M)     capacities                INFO    out: 0; 2 if nothing is wanted; negative for an error

! INTEGER data. A CUT of -2147483647 is none.
subroutine mkblui(n, m, c, a, lda, b, fix, cut, l, u, info)
  use mkb, only: mkb_range_once
  implicit none
  integer, intent(in) :: n, m, lda, c(*), a(lda, *), b(*), fix(*), cut
  integer, intent(out) :: l, u, info
  call mkb_range_once(n, m, c, a, lda, b, fix, cut, l, u, info)
end subroutine

! DOUBLE PRECISION data. A CUT of -1D300 is none.
subroutine mkblud(n, m, c, a, lda, b, fix, cut, l, u, info)
  use mkb, only: mkb_range_once
  implicit none
  integer, intent(in) :: n, m, lda, fix(*)
  double precision, intent(in) :: c(*), a(lda, *), b(*), cut
  integer, intent(out) :: l, u, info
  call mkb_range_once(n, m, c, a, lda, b, fix, cut, l, u, info)
end subroutine

! Why the last negative INFO came about.
subroutine mkbmsg(text)
  use mkb, only: mkb_last_error
  implicit none
  character(*), intent(out) :: text
  text = mkb_last_error()
end subroutine
