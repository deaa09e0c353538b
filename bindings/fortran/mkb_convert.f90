! Strings, optional arguments and cutoffs, between Fortran's habits and C's. For the module mkb.
module mkb_convert
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: c_text, fortran_text, counted_from_one, c_cutoff, c_flag, given, length, real_length

  integer(c_int64_t), parameter :: least_integer = ibset(0_c_int64_t, 63)
  real(c_double), parameter :: minus_infinity = transfer(ishft(-1_c_int64_t, 52), 0.0_c_double)

  ! No cutoff is -huge(value) for integers, and -1d300 or less for reals.
  interface c_cutoff
    module procedure cutoff_i32, cutoff_i64, cutoff_f64
  end interface

contains

  pure function c_text(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1) :: c_text
    c_text = trim(text)//c_null_char
  end function

  function fortran_text(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable :: text
    character(kind=c_char), pointer :: characters(:)
    call c_f_pointer(pointer, characters, [huge(0)])
    text = ""
    do while (characters(len(text) + 1) /= c_null_char)
      text = text//characters(len(text) + 1)
    end do
  end function

  ! Adds one to each index in a message. Those about a file's contents count from 1 already.
  function counted_from_one(message) result(text)
    character(*), intent(in) :: message
    character(:), allocatable :: text
    text = message
    if (index(message, "cannot read ") == 1) return
    call add_one_after("item ", text)
    call add_one_after("row ", text)
    call add_one_after("instance ", text)
  end function

  subroutine add_one_after(word, text)
    character(*), intent(in) :: word
    character(:), allocatable, intent(inout) :: text
    character(24) :: digits
    integer(c_int64_t) :: number
    integer :: first, last, failed
    first = 1
    do while (index(text(first:), word) > 0)
      first = first + index(text(first:), word) - 1 + len(word)
      last = first + verify(text(first:)//" ", "-0123456789") - 2
      if (last < first) cycle
      read (text(first:last), *, iostat=failed) number
      if (failed /= 0) cycle
      write (digits, "(i0)") number + 1
      text = text(:first - 1)//trim(digits)//text(last + 1:)
    end do
  end subroutine

  pure integer(c_int64_t) function cutoff_i32(value)
    integer(c_int32_t), intent(in) :: value
    cutoff_i32 = merge(least_integer, int(value, c_int64_t), value <= -huge(value))
  end function

  pure integer(c_int64_t) function cutoff_i64(value)
    integer(c_int64_t), intent(in) :: value
    cutoff_i64 = merge(least_integer, value, value <= -huge(value))
  end function

  pure real(c_double) function cutoff_f64(value)
    real(c_double), intent(in) :: value
    cutoff_f64 = merge(minus_infinity, value, value <= -1e300_c_double)
  end function

  pure integer function c_flag(flag)
    logical, intent(in), optional :: flag
    c_flag = 0
    if (present(flag)) c_flag = merge(1, 0, flag)
  end function

  pure integer function given(value, default)
    integer, intent(in), optional :: value
    integer, intent(in) :: default
    given = default
    if (present(value)) given = value
  end function

  pure integer function length(array)
    integer, intent(in), optional :: array(:)
    length = 0
    if (present(array)) length = size(array)
  end function

  pure integer function real_length(array)
    real(c_double), intent(in), optional :: array(:)
    real_length = 0
    if (present(array)) real_length = size(array)
  end function
end module
