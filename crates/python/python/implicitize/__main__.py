"""The `implicitize` program."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the program on this process's arguments, and gives its exit code."""
    # Python's handler would see Ctrl-C only after the job.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_program(["implicitize", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
