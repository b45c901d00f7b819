#!/usr/bin/env python3
"""Times `elab server` on a large module of Lean 2's HoTT library, and follows its memory over many edits (Linux)."""

import argparse
import json
import os
import random
import re
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from corpus import CORPUS, Line, build

ROOT = CORPUS / "lean2/hott"
FILE = ROOT / "homotopy/LES_of_homotopy_groups.hlean"
OPENINGS, SAMPLES = 7, 200


class Server:
    def __init__(self, elab: str, cache: str) -> None:
        environment = os.environ | {"ELAB_CACHE_DIR": cache}
        self.process = subprocess.Popen([elab, "server"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)
        self.version = 0
        self.diagnostics: list[Line] = []
        self.request("initialize", {"capabilities": {}})

    def send(self, message: Line) -> None:
        assert self.process.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def wait_for(self, is_wanted: Callable[[Line], bool]) -> Line:
        assert self.process.stdout
        while True:
            length = int(self.process.stdout.readline().split(b":")[1])
            message: Line = json.loads(self.process.stdout.read(length + 2))
            self.diagnostics = message.get("params", {}).get("diagnostics", self.diagnostics)
            if is_wanted(message):
                return message

    def request(self, method: str, parameters: Line) -> Any:
        self.send({"id": 1, "method": method, "params": parameters})
        return self.wait_for(lambda message: "id" in message)["result"]

    def check(self, text: str) -> int:
        """Gives the number of errors, once the last diagnostic has come."""
        self.version += 1
        document = {"uri": FILE.as_uri(), "version": self.version}
        if self.version == 1:
            opened = {"textDocument": {**document, "languageId": "hlean", "text": text}}
            self.send({"method": "textDocument/didOpen", "params": opened})
        else:
            changed = {"textDocument": document, "contentChanges": [{"text": text}]}
            self.send({"method": "textDocument/didChange", "params": changed})
        self.wait_for(lambda message: message.get("params") == {"textDocument": document, "processing": []})
        return sum(diagnostic["severity"] == 1 for diagnostic in self.diagnostics)

    def megabytes(self) -> float | None:
        """Resident, with the worker's. None while the worker is being replaced."""
        own = self.process.pid
        try:
            workers = [it for task in Path(f"/proc/{own}/task").iterdir() for it in (task / "children").read_text().split()]
            pages = sum(int(Path(f"/proc/{it}/statm").read_text().split()[1]) for it in [str(own), *workers])
        except OSError:
            return None
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6 if workers else None

    def stop(self) -> None:
        self.request("shutdown", {})
        self.send({"method": "exit"})
        self.process.wait()


def timed(work: Callable[..., object], *arguments: object) -> float:
    start = time.perf_counter()
    work(*arguments)
    return (time.perf_counter() - start) * 1000


def report(what: str, times: list[float]) -> None:
    print(f"{what}: median {statistics.median(times):.1f} ms, nine in ten under {sorted(times)[len(times) * 9 // 10]:.1f} ms")


def ask_at_words(server: Server, text: str, method: str, start: int, chance: random.Random) -> list[float]:
    """The times of the answers that are not null, at words from `start` on."""
    words, times = [word.start() for word in re.finditer(r"\w+", text) if word.start() >= start], list[float]()
    while len(times) < SAMPLES:
        before = text[: chance.choice(words)]
        position = {"line": before.count("\n"), "character": len(before.rsplit("\n", 1)[-1].encode("utf-16-le")) // 2}
        began = time.perf_counter()
        if server.request(method, {"textDocument": {"uri": FILE.as_uri()}, "position": position}):
            times.append((time.perf_counter() - began) * 1000)
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab", type=os.path.abspath, help="the binary to time")
    parser.add_argument("--edits", type=int, default=1000, help="how many edits to follow the memory over")
    options = parser.parse_args()
    text, chance = FILE.read_text(encoding="utf-8"), random.Random(1)
    blocks = [block.end() for block in re.finditer(r"^\s*begin$", text, re.MULTILINE)]
    with tempfile.TemporaryDirectory() as cache:
        imports = re.findall(r"^import (.*)", text, re.MULTILINE)
        build(options.elab, cache, ROOT, [re.sub(r"^\.", "homotopy.", it) for it in " ".join(imports).split()])
        openings = []
        for _ in range(OPENINGS):
            server = Server(options.elab, cache)
            openings.append(timed(server.check, text))
            server.stop()
        report("from opening to the last diagnostic", openings)

        server = Server(options.elab, cache)
        assert server.check(text) == 0
        for method in ["textDocument/hover", "$/lean/plainGoal"]:
            report(method, ask_at_words(server, text, method, 0, chance))

        def edit(number: int, block: int) -> None:
            """Each edit is new, and in turn breaks the proof and leaves it whole."""
            added = f" note edit{number} := {'star' if number % 2 else 'star star'}, clear edit{number},"
            errors = server.check(text[:block] + added.replace("star", "unit.star") + text[block:])
            assert (errors == 0) == (number % 2 == 1) or block != blocks[-1]

        report("an edit in the last proof", [timed(edit, number, blocks[-1]) for number in range(SAMPLES)])
        server.stop()

        server, times, sizes = Server(options.elab, cache), [], []
        for number in range(options.edits):
            times.append(timed(edit, number, chance.choice(blocks)))
            sizes.append(server.megabytes())
        report("an edit in any proof", times)
        later = [size for size in sizes[100:] if size]
        print(f"memory: {later[0]:.0f} MB after 100 edits, then at most {max(later):.0f} MB, and {later[-1]:.0f} MB at the end")
        server.stop()


if __name__ == "__main__":
    main()
