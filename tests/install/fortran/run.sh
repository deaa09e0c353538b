# shellcheck shell=bash disable=SC2046,SC2086,SC2154
# Every subroutine of the module, and the Fortran 77 ones from fixed form. Floating-point traps are on.

flags="$strict -Wno-compare-reals -fcheck=all,no-array-temps -ffpe-trap=invalid,zero,overflow"
from_module="MKB_ERR_DATA: the weight of item 3 in row 1 is negative: -1"
from_f77=" INFO = -2: the capacity of row 2 is negative: -1"
from_brute="the weight of item 2 in row 1 is negative: -1"

gfortran -std=f2018 $strict -fcheck=all,no-array-temps -c $(pkg-config --variable=fortran_sources mkb)
pkg_config_both binding gfortran -std=f2018 $flags binding.f90 mkb*.o
expect_both "$from_module" binding
pkg_config_both legacy gfortran -std=legacy $flags legacy.f mkb*.o
expect_both "$from_f77" legacy
gfortran -std=legacy $flags brute.f mkb*.o -o brute $(pkg-config --libs mkb)
expect "$from_brute" ./brute

# The flags of old builds apply to the binding too, since it is compiled with the program.
sources=$(pkg-config --variable=fortran_sources mkb)
old="-w -fno-automatic -fno-realloc-lhs -fdefault-real-8"
gfortran $old -c $sources
gfortran $old legacy.f mkb*.o -o old $(pkg-config --libs mkb)
expect "$from_f77" ./old
gfortran $old brute.f mkb*.o -o old $(pkg-config --libs mkb)
expect "$from_brute" ./old
gfortran binding.f90 mkb*.o -o old $(pkg-config --libs mkb)
expect "$from_module" ./old
gfortran -fopenmp threads.f90 mkb*.o -o threads $(pkg-config --libs mkb)
expect "0 wrong" ./threads
gfortran -w -fdefault-integer-8 -c $sources
gfortran -w -fdefault-integer-8 legacy.f mkb*.o -o wide $(pkg-config --libs mkb)
expect "$from_f77" ./wide
gfortran -w -fdefault-integer-8 brute.f mkb*.o -o wide $(pkg-config --libs mkb)
expect "$from_brute" ./wide
gfortran -w -fdefault-integer-8 wide.f90 mkb*.o -o wide $(pkg-config --libs mkb)
expect "0 wrong" ./wide

rm ./*.mod
cmake_build
expect_both "$from_module" build/binding
expect_both "$from_f77" build/legacy
