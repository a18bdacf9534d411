"""LaTeX comes in blocks that fit a page, and loses nothing on the way."""

import csv
import re

import pytest
from typer.testing import CliRunner

from walshexact import InputError
from walshexact.cli.main import app
from walshexact.output.latex_tables import latex_table
from walshexact.output.latex_widths import width, wrapped


def run(line, form="latex"):
    words = [*line.split(), "--format", form]
    result = CliRunner().invoke(app, words, catch_exceptions=False)
    assert result.exit_code == 0
    return result.stdout


def blocks(latex):
    """Each block as rows of cells, the headings first."""
    bodies = re.findall(r"\\begin\{(?:tabular|array)\}\{.*?\}\n(.*?)\\end", latex, re.DOTALL)
    lines = (body.replace("\\hline\n", "").split(" \\\\\n")[:-1] for body in bodies)
    return [[[re.sub(r"^\$|\$$", "", c) for c in row.split(" & ")] for row in b] for b in lines]


def test_a_small_table_and_a_small_matrix_are_plain():
    assert run("solve --example 1 -n 0") == (
        "\\begin{tabular}{rr}\n\\hline\n$x$ & $\\overline{y}_{0}$ \\\\\n\\hline\n"
        "$[0, 1)$ & $\\frac{5}{4}$ \\\\\n\\hline\n\\end{tabular}\n"
    )
    assert run("matrix walsh -n 1") == (
        "\\left(\\begin{array}{rr}\n1 & 1 \\\\\n1 & -1 \\\\\n\\end{array}\\right)\n"
    )


@pytest.mark.parametrize(
    "line",
    [
        "error --example 2 -n 3..4",
        "verify --list",
        "solve --example 1 -n 7",
        "reference --p x --eta 1 --at 1 --at 1e-100 --digits 3000",
        "matrix walsh -n 6",
        "matrix system -n 1 --p exp(x) --xi 1/3 --digits 90",
    ],
)
def test_each_block_fits_a_page(line):
    found = blocks(run(line))
    assert len(found) > 1
    for rows in found:
        assert len(rows) * 12 < 550
        assert sum(max(map(width, column)) + 12 for column in zip(*rows, strict=True)) <= 345


@pytest.mark.parametrize(
    ("latex", "points"),
    [
        (r"-1.5 \pm 2 \cdot 10^{-31}", 69.7),
        (r"\mbox{block-multistep-equals-system}", 130.7),
        ("[1/8, 1/4)", 41.1),
    ],
)
def test_the_estimated_width_is_near_that_of_pdflatex(latex, points):
    assert 0.98 * points <= width(latex) <= 1.1 * points


def test_a_long_table_keeps_every_row():
    found = blocks(run("solve --q 1 --eta 0 -n 11 --basis paley"))
    assert {tuple(rows[0]) for rows in found} == {("k", "c_k")}
    assert [row[0] for rows in found for row in rows[1:]] == list(map(str, range(2048)))


def test_a_large_matrix_keeps_every_entry_in_its_place():
    entries = {
        (int(row[0]), int(j)): entry
        for header, *rows in blocks(run("matrix walsh -n 6"))
        for row in rows
        for j, entry in zip(header[1:], row[1:], strict=True)
    }
    rows = csv.reader(run("matrix walsh -n 6", "csv").splitlines())
    assert entries == {(i, j): entry for i, row in enumerate(rows) for j, entry in enumerate(row)}


def test_a_long_number_keeps_every_digit():
    line = "reference --p x --eta 1 --at 1 --digits 3000"
    joined = "".join(row[1] for rows in blocks(run(line)) for row in rows[1:])
    assert joined.partition(r"\pm")[0].strip() == run(line, "table").split()[3]


def test_a_long_fraction_and_a_long_sum_wrap_between_their_parts():
    assert "".join(wrapped(rf"\frac{{{'7' * 30} \xi}}{{3}}", 60)) == rf"({'7' * 30} \xi)/3"
    assert wrapped(r"\frac{1}{2} \xi^{2} - \frac{1}{3}", 30) == [
        r"\frac{1}{2} \xi^{2}",
        r"- \frac{1}{3}",
    ]


def test_words_wrap_to_keep_a_table_whole():
    row = [r"\mbox{a-long-name-of-a-claim}", r"\mbox{a source of many words}"] * 2
    ((_, *lines),) = blocks("".join(latex_table(list("abcd"), [row])))
    assert len(lines) > 1
    assert "".join(line[0][6:-1] for line in lines) == "a-long-name-of-a-claim"


def test_math_mode_gets_no_empty_line():
    assert "\n\n" not in run("matrix jhat -n 1 --xi xi")


def test_check_refuses_a_table_in_blocks(tmp_path):
    (tmp_path / "y.tex").write_text(run("solve --example 1 -n 6"), encoding="utf-8")
    with pytest.raises(InputError, match="--format json or csv"):
        run(f"check {tmp_path / 'y.tex'} --example 1", "table")
