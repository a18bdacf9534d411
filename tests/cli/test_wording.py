"""Help and messages that a newcomer can read."""

import re
import shlex
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

import walshexact as wx
from walshexact.cli.main import app
from walshexact.testing import assert_matches

COMMANDS = typer.main.get_command(app).commands


def run(*words, code=0, **settings):
    result = CliRunner().invoke(app, list(words), catch_exceptions=False, **settings)
    assert result.exit_code == code
    return result.output


def test_the_examples_of_the_first_help_run():
    examples = re.findall(r"^    walshexact (.*)", run("--help"), re.MULTILINE)
    assert len(examples) == 3
    assert all(run(*shlex.split(example)) for example in examples)


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_no_notation_of_the_parser_and_uses_a_narrow_screen(name):
    text = run(name, "--help", terminal_width=50)
    assert not re.search(r"[{}<>]|\.\.\.|(-n|--means|--max-level) N\b", text)
    options = text.partition("Options:\n")[2].partition("\n\n")[0].splitlines()
    assert {len(line) - len(line.lstrip()) for line in options} == {2, 6}


def test_the_manual_names_the_commands_that_take_each_option():
    manual = (Path(__file__).parents[2] / "docs" / "commands.md").read_text("utf-8")
    rows = re.findall(r"^\| `(--\w+) (\S+)` \| (all|`[\w`, ]+`) \|", manual, re.MULTILINE)
    assert len(rows) == 5
    for option, value, named in rows:
        wanted = rf"^  {option} \S*{re.escape(value.replace(chr(92), ''))}"
        taking = {name for name in COMMANDS if re.search(wanted, run(name, "-h"), re.MULTILINE)}
        assert taking == (set(COMMANDS) if named == "all" else set(re.findall(r"\w+", named)))


def test_a_bad_value_is_called_so_once():
    assert "'--format': 'csv' is not one of" in run("check", "y", "--format", "csv", code=2)
    assert run("solve", "-n", "x", code=2).endswith("should be a valid integer\n")


def test_one_of_a_thing_is_singular():
    case = run("vectors", "--format", "table").splitlines()
    single = next(line.split()[0] for line in case if line.split()[1] == "0")
    text = run("conform", "--only", single, "--", "echo", "1", "2", code=1)
    assert "must have 1 number, and has 2" in text
    assert "of 1 case, 0 hold, 1 fails and 0 are undecided" in text
    with pytest.raises(wx.InputError, match="but it has 1 row or item"):
        wx.Problem(p="[[1, 2]]", eta="[1, 1]")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("u_1(t)", "u in u_1(t) is"),
        ("√1-x²", "in √1-x the root"),
        ("π + x² − ½ + √1−x", "in √1−x the root"),
        ("√(x) + log(2, π+x²) + 1", "log(2, π+x²) is read as the logarithm to the base π+x²;"),
        ("acot(⌊x⌋−½)", "acot(⌊x⌋−½) is read"),
    ],
)
def test_a_note_quotes_what_was_typed(text, note):
    assert note in " ".join(wx.Problem(q=text, eta=1).notes)


def test_the_worst_cell_comes_with_its_ends():
    problem = wx.Problem(eta=1, interval=(2, 4))
    with pytest.raises(AssertionError, match=re.escape("worst cell 2, [10/3, 4): given 5.0")):
        assert_matches([1, 1, 5], problem, cells=3)
    with pytest.raises(AssertionError, match="worst paley coefficient 1: given"):
        assert_matches([1, 5], problem, basis="paley")


def test_a_stiff_system_is_told_of_stiffness():
    stiff = wx.Problem(p="[[1e9, 1], [1, 1]]", q="[1, 0]", eta="[1, 1]")
    with pytest.raises(wx.UndecidedError, match="Likely causes are a stiff system"):
        wx.reference(stiff).at([1])
