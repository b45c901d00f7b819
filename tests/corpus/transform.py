#!/usr/bin/env python3
"""Changes declarations of Lean 2's libraries in ways that may keep them valid, and compares elab's verdicts with Lean 2's.

Each changed declaration is put in front of its original as an `example`, so that a failure has no consequence.
The files and Lean 2's verdicts are kept in WORK, so that a later run needs elab alone.
"""

import argparse
import json
import os
import random
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from corpus import CORPUS, build, errors_of
from verdicts import starts_command

HEADING = re.compile(
    r"\s*(?:protected |private )?(?:theorem|lemma|definition|proposition) +[^\s.]+(?:\.[^\s.{]+)*(?: *\[\w[\w .]*\](?= *[\[({:]))*"
)
NAMESPACES = {
    "library": "nat int prod sum function list bool sigma set finset subtype eq.ops num rat option",
    "hott": "nat int prod sum function sigma trunc equiv is_equiv pointed category functor iso is_trunc unit bool group",
}
LEAN_SECONDS = 60
TRIES = 4
# The commands before the example, and the example.
Changed = tuple[str, str]
Transformation = Callable[[str, str, random.Random], Changed | None]


def top_level(text: str, wanted: str) -> Iterator[int]:
    """Where `wanted` stands outside all brackets."""
    depth = 0
    for place, character in enumerate(text):
        if depth == 0 and text.startswith(wanted, place):
            yield place
        depth += (character in "([{⦃⟨") - (character in ")]}⦄⟩")


def overload(example: str, library: str, chance: random.Random) -> Changed | None:
    return "".join(f"open {name}\n" for name in chance.sample(NAMESPACES[library].split(), 4)), example


def choose_occurrence(example: str, _: str, chance: random.Random) -> Changed | None:
    ends = [step.end() for step in re.finditer(r"\b(?:[xk]?rewrite|unfold) +[-+↑]?[\w.']+(?= *(?:[,;\n]|end))", example)]
    for steps in re.finditer(r"rewrite *\[", example):
        rest = example[steps.end() :]
        close = next(top_level(rest, "]"), 0)
        commas = [*top_level(rest[:close], ","), close]
        ends += [steps.end() + end for start, end in zip([0, *commas], commas) if " at " not in rest[start:end]]
    if not ends:
        return None
    end = chance.choice(ends)
    return "", f"{example[:end]} at {chance.choice(['{1}', '{1}', '{2}', '-{2}', '{1, 2}', '-{1}'])}{example[end:]}"


def automate(example: str, library: str, chance: random.Random) -> Changed | None:
    proof = next(top_level(example, ":="), None)
    if library == "hott" or proof is None or len(example) - proof > 250:
        return None
    return "", f"{example[:proof]}:= by {chance.choice(['simp', 'inst_simp', 'blast'])}\n"


TRANSFORMATIONS: dict[str, Transformation] = {"overload": overload, "at": choose_occurrence, "automate": automate}


def commands(text: str) -> Iterator[str]:
    """The text cut before each command, without its comments."""
    text = re.sub(r"--.*", "", re.sub(r"(?s)/-.*?-/", "", text))
    command = ""
    for line in text.splitlines(keepends=True):
        opened = len(re.findall(r"\b(?:begin|match|abstract)\b", command)) - len(re.findall(r"\bend\b", command))
        if starts_command(line) or (re.match(r"\s*end\b", line) and opened <= 0):
            yield command
            command = ""
        command += line
    yield command


def transformed(source: Path, library: str, change: Transformation, chance: random.Random) -> tuple[str, list[list[int]]]:
    """The new text, and the first and last line of each example."""
    text, ranges = "", []
    for command in commands(source.read_text(encoding="utf-8")):
        heading = HEADING.match(command)
        tries = [change("example" + command[heading.end() :], library, chance) for _ in range(TRIES)] if heading else []
        for opening, example in dict.fromkeys(filter(None, tries)):
            text += f"section\n{opening}"
            first = text.count("\n") + 1
            text += f"{example.rstrip()}\nend"
            last = text.count("\n") + 1
            text += f' print "reached {last}"\n'
            ranges.append([first, last])
        text += command
    return text, ranges


def accepted_by_lean(lean: str, file: Path, ranges: list[list[int]]) -> list[list[int]]:
    """None counts if an original was damaged, and only those that Lean 2 reached if it crashed or took too long."""
    try:
        output = subprocess.run([lean, file.name], cwd=file.parent, capture_output=True, timeout=LEAN_SECONDS).stdout
    except subprocess.TimeoutExpired as timeout:
        output = timeout.stdout or b""
    errors = {int(line) for line in re.findall(rb"lean:(\d+):\d+: error", output)}
    reached = {int(line) for line in re.findall(rb"reached (\d+)", output)}
    lines = file.read_text(encoding="utf-8").split("\n")
    stray = [it for it in errors if not any(a <= it <= b for a, b in ranges) and not lines[it - 1].startswith("open")]
    return [[a, b] for a, b in ranges if b in reached and not stray and not any(a <= it <= b for it in errors)]


def judged_files(options: argparse.Namespace, kind: str) -> Iterator[tuple[str, Path, list[list[int]]]]:
    """Each changed file with its library, and the examples in it that Lean 2 accepts."""
    sources = [(library, file) for library in NAMESPACES for file in sorted((CORPUS / "lean2" / library).rglob("*lean"))]
    random.Random(f"{options.seed} {kind}").shuffle(sources)
    for library, source in sources:
        name = "_".join(source.relative_to(CORPUS / "lean2").parts)
        file = options.work / kind / f"{options.seed}_{name}"
        verdicts = file.with_suffix(".json")
        if not verdicts.exists():
            text, ranges = transformed(source, library, TRANSFORMATIONS[kind], random.Random(file.name))
            if len(ranges) < 30 or re.search(r"(?m)^(prelude|import .*(?<!\w)\.)", text):
                continue
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(text, encoding="utf-8")
            verdicts.write_text(json.dumps(accepted_by_lean(options.lean, file, ranges)))
        yield library, file, json.loads(verdicts.read_text())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab", type=os.path.abspath, help="the binary to test")
    parser.add_argument("lean", type=os.path.abspath, help="Lean 2, with its libraries compiled")
    parser.add_argument("work", type=Path)
    parser.add_argument("kinds", nargs="*", default=list(TRANSFORMATIONS))
    parser.add_argument("--count", type=int, default=700, help="accepted declarations of each kind")
    parser.add_argument("--seed", default="1")
    options = parser.parse_args()
    total: Counter[str] = Counter()
    failed: Counter[str] = Counter()
    for kind in options.kinds:
        for library, file, ranges in judged_files(options, kind):
            arguments = [file.name, "--path", str(CORPUS / "lean2" / library), "-j", "1"]
            lines = build(options.elab, str(options.work.resolve() / "cache"), file.parent, arguments) if ranges else []
            errors, printed = errors_of(lines), {line.get("message") for line in lines}
            for first, last in ranges:
                total[kind] += 1
                own = [error["message"].splitlines()[0] for error in errors if first <= error["line"] <= last]
                if own or f"reached {last}" not in printed:
                    failed[kind] += 1
                    print(f"{file}:{first}: {own[0] if own else 'elab did not come this far'}", flush=True)
            if total[kind] >= options.count:
                break
        print(f"{kind}: elab accepts {total[kind] - failed[kind]} of {total[kind]}", flush=True)
    print(f"in all: {1 - failed.total() / total.total():.2%} of {total.total()}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
