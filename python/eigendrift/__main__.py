"""The `eigendrift` command."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's own handler would wait for the command to end. A run that is killed has its checkpoints.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["eigendrift", *sys.argv[1:]], sys.executable)


if __name__ == "__main__":
    sys.exit(main())
