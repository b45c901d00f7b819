#!/usr/bin/env python3
"""Builds each of Lean 2's test files alone, and compares the verdict with a table of Lean 2's.

A row of the table has the file under lean2/tests/lean, its group, `accept` or `reject`, and the lines
with errors. A rejection agrees if our first error is in the same command as Lean 2's.
"""

import argparse
import os
import re
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from corpus import CORPUS, TABLES, build, errors_of

TESTS = CORPUS / "lean2/tests/lean"
COMMAND = re.compile(
    r"\s*(definition|theorem|lemma|proposition|corollary|example|abbreviation|inductive|structure|record"
    r"|check|eval|print|variables?|parameters?|constants?|axioms?|premises?|hypothesis|universes?|open|export"
    r"|attribute|local|private|protected|noncomputable|namespace|section|notation|infix[lr]?|prefix|postfix"
    r"|reserve|set_option|reveal|include|omit|import|tactic_\w+)\b"
)


def starts_command(text: str) -> bool:
    """Notation that ends in a comma is part of a `let`."""
    match = COMMAND.match(text)
    is_notation = match is not None and re.match(r"notation|infix|prefix|postfix", match[1]) is not None
    return match is not None and not (is_notation and text.rstrip().endswith(","))


def command_at(path: Path, line: int) -> int:
    """The line on which the command around `line` starts."""
    lines = path.read_text(encoding="utf-8", errors="replace").split("\n")[:line]
    return max((number for number, text in enumerate(lines, 1) if starts_command(text)), default=0)


def disagreement(elab: str, cache: str, row: list[str]) -> str | None:
    file, _, verdict, error_lines = row
    path = TESTS / file
    library = CORPUS / "lean2" / ("hott" if file.endswith(".hlean") else "library")
    lines = build(elab, cache, path.parent, [path.name, "--path", str(library), "-j", "1"])
    errors = errors_of(lines)
    if not errors:
        is_built = all(line.get("status") != "skipped" for line in lines)
        return "an import failed" if not is_built else None if verdict == "accept" else f"accepted, not at {error_lines}"
    ours = f"{errors[0]['line']}: {errors[0]['message'].splitlines()[0]}"
    if verdict == "accept":
        return f"rejected at {ours}"
    theirs = [int(number) for number in re.findall(r"\d+", error_lines)]
    agrees = not theirs or command_at(path, errors[0]["line"]) == command_at(path, min(theirs))
    return None if agrees else f"not at {error_lines} but at {ours}"


def disagreements(elab: str, cache: str, groups: list[str]) -> list[str]:
    """Prints how the files of these groups fare, and gives those on which elab and Lean 2 disagree."""
    rows = [line.split("\t") for line in (TABLES / "verdicts.tsv").read_text(encoding="utf-8").splitlines()]
    rows = [row for row in rows if row[1] in groups]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        faults = list(pool.map(lambda row: disagreement(elab, cache, row), rows))
    for row, fault in zip(rows, faults):
        if fault:
            print(f"{row[1]}\t{row[0]}\t{fault}")
    agreeing = Counter(row[1] for row, fault in zip(rows, faults) if not fault)
    for group, total in Counter(row[1] for row in rows).items():
        print(f"{group}: {agreeing[group]} of {total} agree ({agreeing[group] / total:.1%})")
    return [row[0] for row, fault in zip(rows, faults) if fault]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab", type=os.path.abspath, help="the binary to test")
    parser.add_argument("groups", nargs="+", choices=["core", "blast", "debug"])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as cache:
        disagreements(options.elab, cache, options.groups)


if __name__ == "__main__":
    main()
