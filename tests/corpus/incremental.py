#!/usr/bin/env python3
"""Times the incremental builds of docs/cache.md on a copy of Lean 2's standard library, and prints a table."""

import argparse
import json
import os
import shutil
import socket
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

LEMMA = "\ntheorem one_more_lemma (a : Prop) (h : a) : a ∧ a := and.intro h h\n"


class Measure(NamedTuple):
    wall: float
    cpu: float
    elaborated: int
    built: int


def build(elab: str, project: Path, *arguments: str) -> Measure:
    command = [elab, "build", "-C", str(project), "--message-format", "json", *arguments]
    began, before = time.perf_counter(), os.times()
    run = subprocess.run(command, capture_output=True, text=True, env=os.environ | {"NO_PROXY": "127.0.0.1"})
    wall, after = time.perf_counter() - began, os.times()
    if run.returncode != 0 or "warning: " in run.stderr:
        raise SystemExit(f"{' '.join(command)}:\n{run.stderr}")
    modules = [line for line in map(json.loads, run.stdout.splitlines()) if line["reason"] == "module"]
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return Measure(wall, cpu, sum(it["elaborated"] for it in modules), sum(it["status"] == "built" for it in modules))


@contextmanager
def nginx(folder: Path) -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = probe.getsockname()
    folder.mkdir()
    temporary = "".join(f"{it}_temp_path {it};" for it in ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"])
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid pid; events {{}} http {{ access_log off; {temporary}"
        f"server {{ listen 127.0.0.1:{address[1]}; root files; dav_methods PUT; create_full_put_path on;"
        "client_max_body_size 0; log_not_found off; } }"
    )
    program = shutil.which("nginx") or "/usr/sbin/nginx"
    with subprocess.Popen([program, "-p", str(folder), "-c", "nginx.conf", "-e", "error.log"]) as server:
        try:
            while server.poll() is None and not (folder / "pid").exists():
                time.sleep(0.01)
            yield f"http://127.0.0.1:{address[1]}"
        finally:
            server.terminate()


def with_other_proof(text: str, theorem: str) -> str:
    """Applies the identity function to the proof, which is one paragraph."""
    start = text.index(":=", text.index(f"theorem {theorem} ")) + len(":=")
    end = text.index("\n\n", start)
    return f"{text[:start]} (λ proof_term, proof_term) ({text[start:end]}){text[end:]}"


def one_round(elab: str, library: Path, scratch: Path) -> dict[str, Measure]:
    project = shutil.copytree(library, scratch / "library", ignore=shutil.ignore_patterns(".elab"))
    rows = {"Cold, `--no-cache`": build(elab, project, "--no-cache"), "Cold": build(elab, project)}
    rows["None"] = build(elab, project)
    project = project.rename(scratch / "moved")
    sources = list(project.rglob("*.lean"))
    for source in sources:
        source.touch()
    rows["Project moved and every file touched"] = build(elab, project)
    for source in sources:
        source.write_bytes(source.read_bytes().replace(b"\n", b"\r\n"))
    rows["CRLF line ends"] = build(elab, project)
    edits: dict[str, Callable[[str], str]] = {
        "A comment added to `init/logic`": lambda text: "-- A comment.\n" + text,
        "One proof changed in `init/logic`": lambda text: with_other_proof(text, "non_contradictory_intro"),
        "One changed that others unfold (`or.swap`)": lambda text: with_other_proof(text, "or.swap"),
        "One lemma added to `init/logic`": lambda text: text + LEMMA,
    }
    logic = project / "init/logic.lean"
    for change, edit in edits.items():
        logic.write_text(edit(logic.read_text("utf-8")), "utf-8")
        rows[change] = build(elab, project)
    with nginx(scratch / "server") as url:
        build(elab, project, "--remote", url, "--remote-write")
        for change, more in [("Empty local cache, full remote", []), ("The same with `--trust-remote`", ["--trust-remote"])]:
            shutil.rmtree(project / ".elab")
            rows[change] = build(elab, project, "--remote", url, *more)
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab")
    parser.add_argument("library", type=Path, help="lean2/library, which is only read")
    parser.add_argument("--rounds", type=int, default=3)
    call = parser.parse_args()
    rounds = []
    for _ in range(call.rounds):
        with tempfile.TemporaryDirectory() as scratch:
            rounds.append(one_round(call.elab, call.library, Path(scratch)))
    print("| Change | Elaborated | Modules built | Wall | Share of cold | CPU |\n" + "| --- " * 6 + "|")
    for change, first in rounds[0].items():
        wall, cpu = (statistics.median(rows[change][field] for rows in rounds) for field in (0, 1))
        share = statistics.median(rows[change].wall / rows["Cold"].wall for rows in rounds)
        print(f"| {change} | {first.elaborated} | {first.built} | {wall:.3f} s | {share:.1%} | {cpu:.2f} s |")


if __name__ == "__main__":
    main()
