# shellcheck shell=bash disable=SC2154
# The Python package from a wheel, and its source archive.

quietly python3 -m pip wheel --no-deps "$checkout/bindings/python"
check_python mkb-*-py3-none-linux_*.whl

# Cargo finds in the archive every file that the manifest names.
quietly python3 -m pip --python environment/bin/python install --no-compile hatchling
here=$PWD
(cd "$checkout/bindings/python" && quietly "$here/environment/bin/hatchling" build --target sdist --directory "$here")
tar -xzf mkb-*.tar.gz
quietly cargo tree --locked --no-default-features --features packed --manifest-path mkb-*/crate/Cargo.toml
diff -r "$checkout/src" mkb-*/crate/src
