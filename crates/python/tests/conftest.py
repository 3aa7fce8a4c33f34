"""`cargo xtask test` names a fresh native module, which is put into a copy of the package. Otherwise the installed one is tested."""

import atexit
import os
import shutil
import sys
import tempfile
from pathlib import Path

if native := os.environ.get("IMPLICITIZE_NATIVE"):
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    package = shutil.copytree(Path(__file__).parents[1] / "python/implicitize", Path(folder, "implicitize"))
    shutil.copy(native, package / ("_native.pyd" if os.name == "nt" else "_native.abi3.so"))
    sys.path.insert(0, folder)
    os.environ["PYTHONPATH"] = folder
