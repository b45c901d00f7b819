#!/usr/bin/env python3
"""Edits one token of a corpus module at a time, and fails if elab crashes or hangs on any of the edits."""

import argparse
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from corpus import CORPUS

TOKEN = re.compile(r"[\w.']+|:=|\S")
COMMENT = re.compile(r"/-.*?-/|--[^\n]*", re.DOTALL)


def edited(text: str, rng: random.Random) -> tuple[str, str]:
    """The text with a token deleted, repeated or replaced by a near one, and a description of that."""
    tokens = list(TOKEN.finditer(COMMENT.sub(lambda comment: " " * len(comment[0]), text)))
    if not tokens:
        return text, "0: nothing to edit"
    index = rng.randrange(len(tokens))
    old, near = tokens[index], rng.choice(tokens[max(0, index - 40) : index + 40])
    new = rng.choice(["", "_", f"{old[0]} {old[0]}", near[0], near[0]])
    line = text.count("\n", 0, old.start()) + 1
    return text[: old.start()] + new + text[old.end() :], f"{line}: {old[0]!r} to {new!r}"


def outcome(command: list[str], seconds: int) -> str:
    try:
        result = subprocess.run(command, capture_output=True, timeout=seconds, check=False)
    except subprocess.TimeoutExpired:
        return "hang"
    has_panicked = b"internal error" in result.stderr or b"panicked" in result.stderr
    return "crash" if has_panicked else {0: "accepted", 1: "rejected"}.get(result.returncode, "crash")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab")
    parser.add_argument("library", choices=["library", "hott"])
    parser.add_argument("--edits", type=int, default=500)
    parser.add_argument("--first-seed", type=int, default=0)
    parser.add_argument("--timeout", type=int, default=60, metavar="SECONDS")
    arguments = parser.parse_args()
    counts: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        project = Path(shutil.copytree(CORPUS / "lean2" / arguments.library, Path(scratch) / "project"))
        build = [arguments.elab, "build", "-C", str(project), "--message-format", "short"]
        subprocess.run(build, capture_output=True, check=True)
        files = sorted(project.rglob("*.*lean"))
        for seed in range(arguments.first_seed, arguments.first_seed + arguments.edits):
            rng = random.Random(seed)
            file = rng.choice(files)
            original = file.read_text(encoding="utf-8")
            text, description = edited(original, rng)
            file.write_text(text, encoding="utf-8")
            result = outcome([*build, str(file)], arguments.timeout)
            file.write_text(original, encoding="utf-8")
            counts[result] += 1
            if result in ("crash", "hang"):
                print(f"{result} at seed {seed}: {file.relative_to(project)}:{description}", flush=True)
    print(", ".join(f"{count} {result}" for result, count in sorted(counts.items())))
    sys.exit(1 if counts["crash"] or counts["hang"] else 0)


if __name__ == "__main__":
    main()
