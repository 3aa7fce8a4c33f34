"""Maturin's build backend, after what GMP needs: its build tools, and a copy of its licence."""

import json
import os
import shutil
import subprocess
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import maturin

LICENCES = Path("crates/python/licences")

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def _prepare() -> None:
    if not shutil.which("cargo"):
        raise SystemExit("error: building implicitize needs Rust 1.95; install it with rustup, or install a wheel")
    subprocess.run(["cargo", "run", "--quiet", "--manifest-path", "xtask/Cargo.toml", "--", "tools"], check=True)
    metadata = json.loads(subprocess.check_output(["cargo", "metadata", "--format-version", "1"]))
    gmp = next(Path(each["manifest_path"]).parent for each in metadata["packages"] if each["name"] == "gmp-mpfr-sys")
    LICENCES.mkdir(exist_ok=True)
    for name in ("LICENSE-LGPL.md", "LICENSE-GPL.md"):
        shutil.copyfile(gmp / name, LICENCES / name)


def _prepared(hook: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(hook)
    def run(*arguments: Any, **keywords: Any) -> Any:
        _prepare()
        return hook(*arguments, **keywords)

    return run


build_wheel = _prepared(maturin.build_wheel)
build_sdist = _prepared(maturin.build_sdist)
build_editable = _prepared(maturin.build_editable)
prepare_metadata_for_build_wheel = _prepared(maturin.prepare_metadata_for_build_wheel)
prepare_metadata_for_build_editable = prepare_metadata_for_build_wheel
