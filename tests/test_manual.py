"""The manual's examples run, its links lead somewhere, and it documents the whole public API."""

import re
import subprocess
import sys

import pytest

import walshexact
from manual import BLOCK, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def run_examples(page):
    command = [sys.executable, ROOT / "tests" / "manual.py", page]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=400)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples(page):
    done = run_examples(page)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize(
    "block",
    ["python\n>>> 1 + 1\n3", "console\n$ echo 2\n3", "console\n$ false", "console\n$ seq 3\n1\n3"],
)
def test_a_wrong_example_is_caught(tmp_path, block):
    (page := tmp_path / "page.md").write_text(f"```{block}\n```\n")
    assert "AssertionError" in run_examples(page).stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https?:|#)([\w./-]+)(?:#[^)]*)?\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_public_names_are_the_documented_ones():
    text = (ROOT / "docs" / "api.md").read_text("utf-8")
    documented = set(re.findall(r"^\| `(\w+)", text, re.MULTILINE))
    assert documented == set(walshexact.__all__)
    assert all(getattr(walshexact, name).__name__ == name for name in documented)


def test_the_readme_lists_every_page():
    listed = re.findall(r"^\| \[.*?\]\((docs/\S+)\)", PAGES[0].read_text("utf-8"), re.MULTILINE)
    assert sorted(ROOT / name for name in listed) == PAGES[1:]
