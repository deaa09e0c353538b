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

# Standard error is left out: Julia reports there when it precompiles.
results_of() {
    bash -e "$1" 2> errors || { cat errors; return 1; }
}

# run_page PAGE: runs the code of a page of the docs. There, <!-- file: NAME --> saves the next fenced block as
# NAME, <!-- run --> runs the next block in a shell, and <!-- prints --> says what that must have printed.
run_page() {
    local name
    name=$(basename "$1" .md)
    mkdir "$name"
    awk -v folder="$name" '
        /^<!-- file: .* -->$/ { next_file = $3 }
        /^<!-- run -->$/ { next_file = sprintf("step%02d.sh", ++steps) }
        /^<!-- prints -->$/ { next_file = sprintf("step%02d.printed", steps) }
        /^```/ { file = next_file; next_file = ""; next }
        file { print > (folder "/" file) }
    ' "$1"
    (
        cd "$name" || exit
        # For the pages that install from a checkout.
        ln -s "$checkout" mkb
        for step in step*.sh; do
            if [ -e "${step%.sh}.printed" ]; then
                expect "$(cat "${step%.sh}.printed")" results_of "$step"
            else
                quietly bash -e "$step"
            fi
        done
    )
}

# check_python REQUIREMENT: installs the package into a new environment, and runs its tests and its page there.
check_python() (
    unset LD_LIBRARY_PATH MKB_LIBRARY PYTHONPATH
    python3 -m venv --without-pip environment
    quietly python3 -m pip --python environment/bin/python install --no-compile "$1" pytest scipy pandas openpyxl
    export PATH=$PWD/environment/bin:$PATH
    cp -R "$checkout/bindings/python/tests" .
    cp "$checkout/tests/compatibility/python.txt" tests
    python -m pytest --quiet -W error tests
    run_page "$checkout/docs/python.md"
)
