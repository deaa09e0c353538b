! Under -fdefault-integer-8 the module still takes integers of 32 bits, in the calls on files too.
program wide
  use, intrinsic :: iso_fortran_env, only: int32
  use mkb
  implicit none
  type(mkb_handle) :: handle
  integer(int32), parameter :: one = 1
  integer(int32) :: info(5)
  call mkb_new(handle, one, one, [one], reshape([one], [1, 1]), one, [one], info(1))
  call mkb_solve(handle, info(2))
  call mkb_write_proof(handle, "wide-proof", info(3))
  call mkb_save_search(handle, "wide-search", info(4))
  call mkb_resume_search(handle, "wide-search", info(5))
  call mkb_free(handle)
  print "(i0, ' wrong')", count(info /= MKB_OK)
end program
