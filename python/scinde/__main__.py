"""The `scinde` command, which is the same program as the one that cargo builds."""

import signal
import sys
from typing import NoReturn

from ._native import run_command


def main() -> NoReturn:
    # Python's handler would only set a flag, which nobody looks at until the command ends.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(run_command(["scinde", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
