# shellcheck shell=bash disable=SC2086,SC2154
# Linux on 64-bit Arm, under QEMU and on the NEON kernel: the unit tests of the kernel and the dense engines,
# random calls checked by brute force, and the C programs on the floating-point mode and on every kind of call.
#
# Emulation is slow. MKB_UNIT_TESTS chooses other unit tests, and all if it is empty; MKB_SEEDS, other calls.

"$checkout/.ci/debian" qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
target=aarch64-unknown-linux-gnu
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER=qemu-aarch64 QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
# The default processor authenticates pointers, which is slow to emulate.
export QEMU_CPU=neoverse-n1 MKB_KERNEL=neon
export CARGO_PROFILE_DEV_OPT_LEVEL=1 CARGO_PROFILE_DEV_CODEGEN_UNITS=1

arm_test() {
    cargo_in_checkout test --target $target --no-default-features "$@"
}

# A test cannot start its own executable, which only QEMU can run. So each runs here as its child would.
MKB_TEST_CHILD=1 arm_test --lib -- ${MKB_UNIT_TESTS-base:: ffi:: search::dense::}
MKB_SEEDS=${MKB_SEEDS:-0..300} arm_test --test sequences -- random_calls regressions::

libraries=$CARGO_TARGET_DIR/$target/debug/deps
for program in float_mode every_call; do
    aarch64-linux-gnu-gcc -std=c99 $strict -O1 -I "$checkout/include" "$checkout/tests/c_api/programs/$program.c" \
        "$libraries/libmkb.so" -pthread -lm -o $program
    expect "" qemu-aarch64 ./$program
    echo "ok: $program.c"
done
