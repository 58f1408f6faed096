"""The ``shellstock`` command."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code."""
    parser = argparse.ArgumentParser(prog="shellstock")
    commands = parser.add_subparsers(dest="command", required=True)
    build = commands.add_parser("build", help="run every chapter and write the website")
    build.add_argument("--out", type=Path, metavar="DIR")
    args = parser.parse_args(argv)

    from shellstock.book import _build

    try:
        _build.build(args.out)
    except RuntimeError as error:
        print(f"shellstock: {error}", file=sys.stderr)
        return 1
    return 0
