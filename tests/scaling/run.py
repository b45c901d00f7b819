#!/usr/bin/env python3
"""Prints how a cold build's time and memory grow when a generated project is ten times the size."""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

# Modules, and groups of three declarations in each.
SHAPES: dict[str, tuple[int, int]] = {"base": (100, 20), "10× modules": (1000, 20), "10× declarations": (100, 200)}


def module_text(index: int, groups: int) -> str:
    """Each module imports the one before it and an earlier one, and builds on the first."""
    lines = [f"import m{index - 1} m{index // 2}"] if index else []
    lines += ["open nat", f"namespace m{index}"]
    for group in range(groups):
        earlier = f"m{index - 1}.f{group}" if index else "succ"
        lines += [
            f"definition f{group} (n : ℕ) : ℕ := {earlier} n + {group}",
            f"theorem unfolds{group} (n : ℕ) : f{group} n = {earlier} n + {group} := rfl",
            f"theorem agrees{group} (a b : ℕ) (h : a = b) : f{group} a = f{group} b := by rewrite h",
        ]
    return "\n".join([*lines, f"end m{index}", ""])


def cold_build(elab: str, project: Path, *flags: str) -> tuple[float, float, float]:
    """CPU seconds, wall seconds and peak megabytes."""
    with tempfile.TemporaryDirectory() as cache:
        began = time.monotonic()
        command = [elab, "build", "-C", str(project), "--cache-dir", cache, *flags]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            raise SystemExit(f"{project} does not build")
        return usage.ru_utime + usage.ru_stime, time.monotonic() - began, usage.ru_maxrss / 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="generate the projects in DIR, and leave them")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        projects = {name: (arguments.keep or Path(scratch)) / "{}x{}".format(*shape) for name, shape in SHAPES.items()}
        for name, (modules, groups) in SHAPES.items():
            projects[name].mkdir(parents=True, exist_ok=True)
            for index in range(modules):
                (projects[name] / f"m{index}.lean").write_text(module_text(index, groups), encoding="utf-8")
        runs = [{name: cold_build(arguments.elab, projects[name]) for name in SHAPES} for _ in range(arguments.runs)]
    medians = {name: [statistics.median(run[name][i] for run in runs) for i in range(3)] for name in SHAPES}
    for name, values in medians.items():
        cells = zip(values, medians["base"], ["s CPU", "s wall", "MB"])
        print(f"{name:17}", *(f"{value:8.2f} {unit} ({value / base:4.1f}×)" for value, base, unit in cells))


if __name__ == "__main__":
    main()
