! Strings, optional arguments and limits, between Fortran's habits and C's. For the module mkb.
module mkb_convert
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: c_text, fortran_text, text_length, count_from_zero, c_flag, or_default
  public :: minus_infinity, infinity
  public :: length, real_length, lower_i32, lower_i64, lower_f64, upper_i32, upper_i64, upper_f64

  integer(c_int64_t), parameter :: least_integer = ibset(0_c_int64_t, 63)
  real(c_double), parameter :: minus_infinity = transfer(ishft(-1_c_int64_t, 52), 0.0_c_double)
  real(c_double), parameter :: infinity = transfer(ishft(2047_c_int64_t, 52), 0.0_c_double)

  ! From the C library, since c_f_pointer may not be used where the length of a result is worked out.
  interface
    pure integer(c_size_t) function text_length(pointer) bind(c, name="strlen")
      import
      type(c_ptr), value :: pointer
    end function

    pure subroutine copy_characters(to, from, count) bind(c, name="memmove")
      import
      type(c_ptr), value :: from
      character(kind=c_char), intent(out) :: to(*)
      integer(c_size_t), value :: count
    end subroutine
  end interface

contains

  pure function c_text(text)
    character(*), intent(in) :: text
    character(len_trim(text) + 1) :: c_text
    c_text = trim(text)//c_null_char
  end function

  ! The procedures on strings are recursive, which keeps their variables on the stack under any flags.

  pure recursive function fortran_text(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(text_length(pointer)) :: text
    call copy_characters(text, pointer, len(text, c_size_t))
  end function

  ! The items of a row, for C. Without items, from_zero stays unallocated, so that C gets NULL. A weight that
  ! lacks an item gets one that does not exist, so that C refuses the row.
  pure recursive subroutine count_from_zero(items, entries, from_zero)
    integer(c_int32_t), intent(in), optional :: items(:)
    integer(c_int32_t), intent(in) :: entries
    integer(c_int32_t), allocatable, intent(out) :: from_zero(:)
    integer(c_int32_t) :: named
    if (.not. present(items)) return
    named = min(entries, size(items, kind=c_int32_t))
    allocate (from_zero(entries), source=-1_c_int32_t)
    from_zero(:named) = items(:named) - 1_c_int32_t
  end subroutine

  ! No limit is -huge(value) or huge(value) for integers, and 1d300 or more in size for reals. A cutoff is a
  ! lower limit.

  pure integer(c_int64_t) function lower_i32(value)
    integer(c_int32_t), intent(in), optional :: value
    lower_i32 = least_integer
    if (present(value)) lower_i32 = merge(least_integer, int(value, c_int64_t), value <= -huge(value))
  end function

  pure integer(c_int64_t) function lower_i64(value)
    integer(c_int64_t), intent(in), optional :: value
    lower_i64 = least_integer
    if (present(value)) lower_i64 = merge(least_integer, value, value <= -huge(value))
  end function

  pure real(c_double) function lower_f64(value)
    real(c_double), intent(in), optional :: value
    lower_f64 = minus_infinity
    if (present(value)) lower_f64 = merge(minus_infinity, value, value <= -1e300_c_double)
  end function

  pure integer(c_int64_t) function upper_i32(value)
    integer(c_int32_t), intent(in), optional :: value
    upper_i32 = huge(least_integer)
    if (present(value)) upper_i32 = merge(huge(least_integer), int(value, c_int64_t), value >= huge(value))
  end function

  pure integer(c_int64_t) function upper_i64(value)
    integer(c_int64_t), intent(in), optional :: value
    upper_i64 = huge(least_integer)
    if (present(value)) upper_i64 = value
  end function

  pure real(c_double) function upper_f64(value)
    real(c_double), intent(in), optional :: value
    upper_f64 = infinity
    if (present(value)) upper_f64 = merge(infinity, value, value >= 1e300_c_double)
  end function

  pure integer(c_int32_t) function c_flag(flag)
    logical, intent(in), optional :: flag
    c_flag = 0
    if (present(flag)) c_flag = merge(1_c_int32_t, 0_c_int32_t, flag)
  end function

  pure integer(c_int32_t) function or_default(value, default)
    integer(c_int32_t), intent(in), optional :: value
    integer(c_int32_t), intent(in) :: default
    or_default = default
    if (present(value)) or_default = value
  end function

  pure integer(c_int32_t) function length(array)
    integer(c_int32_t), intent(in), optional :: array(:)
    length = 0
    if (present(array)) length = size(array, kind=c_int32_t)
  end function

  pure integer(c_int32_t) function real_length(array)
    real(c_double), intent(in), optional :: array(:)
    real_length = 0
    if (present(array)) real_length = size(array, kind=c_int32_t)
  end function
end module
