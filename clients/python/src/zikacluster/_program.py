"""Has the program `zika` do the work."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from ._errors import InputError, ZikaError

_BAD_INPUT = 2


def results_of(arguments: list[str], folder: Path, language: str) -> dict[str, bytes]:
    program = os.environ.get("ZIKA_PROGRAM") or "zika"

    # It runs in the scenario's folder, so paths from this one are made whole.
    path = os.path.abspath(shutil.which(program) or program)
    environment = dict(os.environ)
    if environment.get("ZIKA_DATA"):
        environment["ZIKA_DATA"] = os.path.abspath(environment["ZIKA_DATA"])
    with tempfile.TemporaryDirectory() as out:
        command = [path, *arguments, "--out", out, "--language", language]
        try:
            done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", check=False)
        except OSError as error:
            raise ZikaError(f"cannot start '{program}': put zika on the path, set ZIKA_PROGRAM, or name a server") from error

        # A job whose members failed still has results.
        if not Path(out, "run.json").exists():
            raise (InputError if done.returncode == _BAD_INPUT else ZikaError)(done.stderr.strip())
        return {file.relative_to(out).as_posix(): file.read_bytes() for file in Path(out).rglob("*") if file.is_file()}
