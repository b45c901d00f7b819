"""Where the corpus is, and how to build a part of it.

The corpus is in $ELAB_CORPUS (default ~/.cache/elab/corpus), as lean2/, Spectral/ and, optionally, lean2-2015/.
"""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

CORPUS = Path(os.environ.get("ELAB_CORPUS", Path.home() / ".cache/elab/corpus"))
TABLES = Path(__file__).with_name("tables")
LIBRARIES: dict[str, list[str]] = {
    "lean2/library": [],
    "lean2/hott": [],
    "Spectral": ["--path", str(CORPUS / "lean2/hott")],
}
# The paper's libraries. Their statements were digested with --any-composed.
LIBRARIES_OF_2015: dict[str, list[str]] = {"lean2-2015/library": [], "lean2-2015/hott": []}
Line = dict[str, Any]


def build(elab: str, cache: str, folder: Path, arguments: list[str], verb: str = "build") -> list[Line]:
    """The JSON lines of one build, for the folder's own modules."""
    command = [elab, verb, "-C", str(folder), "--cache-dir", cache, "--message-format", "json"]
    run = subprocess.run(command + arguments, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 1):
        sys.exit(f"elab exited with {run.returncode} in {folder}:\n{run.stderr}")
    lines = [json.loads(line) for line in run.stdout.split("\n") if line]
    return [line for line in lines if not os.path.isabs(line.get("file", "/"))]


def errors_of(lines: list[Line]) -> list[Line]:
    return [line for line in lines if line.get("severity") == "error"]
