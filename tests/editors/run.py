#!/usr/bin/env python3
"""Runs a real editor against `elab server`, with the settings of docs/editors.md as they stand there.

The editor opens a file, sees its error, mends it, hovers, and jumps to a definition.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
FILES = {
    "elab.toml": "",
    "numbers.lean": "open nat\n\n-- The answer.\ndefinition answer : ℕ := 42\n",
    "main.lean": "import numbers\nexample : ∃ n, n = answer := exists.intro answr rfl\n",
}


def settings(language: str) -> str:
    page = (HERE.parent.parent / "docs/editors.md").read_text(encoding="utf-8")
    return page.split(f"```{language}\n")[1].split("```")[0]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("elab", type=os.path.abspath, help="the binary to test")
    parser.add_argument("editor", choices=["emacs", "nvim"])
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        project, own = Path(scratch, "my proofs"), Path(scratch, "own")
        project.mkdir()
        own.mkdir()
        for name, text in FILES.items():
            (project / name).write_text(text, encoding="utf-8")
        (own / "elab").symlink_to(options.elab)
        if options.editor == "emacs":
            (own / "init.el").write_text(settings("elisp"), encoding="utf-8")
            command = ["emacs", "--batch", "-f", "package-initialize", "-l", f"{own}/init.el", "-l", f"{HERE}/emacs.el"]
        else:
            (own / "init.lua").write_text(settings("lua"), encoding="utf-8")
            command = ["nvim", "--headless", "-n", "-i", "NONE", "-u", f"{own}/init.lua", "-l", f"{HERE}/neovim.lua"]
        environment = {"PATH": f"{own}{os.pathsep}{os.environ['PATH']}", "ELAB_HOME": str(own), "LC_ALL": "C.UTF-8"}
        return subprocess.run(command, cwd=project, env=os.environ | environment, timeout=300, check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
