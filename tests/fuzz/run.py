#!/usr/bin/env python3
"""Seeds a fuzz target from elab's own Lean files, and runs it under cargo-fuzz."""

import argparse
import hashlib
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MAX_SOURCE_BYTES = 1500
MAX_STORED_BYTES = 12_000


def source_seeds() -> Iterator[bytes]:
    """Runs of paragraphs, each after the `open` commands of its file."""
    for file in sorted([*ROOT.glob("tests/lean/**/*lean"), *ROOT.glob("library/**/*lean")]):
        text = file.read_text() if file.is_file() else ""
        start = ("--hott\n" if file.suffix == ".hlean" else "") + "".join(re.findall(r"(?m)^open .*\n", text)[:2])
        seed = ""
        for paragraph in text.split("\n\n"):
            if seed and len(seed + paragraph) > MAX_SOURCE_BYTES // 2:
                yield (start + seed).encode()
                seed = ""
            seed += paragraph + "\n"
        yield (start + seed).encode()


def stored_seeds(elab: str, pattern: str) -> Iterator[bytes]:
    """The artifacts or exports of the small modules in seeds/."""
    with tempfile.TemporaryDirectory() as folder:
        for module in sorted((ROOT / "tests/fuzz/seeds").iterdir()):
            command = [elab, "export", str(module), "--all", f"{folder}/{module.name}.export", "--cache-dir", folder]
            subprocess.run(command, check=True)
        for file in Path(folder).glob(pattern):
            # With --force, zstd passes on what is not compressed as it is.
            yield subprocess.check_output(["zstd", "--decompress", "--stdout", "--force", str(file)])


def dictionary() -> str:
    """The scanner's keywords and symbols, in libFuzzer's format."""
    tables = (ROOT / "elaborator/syntax/src/lex/token.rs").read_text()
    words = {word for table in re.findall(r'const \w+: &str = "([^"]*)"', tables) for word in table.split()}
    escaped = ("".join(f"\\x{byte:02x}" for byte in f" {word} ".encode()) for word in sorted(words))
    return "".join(f'"{word}"\n' for word in escaped)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab", help="the binary that makes the seeds")
    parser.add_argument("target", choices=["parser", "elaborator", "artifact", "export"])
    parser.add_argument("--seconds", type=int, default=600)
    call = parser.parse_args()
    corpus = ROOT / "tests/fuzz/corpus" / call.target
    corpus.mkdir(parents=True, exist_ok=True)
    flags = ["-timeout=20", "-rss_limit_mb=8000"]
    if call.target in ("parser", "elaborator"):
        seeds = source_seeds()
        (corpus.parent / "tokens.dict").write_text(dictionary())
        flags += [f"-max_len={MAX_SOURCE_BYTES}", f"-dict={corpus.parent / 'tokens.dict'}"]
    else:
        seeds = stored_seeds(call.elab, "cas/*" if call.target == "artifact" else "*.export")
        flags += [f"-max_len={MAX_STORED_BYTES}"]
    for seed in seeds:
        (corpus / hashlib.sha1(seed).hexdigest()).write_bytes(seed)
    # No crate has unsafe code, so a sanitizer would only slow the search.
    command = ["cargo", "+nightly", "fuzz", "run", "--fuzz-dir", "tests/fuzz", "--sanitizer", "none"]
    command += ["--features", "libfuzzer", call.target]
    environment = {**os.environ, "CARGO_PROFILE_RELEASE_LTO": "off"}
    # Frozen terms are never freed, so each batch of inputs gets a process of its own. That mode would drop
    # a seed that fails, and so the seeds first run alone.
    search = [f"-max_total_time={call.seconds}", "-fork=1", "-ignore_ooms=0", "-ignore_timeouts=0"]
    for stage in (["-runs=0"], search):
        line = [*command, "--codegen-units", "16", "--", *flags, *stage]
        if subprocess.run(line, cwd=ROOT, env=environment).returncode != 0:
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
