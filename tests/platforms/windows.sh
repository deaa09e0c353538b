# shellcheck shell=bash disable=SC2046,SC2086,SC2154
# Windows on x86-64 with MinGW, under Wine: the command, and C programs against what CMake builds and installs.

"$checkout/.ci/debian" cmake pkg-config gcc-mingw-w64-x86-64-win32 wine wine64
target=x86_64-pc-windows-gnu
compiler=x86_64-w64-mingw32-gcc
build_std_from_source

# Cargo builds the standard library without the two objects that start and end each program.
objects=$rust/lib/rustlib/$target/lib
mkdir -p "$objects"
for name in rsbegin rsend; do
    [ -e "$objects/$name.o" ] || quietly rustc --target $target --emit obj -o "$objects/$name.o" \
        "$rust/lib/rustlib/src/rust/library/rtstartup/$name.rs"
done

cmake_across $target -DCMAKE_SYSTEM_NAME=Windows -DCMAKE_C_COMPILER=$compiler
test -e prefix/bin/mkb.dll
bindings_look_for mkb.dll mkb.dll
cargo_in_checkout build --quiet --profile dist --target $target --bin mkb
PKG_CONFIG_PATH=$PWD/prefix/lib/pkgconfig pkg_config_both float_mode $compiler -std=c99 $strict -O1 \
    "$checkout/tests/c_api/programs/float_mode.c"

mkdir missing
$compiler $strict -shared "$checkout/tests/platforms/process_prng.c" -o missing/bcryptprimitives.dll
export WINEPREFIX=$tools/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=" WINEPATH=$PWD/missing
trap 'wineserver --kill' EXIT
wineserver --persistent 2> /dev/null || true
wine wineboot > /dev/null 2>&1
in_wine() { wine "$@" 2> errors | tr -d '\r' || { cat errors; return 1; }; }

command=$CARGO_TARGET_DIR/$target/dist/mkb.exe
cp "$checkout/examples/projects.csv" "prøjects.csv"
printed=$(in_wine "$command" bounds "prøjects.csv")
[[ $printed == *"exactly 13 items"*"value is 1996"* ]] || fail "mkb bounds printed: $printed"
printed=$(in_wine "$command" solve --threads 2 --json --proof proof - < "$checkout/examples/projects.csv")
[[ $printed =~ \"value\":\ ?1996 && -e proof/CLAIMS.txt ]] || fail "mkb solve printed: $printed"

printed="2 to 2 items
MKB_ERR_DATA: the weight of item 1 in row 0 is negative: -1"
expect "$printed" in_wine build/program-static.exe
expect "" in_wine float_mode-static.exe
if in_wine build/program-shared.exe > /dev/null; then
    fail "program-shared.exe ran without mkb.dll"
fi
WINEPATH+=";$PWD/prefix/bin"
expect "$printed" in_wine build/program-shared.exe
expect "" in_wine float_mode-shared.exe
