"""Run the examples on one page of the manual: `python tests/manual.py PAGE`.

A ```python block is executed, as a doctest if it has prompts; a page's blocks share their names.
In a ```console block each `$` line is run, and the lines below it must be all that it prints,
but for spacing and progress. `…` stands for text left out, and `# exit 2` for the exit code.
"""

import contextlib
import doctest
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PROGRESS = re.compile(r"^verify: \d+ of \d+ steps?$", re.MULTILINE)


def run_python(code, names, page):
    if not code.startswith(">>>"):
        known = set(names)
        exec(compile(code, f"<{page.name}>", "exec"), names)
        for name in [name for name in names if name.startswith("test_") and name not in known]:
            names[name]()
        return
    test = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False)
    assert not results.failed
    names.update(test.globs)


def run_console(text):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for example in re.split(r"^\$ ", text.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, *shown = example.splitlines()
        done = subprocess.run(
            command,
            shell=True,
            env={**os.environ, "PATH": path},
            encoding="utf-8",
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        code = re.search(r"# exit (\d+)$", command)
        assert done.returncode == (int(code[1]) if code else 0), f"{command}\n{done.stdout}"
        printed = " ".join(PROGRESS.sub("", done.stdout).split())
        parts = (re.escape(" ".join(part.split())) for part in " ".join(shown).split("…"))
        assert re.fullmatch(".*".join(parts), printed), f"{command}\nprinted:\n{done.stdout}"


def run_page(page):
    names = {"__name__": "manual"}
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        shutil.copytree(ROOT / "examples", "examples")
        for language, text in BLOCK.findall(page.read_text(encoding="utf-8")):
            if language == "python":
                run_python(text, names, page)
            else:
                run_console(text)


if __name__ == "__main__":
    run_page(Path(sys.argv[1]).resolve())
