"""The `arlib` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import NoReturn

from arlib.book.datasets import download_eeg
from arlib.book.handouts import write_chapters, write_course


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see `{self.prog} --help`\n")


def _parser() -> _Parser:
    parser = _Parser(prog="arlib", description="The book Autoregressive Time Series, to run.")
    parser.add_argument("--version", action="version", version=f"arlib {version('arlib')}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)

    notebooks = commands.add_parser(
        "notebooks",
        help="write the chapters into a folder",
        description="Write the book's chapters into a folder. No file is ever overwritten.",
    )
    notebooks.add_argument("folder", metavar="DIR", type=Path, help="made if it does not exist")
    notebooks.add_argument("--student", action="store_true", help="leave out solutions and outputs")
    notebooks.add_argument(
        "--install-from",
        metavar="URL",
        help="start each chapter with a cell that installs arlib from this git repository or wheel",
    )

    course = commands.add_parser(
        "course",
        help="write assignments and exam questions into a folder",
        description="Write assignments for nbgrader and exam questions, with their solutions, "
        "into a folder. No file is ever overwritten. Marking needs the extra named course.",
    )
    course.add_argument("folder", metavar="DIR", type=Path, help="made if it does not exist")

    download = commands.add_parser(
        "download",
        help="fetch the EEG recording",
        description="Fetch the EEG recording of chapters 17 and 18 into the folder that "
        "ARLIB_DATA names, or else into your cache, and check its hash.",
    )
    download.add_argument("name", choices=["eeg"], help="every other series ships with arlib")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    arguments = _parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a console may lack some letters of a path
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if arguments.command == "download":
            print(f"The EEG recording is at {download_eeg()}")
        elif arguments.command == "course":
            folder = arguments.folder.expanduser()
            count = write_course(folder)
            print(
                f"{count} assignments are in {folder}, with their solutions. To make the "
                "students' copy of the first, run there: nbgrader generate_assignment assignment1"
            )
        else:
            folder = arguments.folder.expanduser()
            count = write_chapters(folder, student=arguments.student, url=arguments.install_from)
            print(f'{count} chapters are in {folder}. Open them with: jupyter lab "{folder}"')
    except (OSError, ValueError) as error:
        reason = str(error)
        if isinstance(error, OSError) and error.filename:
            reason = f"cannot use {error.filename} ({error.strerror}); choose another folder"
        print(f"arlib: {reason}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
