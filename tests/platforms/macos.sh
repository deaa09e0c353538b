# shellcheck shell=bash disable=SC2154
# macOS on Arm, with Zig as the C compiler and the linker. CMake builds and installs the libraries, C programs
# link against both, and the command passes `cargo check`. Nothing can run.

"$checkout/.ci/debian" cmake python3-venv
if [ ! -x "$tools/zig/bin/cargo-zigbuild" ]; then
    python3 -m venv "$tools/zig"
    "$tools/zig/bin/pip" install --quiet cargo-zigbuild
fi
export PATH=$tools/zig/bin:$PATH
target=aarch64-apple-darwin
build_std_from_source

# Its path is among rustc's flags, so a new one would have cargo build again.
compiler=$tools/zig/bin/macos-cc
printf '#!/bin/sh\nexec cargo-zigbuild zig cc -- -target aarch64-macos-none "$@"\n' > "$compiler"
chmod +x "$compiler"

# CMake sets this only if its host is a macOS that knows the flag.
echo 'set(CMAKE_SHARED_LIBRARY_RUNTIME_C_FLAG -Wl,-rpath,)' > rpath.cmake
cmake_across $target -DCMAKE_SYSTEM_NAME=Darwin -DCMAKE_SYSTEM_VERSION=20.1.0 -DCMAKE_C_COMPILER="$compiler" \
    -DCMAKE_PROJECT_INCLUDE="$PWD/rpath.cmake"
bindings_look_for libmkb.0.dylib libmkb.dylib
expect libmkb.0.dylib readlink prefix/lib/libmkb.dylib

objdump=$(echo "$rust"/lib/rustlib/*/bin/llvm-objdump)
loads() { "$objdump" --macho --dylibs-used "$1" | tail -n +2; }
[[ $(loads build/program-shared) == *"@rpath/libmkb.0.dylib"* ]] || fail "program-shared loads $(loads build/program-shared)"
[[ $(loads build/program-static) != *libmkb* ]] || fail "program-static loads libmkb"

cargo_in_checkout check --quiet --profile dist --target $target
