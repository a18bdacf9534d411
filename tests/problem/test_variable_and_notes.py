"""The variable and the notes on reading reach every result, command and stored copy."""

import json
import pickle

import mpmath
import pytest
import sympy
from typer.testing import CliRunner

import walshexact as wx
from walshexact.arithmetic import budget
from walshexact.cli.main import app
from walshexact.problem.lists import point_items
from walshexact.testing import assert_matches

NOTED = ["--q", "2^3^2*s", "--eta", "0", "--var", "s"]
NOTE = "q: 2^3^2 is read as 2^(3^2); MATLAB takes the left power first"
COMMANDS = [
    ["solve", "-n", "1"],
    ["solve", "-n", "1", "--basis", "paley"],
    ["reference", "--at", "1"],
    ["error", "-n", "1"],
    ["bound", "-n", "1"],
    ["bound", "--tolerance", "100"],
    ["check", "-"],
]


def run(*words):
    result = CliRunner().invoke(app, list(words), input="32 160", catch_exceptions=False)
    assert result.exit_code == 0
    return result


def integral(q, **options):
    return wx.reference(wx.Problem(q=q, eta=0, **options))(1)


def agrees(value, decimal):
    return abs(value.mid - wx.Exact(decimal)) < wx.Exact("1e-29")


def test_the_integrals_are_the_ones_meant():
    assert agrees(integral("Log[2, 2+x]"), "1.31219246127450513700129215084")
    assert agrees(integral("exp(-E^2/2)", variable="E"), "0.855624391892148803173304620280045061")


def test_the_variable_survives():
    problem = wx.Problem(p="E", q="exp(-E^2/2)", eta="e", variable="E")
    assert problem.notes == ()
    assert problem.arguments()[-2:] == ["--var", "E"]
    copies = [
        pickle.loads(pickle.dumps(problem)),
        eval(repr(problem), {"Problem": wx.Problem}),
        wx.Problem(**problem.texts()),
    ]
    assert all(copy == problem and copy.q.node is problem.q.node for copy in copies)
    assert problem != wx.Problem(p="E", q="exp(-E^2/2)", eta="e")
    assert "variable" not in wx.Problem(q="t", eta=0).texts()


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({"p": "1/T", "q": "sin(t)"}, "T has no value"), ({"p": "X", "q": "x"}, "X has no value"),
        ({"eta": "E", "variable": "E"}, "without E"), ({"q": "x", "variable": "s"}, "'x'"),
        ({"variable": "sin"}, "meaning"),
        ({"variable": "Pi"}, "meaning"), ({"variable": 1}, "name"),
        ({"variable": "a b"}, "name"), ({"variable": "x²"}, "name"), ({"variable": ""}, "name"),
        ({"variable": "π"}, "name"), ({"q": sympy.Symbol("E")}, "variable="),
        ({"q": sympy.Symbol("t") / sympy.Symbol("T")}, "T has no value"),
        ({"q": sympy.Function("step")(sympy.Symbol("x"))}, "unknown function"),
        ({"q": sympy.I, "variable": "I"}, "'I'"),
    ],
)  # fmt: skip
def test_refusals(bad, message):
    with pytest.raises(wx.InputError, match=message):
        wx.Problem(**{"eta": 0, **bad})


@pytest.mark.parametrize("name", ["E", "e", "T"])
def test_a_sympy_symbol_is_not_a_constant_of_its_name(name):
    symbol = sympy.Symbol(name)
    problem = wx.Problem(p=mpmath.e, q=sympy.E * symbol, eta=sympy.E, variable=symbol)
    plain = wx.Problem(p="e", q="e*x", eta="e")
    assert (problem.p.node, problem.q.node, problem.notes) == (plain.p.node, plain.q.node, ())


@pytest.mark.parametrize(
    ("given", "note"),
    [
        ({"p": "t", "q": "x"}, "t in p and x in q"), ({"xi": "010/20"}, "ξ: 010"),
        ({"eta": "2e+1"}, "η: 2e+1"), ({"p": "[0,5, 1,5]"}, "p: '0,5' is read as two"),
        ({"q": "[1,000]"}, "q: '1,000' is read as two"), ({"q": ["2^1^2", 1]}, "q: 2^1^2"),
    ],
)  # fmt: skip
def test_each_part_of_a_problem_has_its_notes(given, note):
    problem = wx.Problem(**{"eta": 0, **given})
    assert [text[: len(note)] for text in problem.notes] == [note]
    assert pickle.loads(pickle.dumps(problem)).notes == problem.notes
    assert wx.solve(problem, 1).notes[-1:] == problem.notes


def test_ordinary_lists_have_no_notes():
    assert wx.Problem(p="[0,5]", q="[1,2,3,4]", eta=0).notes == ()


def test_cell_values_pickle_after_use_as_a_function():
    y = wx.reference(wx.Problem(q=[1, 3], eta=0))
    assert 2 in pickle.loads(pickle.dumps(y))(1)


def test_notes_that_have_no_result_to_stand_in_are_warnings():
    problem = wx.Problem(q="2^3^2*x", eta=0)
    with pytest.warns(UserWarning, match="MATLAB"):
        assert_matches([32, 160], problem)
    with pytest.warns(UserWarning, match="x: 2e-1"):
        assert wx.solve(problem, 1)("2e-1") == 32


@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
def test_every_command_takes_the_variable_and_gives_the_note_once(words):
    table = run(*words, *NOTED)
    assert (table.stderr.count(NOTE), table.stdout.count(NOTE)) == (1, 0)
    document = json.loads(run(*words, *NOTED, "--format", "json").stdout)
    assert (document["problem"]["variable"], document["notes"].count(NOTE)) == ("s", 1)


def test_matrix_takes_them_too():
    result = run("matrix", "system", "-n", "1", "--p", NOTED[1], "--var", "s", "--format", "json")
    assert json.loads(result.stdout)["notes"] == ["p" + NOTE[1:]]
    assert NOTE[1:] in result.stderr


@pytest.mark.parametrize("words", COMMANDS, ids=" ".join)
def test_a_command_has_one_budget_from_its_first_reading_on(words, monkeypatch):
    started = []

    class Recorded:
        get, reset = budget._running.get, budget._running.reset

        def set(self, value, running=budget._running):
            started.append(value[0])
            return running.set(value)

    monkeypatch.setattr(budget, "_running", Recorded())
    run(*words, *NOTED, "--budget", "50")
    assert started == [50]


def test_a_list_of_points():
    words = ["reference", "--q", "1", "--eta", "0", "--format", "json"]
    document = json.loads(run(*words, "--at", "0,0.5,1", "--at", "2e-1").stdout)
    assert document["at"] == ["0", "0.5", "1", "2e-1"]
    assert len(document["values"]) == 4
    assert "x: 2e-1 is read as" in document["notes"][-1]
    assert point_items("[0, 1]") == point_items("{0, 1}") == point_items("0, 1") == ["0", "1"]
    assert point_items("1/4,1/2") == ["1/4", "1/2"]
    assert point_items("1e-4,3e-4") == ["1e-4", "3e-4"]
    assert point_items("2E3,5") == ["2E3", "5"]
    assert point_items("min(0,1)") == ["min(0,1)"]


@pytest.mark.parametrize("text", ["0,5", "0,1", "0,1pi", "0,25, 0,5", "1,000", "0,05,1", "0,,1"])
def test_a_decimal_comma_is_no_list_of_points(text):
    with pytest.raises(wx.InputError, match=r"ambiguous|empty"):
        point_items(text)
