# shellcheck shell=bash disable=SC2046,SC2154
# The root's CMakeLists.txt: by add_subdirectory, by FetchContent, and on its own. Nothing installed is in sight.

unset PKG_CONFIG_PATH CMAKE_PREFIX_PATH LD_LIBRARY_PATH
# Cargo finds there what `make` has built.
cargo_folder=-DMKB_CARGO_TARGET_DIR=$(cd "$checkout" && realpath "${CARGO_TARGET_DIR:-target}")
printed="every optimum has 3 to 4 items"
first_line() { "$@" | sed -n 1p; }

for fetch in OFF ON; do
    quietly cmake -S . -B $fetch -DCHECKOUT="$checkout" -DFETCH=$fetch "$cargo_folder"
    quietly cmake --build $fetch --parallel 2
    expect "$printed" first_line $fetch/first-shared
    expect_both "$($fetch/first-shared)" $fetch/first
done
quietly cmake --build OFF --target legacy
expect " INFO = -2: the capacity of row 2 is negative: -1" OFF/legacy

quietly cmake -S "$checkout" -B alone -DCMAKE_INSTALL_PREFIX="$PWD/prefix" -DCMAKE_INSTALL_LIBDIR=lib "$cargo_folder"
quietly cmake --build alone
quietly cmake --install alone
export PKG_CONFIG_PATH=$PWD/prefix/lib/pkgconfig CMAKE_PREFIX_PATH=$PWD/prefix LD_LIBRARY_PATH=$PWD/prefix/lib
cp -R "$checkout/tests/install/c" installed
cd installed || exit
# shellcheck source=/dev/null
. ./run.sh
