"""The `subsumer` command."""

import sys

from . import _native


def main() -> None:
    """Runs the command line of this process, and exits with its status."""
    sys.exit(_native.main(["subsumer", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
