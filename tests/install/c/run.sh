# shellcheck shell=bash disable=SC2046,SC2086,SC2154
# C99 from two source files that both include the header.

printed="2 to 2 items
MKB_ERR_DATA: the weight of item 1 in row 0 is negative: -1"

pkg_config_both program cc -std=c99 $strict main.c refusal.c
expect_both "$printed" program
cmake_build
expect_both "$printed" build/program

cc -static main.c refusal.c -o all-static $(pkg-config --static --cflags --libs mkb)
expect "$printed" ./all-static
