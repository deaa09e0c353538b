# shellcheck shell=bash disable=SC2046,SC2086,SC2154
# Every method of mkb.hpp, and the C++ example.

printed="MKB_ERR_DATA: the weight of item 1 in row 0 is negative: -1"
flags="-std=c++17 $strict -Wconversion -Wshadow"

c++ $flags -c binding.cpp $(pkg-config --cflags mkb)
pkg_config_both binding c++ binding.o
expect_both "$printed" binding
quietly valgrind --error-exitcode=9 --leak-check=full ./binding-shared

cp "$checkout/c_examples/first.cpp" .
cmake_build
expect_both "every optimum has 3 to 4 items
the optimum is 285
without item 0 it is 282
MKB_ERR_DATA: the incumbent uses 201 of row 0, whose capacity is 100" build/first
