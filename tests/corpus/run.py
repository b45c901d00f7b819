#!/usr/bin/env python3
"""Builds Lean 2's libraries and Spectral, and fails if a module in passing.txt no longer builds.

The corpus is in $ELAB_CORPUS (default ~/.cache/elab/corpus), as lean2/ and Spectral/.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

CORPUS = Path(os.environ.get("ELAB_CORPUS", Path.home() / ".cache/elab/corpus"))
PASSING = Path(__file__).with_name("passing.txt")
LIBRARIES: dict[str, list[str]] = {
    "lean2/library": [],
    "lean2/hott": [],
    "Spectral": ["--path", str(CORPUS / "lean2/hott")],
}
Line = dict[str, Any]


def build(elab: str, cache: str, folder: Path, arguments: list[str]) -> list[Line]:
    """The JSON lines of one build, for the folder's own modules."""
    command = [elab, "build", "-C", str(folder), "--cache-dir", cache, "--message-format", "json"]
    run = subprocess.run(command + arguments, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 1):
        sys.exit(f"elab exited with {run.returncode} in {folder}:\n{run.stderr}")
    lines = [json.loads(line) for line in run.stdout.split("\n") if line]
    return [line for line in lines if not os.path.isabs(line.get("file", "/"))]


def errors_of(lines: list[Line]) -> list[Line]:
    return [line for line in lines if line.get("severity") == "error"]


def report(library: str, lines: list[Line]) -> set[str]:
    """Prints the counts and the errors by kind, the largest group first. Gives the modules that passed."""
    modules = [line for line in lines if line["reason"] == "module"]
    passed = {f"{library}/{line['file']}" for line in modules if line["status"] in ("built", "cached")}
    declarations = sum(line["elaborated"] + line["reused"] for line in modules)
    errors = errors_of(lines)
    print(f"{library}: {len(passed)} of {len(modules)} modules, {declarations} declarations, {len(errors)} errors")
    kinds = [re.sub(r"'[^']*'|\d+", "_", error["message"].split("\n")[0]) for error in errors]
    for kind, count in Counter(kinds).most_common():
        first = errors[kinds.index(kind)]
        print(f"  {count:4} {kind}  (first at {first['file']}:{first['line']})")
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab", type=os.path.abspath, help="the binary to test")
    parser.add_argument("--update", action="store_true", help="rewrite passing.txt")
    options = parser.parse_args()
    if not all((CORPUS / library).is_dir() for library in LIBRARIES):
        print(f"skipped the corpus check: there is no corpus in {CORPUS}")
        return 0
    passed: set[str] = set()
    with tempfile.TemporaryDirectory() as cache:
        for library, arguments in LIBRARIES.items():
            passed |= report(library, build(options.elab, cache, CORPUS / library, [*arguments, "--keep-going"]))
    if options.update:
        PASSING.write_text("".join(f"{module}\n" for module in sorted(passed)), encoding="utf-8")
    broken = sorted(set(PASSING.read_text(encoding="utf-8").splitlines()) - passed)
    for module in broken:
        print(f"no longer builds: {module}")
    return 1 if broken else 0


if __name__ == "__main__":
    sys.exit(main())
