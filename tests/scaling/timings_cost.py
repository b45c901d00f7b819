#!/usr/bin/env python3
"""Prints what `--timings` adds to the CPU time of a project's cold build."""

import argparse
import statistics
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from run import cold_build


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab")
    parser.add_argument("project", type=Path)
    parser.add_argument("--pairs", type=int, default=20)
    arguments = parser.parse_args()
    ratios: list[float] = []
    # The two builds of a pair run side by side, so that a change in the machine's speed falls on both.
    with ThreadPoolExecutor() as pool:
        for pair in range(arguments.pairs):
            order = [[], ["--timings"]] if pair % 2 else [["--timings"], []]
            builds = {bool(it): pool.submit(cold_build, arguments.elab, arguments.project, "-j1", *it) for it in order}
            ratios.append(builds[True].result()[0] / builds[False].result()[0])
    low, median, high = (f"{ratio - 1:+.1%}" for ratio in statistics.quantiles(ratios))
    print(f"{median} CPU time, the median of {arguments.pairs} pairs; quartiles {low} and {high}")


if __name__ == "__main__":
    main()
