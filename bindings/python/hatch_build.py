"""Builds the C library into the wheel, and copies its sources into the source archive."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

HERE = Path(__file__).resolve().parent
CRATE = HERE / "crate" if (HERE / "crate").is_dir() else HERE.parents[1]
# Cargo refuses a manifest whose benchmarks are missing.
CRATE_FILES = ["Cargo.toml", "Cargo.lock", "LICENSE", "build.rs", "src", "benches"]

OLDEST_MACOS = "11.0"


def build_library() -> Path:
    """Runs the Makefile's command, so that one build serves both."""
    cargo = shutil.which(os.environ.get("CARGO", "cargo"))
    if cargo is None:
        raise RuntimeError("building mkb from source needs Rust, and cargo is not on the PATH")
    target = CRATE / os.environ.get("CARGO_TARGET_DIR", "target")
    command = [cargo, "rustc", "--locked", "--profile", "dist", "--target-dir", str(target), "--lib"]
    command += ["--no-default-features", "--features", "packed", "--crate-type", "cdylib,staticlib"]
    if sys.platform == "linux":
        command += ["--", "-C", "link-arg=-Wl,-soname,libmkb.so.0"]
    subprocess.run(
        command, cwd=CRATE, check=True, env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": OLDEST_MACOS}
    )
    name = {"win32": "mkb.dll", "darwin": "libmkb.dylib"}.get(sys.platform, "libmkb.so")
    return target / os.environ.get("CARGO_BUILD_TARGET", "") / "dist" / name


def platform_tag() -> str:
    # Python may be built for both of Apple's processors, and the library is for one.
    if sys.platform == "darwin":
        return f"macosx_{OLDEST_MACOS.replace('.', '_')}_{os.uname().machine}"
    return re.sub(r"[-.]", "_", sysconfig.get_platform())


class Version(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        manifest = (CRATE / "Cargo.toml").read_text(encoding="utf-8")
        metadata["version"] = re.findall(r'^version = "(.*)"$', manifest, re.MULTILINE)[0]


class Library(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        included = build_data["force_include"]
        if self.target_name == "sdist":
            included.update({str(CRATE / name): f"crate/{name}" for name in CRATE_FILES})
            return
        library = build_library()
        if version == "editable":
            shutil.copy(library, HERE / "src" / "mkb")
            return
        included.update({str(path): f"mkb/{path.name}" for path in (library, CRATE / "LICENSE")})
        # ctypes needs nothing of Python's own ABI.
        build_data.update(pure_python=False, tag=f"py3-none-{platform_tag()}")
