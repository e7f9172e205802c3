"""What the checks with corpora share. Each is called with the binary and the folder of shared data."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def run(*command: str | Path, given: str = "") -> str:
    return subprocess.run(command, input=given, stdout=subprocess.PIPE, text=True, check=True).stdout


def main(check: Callable[[Path, Path, Path], list[str]]) -> None:
    """Runs a check in a scratch folder, with Collatinus installed there and no other lexicon."""
    priscian, shared = (Path(argument).resolve() for argument in sys.argv[1:])
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        os.environ.update(
            PRISCIAN_HOME=f"{scratch}/home", PRISCIAN_COLLATINUS="", PRISCIAN_LILA="", PRISCIAN_PERSONAL=""
        )
        run(priscian, "lexicon", "install", "--from", shared / "data/collatinus")
        faults = check(priscian, shared, Path(scratch))
    if faults:
        sys.exit("\n".join(faults))
