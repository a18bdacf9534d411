"""Install the project as users do, outside the checkout, and run the README there."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CHECK_A_MAT_FILE = """
import subprocess, scipy.io
scipy.io.savemat("y.mat", {"y": [0.25, 0.75]})
subprocess.run("walshexact check y.mat --q 1 --eta 0".split(), check=True)
"""


def requirement(source: str, folder: Path) -> str:
    if source == "git":
        # The pip that comes with Python 3.11 takes a named URL only if it has a host.
        return ROOT.as_uri().replace("file://", "git+file://localhost", 1)
    # The wheel is built from the sdist, so a file that the sdist lacks is missed in both.
    build = [sys.executable, "-m", "build", "--outdir", folder / "dist", ROOT]
    subprocess.run(build, check=True, stdout=subprocess.DEVNULL)
    return next(folder.glob("dist/*.whl" if source == "wheel" else "dist/*.tar.gz")).as_uri()


def check(source: str, python: str, kernel: bool, files: bool) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        scripts = folder / "venv" / "bin"
        subprocess.run([python, "-m", "venv", scripts.parent], check=True)
        install = [scripts / "python", "-m", "pip", "install", "-q", "--disable-pip-version-check"]
        pinned = ["-c", ROOT / "constraints.txt"]
        location = requirement(source, folder)
        wanted = f"walshexact{'[files]' * files} @ {location}"
        subprocess.run([*install, *pinned, wanted], check=True, cwd=folder)
        if not any(folder.glob("venv/lib/*/site-packages/walshexact/py.typed")):
            sys.exit("py.typed was not installed")
        environment = {**os.environ, "PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
        for command in (
            [scripts / "walshexact", "verify", *(["--kernel"] if kernel else [])],
            [scripts / "python", ROOT / "tests" / "manual.py", ROOT / "README.md"],
            *([[scripts / "python", "-c", CHECK_A_MAT_FILE]] if files else []),
        ):
            subprocess.run(command, check=True, cwd=folder, env=environment)
    print(f"{source}: installed with {python}; verify and the README's examples ran")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--python", default=sys.executable)
    parser.add_argument("--kernel", action="store_true", help="have Coq check the proofs too")
    parser.add_argument("--files", action="store_true", help="install the extra, and use it")
    parser.add_argument("sources", nargs="+", choices=["wheel", "sdist", "git"])
    arguments = parser.parse_args()
    for chosen in arguments.sources:
        check(chosen, arguments.python, arguments.kernel, arguments.files)
