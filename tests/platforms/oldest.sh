# shellcheck shell=bash disable=SC2154
# The oldest Rust builds the library and the command for this machine, and the command runs.

[[ $(rustc --version) == "rustc $oldest."* ]] || fail "this is $(rustc --version)"
cargo_in_checkout build --quiet
printed=$("$CARGO_TARGET_DIR/debug/mkb" bounds "$checkout/examples/projects.csv")
[[ $printed == *"exactly 13 items"*"value is 1996"* ]] || fail "mkb printed: $printed"
