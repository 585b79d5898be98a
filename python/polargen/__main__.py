"""The `polargen` command, which `python -m polargen` runs too."""

import sys

from . import _native


def main() -> int:
    return _native.run_command_line(["polargen", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
