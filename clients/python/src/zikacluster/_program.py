"""Has the program `zika` do the work."""

import os
import subprocess
import tempfile
from pathlib import Path

from ._errors import InputError, ZikaError

_BAD_INPUT = 2


def results_of(arguments: list[str], folder: Path, language: str) -> dict[str, bytes]:
    program = os.environ.get("ZIKA_PROGRAM") or "zika"
    with tempfile.TemporaryDirectory() as out:
        command = [program, *arguments, "--out", out, "--language", language]
        try:
            done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", check=False)
        except OSError as error:
            raise ZikaError(f"cannot start '{program}': put zika on the path, set ZIKA_PROGRAM, or name a server") from error

        # A job whose members failed still has results.
        if not Path(out, "run.json").exists():
            raise (InputError if done.returncode == _BAD_INPUT else ZikaError)(done.stderr.strip())
        return {path.relative_to(out).as_posix(): path.read_bytes() for path in Path(out).rglob("*") if path.is_file()}
