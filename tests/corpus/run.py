#!/usr/bin/env python3
"""Holds elab against Lean 2 on the corpus: the modules that build, their statements, and the verdicts on its tests.

It fails if a module in passing.txt or a file in cases/ does not build, or on a difference that differences.txt does not list.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from corpus import CORPUS, LIBRARIES, LIBRARIES_OF_2015, TABLES, Line, build, errors_of
from verdicts import disagreements

CASES = Path(__file__).resolve().with_name("cases")
PASSING = Path(__file__).with_name("passing.txt")
DIFFERENCES = Path(__file__).with_name("differences.txt")
STATEMENTS = Path(__file__).with_name("statements.py")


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


def differing_statements(library: str, exports: Path) -> set[str]:
    suffix, flags = ("-2015", ["--any-composed"]) if library in LIBRARIES_OF_2015 else ("", [])
    table = TABLES / f"{Path(library).name.lower()}{suffix}.tsv"
    command = [sys.executable, str(STATEMENTS), "compare", str(table), str(exports), *flags]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 1):
        sys.exit(f"cannot compare the statements of {library}:\n{run.stderr}")
    *differences, summary = run.stdout.splitlines()
    print(f"  {summary}")
    return {f"{library}\t{difference}" for difference in differences}


def failing_cases(elab: str, cache: str) -> list[str]:
    """The errors in our own files that need Lean 2's libraries. Lean 2 accepts them all."""
    faults = []
    for case in sorted(CASES.glob("*lean")):
        library = CORPUS / "lean2" / ("hott" if case.suffix == ".hlean" else "library")
        lines = build(elab, cache, CASES, [case.name, "--path", str(library)])
        if not any(line["reason"] == "module" and line["status"] in ("built", "cached") for line in lines):
            reason = "".join(f":{error['line']}: {error['message']}" for error in errors_of(lines)[:1])
            faults.append(f"does not build: cases/{case.name}{reason}")
    return faults


def listed(file: Path) -> set[str]:
    return set(file.read_text(encoding="utf-8").splitlines())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab", type=os.path.abspath, help="the binary to test")
    parser.add_argument("--update", action="store_true", help="rewrite passing.txt and differences.txt")
    parser.add_argument("--no-verdicts", action="store_true", help="leave out Lean 2's tests")
    options = parser.parse_args()
    if not all((CORPUS / library).is_dir() for library in LIBRARIES):
        print(f"skipped the corpus check: there is no corpus in {CORPUS}")
        return 0
    passed: set[str] = set()
    differences: set[str] = set()
    libraries = LIBRARIES | LIBRARIES_OF_2015
    for library in LIBRARIES_OF_2015:
        if not (CORPUS / library).is_dir():
            print(f"skipped {library}: it is not in {CORPUS}")
            del libraries[library]
            passed |= {line for line in listed(PASSING) if line.startswith(f"{library}/")}
            differences |= {line for line in listed(DIFFERENCES) if line.startswith(f"{library}\t")}
    with tempfile.TemporaryDirectory() as scratch:
        cache = f"{scratch}/cache"
        for library, arguments in libraries.items():
            exports = Path(scratch, library)
            call = [*arguments, "--keep-going", "--out", str(exports)]
            passed |= report(library, build(options.elab, cache, CORPUS / library, call, "export"))
            differences |= differing_statements(library, exports)
        faults = failing_cases(options.elab, cache)
        if options.no_verdicts:
            differences |= {line for line in listed(DIFFERENCES) if line.startswith("verdict")}
        else:
            differences |= {f"verdict\t{file}" for file in disagreements(options.elab, cache, ["core", "blast"])}
    if options.update:
        for file, lines in [(PASSING, passed), (DIFFERENCES, differences)]:
            file.write_text("".join(f"{line}\n" for line in sorted(lines)), encoding="utf-8")
    faults += [f"no longer builds: {module}" for module in sorted(listed(PASSING) - passed)]
    faults += [f"newly differs: {line}" for line in sorted(differences - listed(DIFFERENCES))]
    print(*faults, sep="\n", end="\n" if faults else "")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
