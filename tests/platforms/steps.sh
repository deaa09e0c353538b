# shellcheck shell=bash disable=SC2154
# Steps that the scripts in this folder share. See .ci/cross.

cargo_in_checkout() {
    (cd "$checkout" && cargo "$1" --locked "${@:2}")
}

# For a target whose standard library does not come with this Rust.
build_std_from_source() {
    export RUSTC_BOOTSTRAP=1 CARGO_UNSTABLE_BUILD_STD=std,panic_unwind
}

# cmake_across RUST_TARGET FLAG...: installs the library into prefix/, and builds the installed library's test
# from C against it, into build/.
cmake_across() {
    quietly cmake -S "$checkout" -B library -DCMAKE_INSTALL_PREFIX="$PWD/prefix" -DMKB_RUST_TARGET="$1" \
        -DMKB_CARGO="$rust/bin/cargo" -DMKB_CARGO_TARGET_DIR="$CARGO_TARGET_DIR" "${@:2}"
    quietly cmake --build library
    quietly cmake --install library
    quietly cmake -S "$checkout/tests/install/c" -B build -Dmkb_DIR="$PWD/prefix/lib/cmake/mkb" "${@:2}"
    quietly cmake --build build
}

# bindings_look_for JULIA_NAME PYTHON_NAME
bindings_look_for() {
    grep -qF "\"$1\"" "$checkout/bindings/julia/src/library.jl" || fail "Julia does not look for $1"
    for file in hatch_build.py src/mkb/_library.py; do
        grep -qF "\"$2\"" "$checkout/bindings/python/$file" || fail "$file does not look for $2"
    done
}
