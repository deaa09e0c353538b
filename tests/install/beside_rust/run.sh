# shellcheck shell=bash disable=SC2046,SC2086,SC2154
# The static library beside a static library of other Rust code, in either order.

# With LTO a library has Rust's runtime in the same object as its functions, which is when two clash.
quietly rustc --edition 2024 --crate-type staticlib -O -C lto other.rs
mkb=$(pkg-config --cflags --libs mkb-static)
cc $strict main.c -o mkb-first $mkb libother.a
cc $strict main.c -o mkb-last libother.a $mkb
for program in mkb-first mkb-last; do
    expect "2 to 2 items
the other library's hook ran
it caught 1 panic" ./$program
done
