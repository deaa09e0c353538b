# shellcheck shell=bash disable=SC2046,SC2086,SC2154
# The Julia package's own tests, against the installed library.

cp -R "$checkout/bindings/julia" MKB
cp "$checkout/tests/compatibility/julia_keywords.txt" MKB/test
quietly julia --startup-file=no --threads=2 --project=MKB MKB/test/runtests.jl
