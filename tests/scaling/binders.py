#!/usr/bin/env python3
"""Prints what each mode of --term-bounds costs on terms with more and more nested binders."""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

MODES: list[str] = ["on", "instantiate-only", "abstract-only", "off", "naive"]
DEFINITIONS: int = 10


def module_text(binders: int) -> str:
    """An application stands between each two binders, so they cannot be opened as one sequence."""
    term = "bind (λ x : A, pair x (" * binders + "a" + "))" * binders
    header = "prelude\nconstants (A : Type.{1}) (a : A) (pair : A → A → A) (bind : (A → A) → A)\n"
    return header + "".join(f"definition d{index} : A := {term}\n" for index in range(DEFINITIONS))


def row(elab: str, binders: int, runs: int) -> str:
    with tempfile.TemporaryDirectory() as project:
        Path(project, "init.lean").write_text(module_text(binders), encoding="utf-8")
        call = [elab, "bench", "-C", project, "-j1", f"--runs={runs}", f"--term-bounds={','.join(MODES)}"]
        call.append(f"-Dparser.max_depth={10 * binders}")
        result = json.loads(subprocess.run([*call, "--format=json"], capture_output=True, check=False).stdout)
    if result["failures"]:
        raise SystemExit(result["failures"][0]["reason"])
    cells = [f"{it['cpu_seconds']['median']:.3f} s, {it['counters']['nodes_visited']:,}" for it in result["builds"]]
    return f"| {binders} | {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab")
    parser.add_argument("--binders", type=int, nargs="+", default=[50, 100, 200, 400])
    parser.add_argument("--runs", type=int, default=3)
    arguments = parser.parse_args()
    print(f"| Binders | {' | '.join(f'`{mode}`' for mode in MODES)} |\n{'| --- ' * (len(MODES) + 1)}|")
    for binders in arguments.binders:
        print(row(arguments.elab, binders, arguments.runs), flush=True)


if __name__ == "__main__":
    main()
