# shellcheck shell=bash
# Steps that the run.sh scripts share. See .ci/install.

fail() {
    echo "$*" >&2
    exit 1
}

# expect TEXT COMMAND...: the command succeeds and prints just that.
expect() {
    local printed
    printed=$("${@:2}" 2>&1) || fail "${*:2} failed: $printed"
    [ "$printed" = "$1" ] || fail "${*:2} printed: $printed"$'\n'"instead of: $1"
}

# quietly COMMAND...: shows the output only if the command fails.
quietly() {
    local printed
    printed=$("$@" 2>&1) || fail "$* failed: $printed"
}

# pkg_config_both NAME COMPILER ARGUMENTS...: links NAME-shared and NAME-static, as pkg-config says.
pkg_config_both() {
    local flags
    read -ra flags < <(pkg-config --cflags --libs mkb)
    "${@:2}" -o "$1-shared" "${flags[@]}"
    read -ra flags < <(pkg-config --cflags --libs mkb-static)
    "${@:2}" -o "$1-static" "${flags[@]}"
}

# cmake_build: builds this folder's CMakeLists.txt into build/.
cmake_build() {
    quietly cmake -S . -B build
    quietly cmake --build build --parallel 2
}

# expect_both TEXT NAME: NAME-shared needs the library and NAME-static does not, and both print just that.
expect_both() {
    [[ $(readelf --dynamic "$2-shared") == *"[libmkb.so.0]"* ]] || fail "$2-shared does not load libmkb.so.0"
    [[ $(readelf --dynamic "$2-static") != *libmkb* ]] || fail "$2-static loads libmkb"
    expect "$1" "./$2-shared"
    expect "$1" "./$2-static"
}
