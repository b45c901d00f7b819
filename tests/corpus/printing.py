#!/usr/bin/env python3
"""Holds elab's printer against Lean 2's: `check @name` for every declaration of both of Lean 2's libraries.

Texts agree if they are the same apart from white space, round brackets and the qualifiers of names.
It fails if fewer than 97% agree in either mode.
"""

import argparse
import hashlib
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from corpus import CORPUS, TABLES, build

REQUIRED = 0.97
# For each library, its extension and the namespaces that are opened where they exist.
MODES = {
    "library": ("lean", "eq.ops function bool prod sum sigma subtype nat int rat real list finset set"),
    "hott": ("hlean", "eq function prod sum sigma sigma.ops nat int equiv is_equiv is_trunc trunc pointed algebra category"),
}
MARKER = "-- next --"


def groups(library: str) -> dict[str, dict[str, list[str]]]:
    """The public names of each module, by folder. The modules of one folder can be imported together."""
    found: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for row in (TABLES / f"{library}.tsv").read_text(encoding="utf-8").splitlines():
        module, name = row.split("\t")[:2]
        parts = module.split("/")
        folder = module if "examples" in parts or len(parts) == 1 else "/".join(parts[: 2 if parts[0] == "theories" else 1])
        if not name.startswith("private."):
            found[folder.replace("/", "_")][module].append(name)
    return found


def questions(library: str, modules: dict[str, list[str]], settings: list[str]) -> tuple[str, dict[int, str]]:
    """A file that checks every name, and the name on each of its lines."""
    lines = [f"import {module.replace('/', '.')}" for module in modules]
    lines += [f"open {namespace}" for namespace in MODES[library][1].split()]
    lines += [f"set_option {setting.replace('=', ' ')}" for setting in settings]
    names = {}
    for name in (name for names in modules.values() for name in names):
        quoted = ".".join(f"«{part}»" for part in name.split("."))
        lines += [f'print "{MARKER}"', f"check @_root_.{quoted}"]
        names[len(lines)] = name
    return "\n".join(lines) + "\n", names


def lean_answers(lean: str, file: Path, kept: Path) -> list[str]:
    """What follows each marker. Lean 2 is asked only once about one text."""
    stored = kept / hashlib.sha256(file.suffix.encode() + file.read_bytes()).hexdigest()
    if not stored.exists():
        run = subprocess.run([lean, file.name], cwd=file.parent, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
        stored.write_bytes(run.stdout)
    return [answer.strip() for answer in stored.read_text(encoding="utf-8").split(MARKER)[1:]]


def answers(options: argparse.Namespace, library: str, folder: Path) -> Iterator[tuple[str, str, str]]:
    """Each name, with Lean 2's text and elab's."""
    asked = {}
    for group, modules in groups(library).items():
        file = folder / f"check_{group}.{MODES[library][0]}"
        text, names = questions(library, modules, options.set)
        file.write_text(text, encoding="utf-8")
        asked[file.name] = (names, lean_answers(options.lean, file, options.keep))
    arguments = ["--path", str(CORPUS / "lean2" / library), "--keep-going"]
    lines = build(options.elab, str(options.keep / "cache"), folder, arguments)
    ours = {(line["file"], line["line"]): line["message"] for line in lines if line["reason"] == "diagnostic"}
    for file_name, (names, theirs) in asked.items():
        if len(theirs) != len(names):
            sys.exit(f"Lean 2 answered {len(theirs)} of the {len(names)} questions in {file_name}")
        for (number, name), answer in zip(names.items(), theirs, strict=True):
            yield name, answer, ours.get((file_name, number), "")


def without_spaces(text: str) -> str:
    return "".join(text.split())


def essence(text: str) -> str:
    return re.sub(r"[\s()«»]", "", re.sub(r"(?:[^\W\d][\w']*\.)+(?=[^\W\d]|«)", "", re.sub("[«»]", "", text)))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab", type=os.path.abspath, help="the binary to test")
    parser.add_argument("lean", type=os.path.abspath, help="Lean 2's binary, with both libraries compiled")
    parser.add_argument("--keep", type=Path, default=CORPUS.with_name("printing"), help="where Lean 2's answers are kept")
    parser.add_argument("--set", action="append", default=[], metavar="OPTION=VALUE", help="an option for both")
    parser.add_argument("--only", choices=MODES, help="one library")
    parser.add_argument("--show", action="store_true", help="print the texts that differ")
    options = parser.parse_args()
    options.keep.mkdir(parents=True, exist_ok=True)
    passes = True
    for library in [options.only] if options.only else MODES:
        with tempfile.TemporaryDirectory() as scratch:
            everything = list(answers(options, library, Path(scratch)))
        compared = [row for row in everything if ": error:" not in row[1]]
        differing = [(name, theirs, ours) for name, theirs, ours in compared if essence(theirs) != essence(ours)]
        exact = sum(without_spaces(theirs) == without_spaces(ours) for _, theirs, ours in compared)
        for name, theirs, ours in differing if options.show else []:
            print(f"{name}\n  Lean 2: {' '.join(theirs.split())}\n  elab:   {' '.join(ours.split())}")
        rate = 1 - len(differing) / len(compared)
        print(
            f"{library}: {rate:.2%} of {len(compared)} agree, {exact / len(compared):.2%} with brackets and qualifiers too; "
            f"Lean 2 rejects {len(everything) - len(compared)} more"
        )
        passes &= rate >= REQUIRED
    return 0 if passes else 1


if __name__ == "__main__":
    sys.exit(main())
