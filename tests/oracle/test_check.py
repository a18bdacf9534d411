import decimal
import io
import json
import shlex
import sys
from fractions import Fraction

import numpy as np
import pytest

from walshexact import Problem, solve
from walshexact.cli.main import main

ONE, TWO = ("--example", "1"), ("--example", "2")


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*words, stdin=""):
        monkeypatch.setattr(sys, "argv", ["walshexact", *words])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as end:
            main()
        printed = capsys.readouterr()
        return end.value.code, printed.out or printed.err

    return run


def right(example, n=3):
    return solve(Problem.example(example), n).to_numpy().tolist()


@pytest.mark.parametrize("form", ["json", "csv"])
@pytest.mark.parametrize("n", ["1", "3"])
@pytest.mark.parametrize("digits", [(), ("--digits", "5"), ("--digits", "40")])
@pytest.mark.parametrize("problem", [ONE, TWO])
def test_our_own_output_holds(run, form, n, digits, problem):
    _, text = run("solve", *problem, "-n", n, *digits, "--format", form)
    assert run("check", "-", *problem, stdin=text)[0] == 0
    other = ("--p", "x^2", "--q", "1-2/x^3", "--xi", "1/2", "--eta", "4.01")
    assert run("check", "-", *other, stdin=text)[0] == 1


def test_our_json_names_its_basis(run):
    _, text = run("solve", *ONE, "-n", "3", "--basis", "sequency", "--format", "json")
    assert run("check", "-", *ONE, stdin=text)[0] == 0
    code, output = run("check", "-", *ONE, "--basis", "paley", "--format", "json", stdin=text)
    document = json.loads(output)
    assert (code, document["verdict"]) == (1, "fails")
    assert document["diagnosis"]["mistake"] == "sequency-order"


@pytest.mark.parametrize(("form", "digits"), [("%.6g", 6), ("%.4f", 5), ("%.2e", 3)])
def test_few_digits_are_judged_to_those_digits(run, form, digits):
    y = right(1)
    code, output = run("check", "-", *ONE, stdin="\n".join(form % v for v in y))
    assert code == 0
    assert f"judged to the {digits} digits printed" in output
    y[5] += 2 * 10.0 ** (1 - digits)
    assert run("check", "-", *ONE, stdin="\n".join(form % v for v in y))[0] == 1


def test_full_digits_are_not_called_few(run):
    assert "digits" not in run("check", "-", *ONE, stdin=repr(right(1)))[1]


def test_one_digit_decides_nothing(run):
    assert run("check", "-", *ONE, stdin="1 1 1 2")[0] == 3
    assert run("check", "-", "--eta", "1", stdin="1 1 1 1")[0] == 0
    assert run("check", "-", "--eta", "0.3", stdin="0 0 0 0")[0] == 1


@pytest.mark.parametrize("start", ["\n", "y\n\n", "nan\n", '""\n', "7.5\n", "# y\n\n\n"])
def test_an_undefined_cell_may_be_blank_or_anything(run, start):
    text = start + "\n".join(map(repr, right(2)[1:])) + "\n\n"
    code, output = run("check", "-", *TWO, stdin=text)
    assert (code, "n = 3" in output) == (0, True)


def test_blank_lines_are_no_cells_where_all_is_defined(run):
    text = "\n" * 9 + "\n\n".join(map(repr, right(1))) + "\n" * 9
    assert run("check", "-", *ONE, stdin=text)[0] == 0


def test_two_undefined_cells_of_four_are_not_read_as_a_lower_level(run):
    problem = Problem(p="1/(x-1/3)", xi="3/4", eta=1)
    text = "\n\n" + "\n".join(map(repr, solve(problem, 2).to_numpy().tolist()[2:]))
    assert run("check", "-", *problem.arguments(), stdin=text)[0] == 0


def test_float32(run, tmp_path):
    single = np.array(right(1), dtype=np.float32)
    np.save(tmp_path / "y.npy", single)
    assert run("check", "y.npy", *ONE)[0] == 0
    assert "[float32]" in run("check", "y.npy", *ONE, "--dtype", "float64")[1]
    for text in (repr(single.tolist()), " ".join(map(str, single))):
        assert "[float32]" in run("check", "-", *ONE, stdin=text)[1]
        assert run("check", "-", *ONE, "--dtype", "float32", stdin=text)[0] == 0


def test_the_last_line_reproduces_the_failure(run, tmp_path):
    (tmp_path / "it's $y.csv").write_text("a,b\n1.5,2.5\n3.25,nan\n")
    first = run("check", "it's $y.csv", "--p", "-x", "--eta", "-1/2", "--column", "b")
    assert first[0] == 1
    assert run(*shlex.split(first[1].partition("reproduce: ")[2])[1:]) == first


@pytest.mark.parametrize(
    ("words", "text", "cause"),
    [
        (("-", *ONE), "1.5 2.5 3.5", "3 values, which is not a power of two"),
        (("-", *ONE), "y\n4\n1.5\n2.5\n3.5\n4.5", "header or a count"),
        (("missing.csv", *ONE), "", "cannot read missing.csv"),
        ((".", *ONE), "", "cannot read"),
        (("-", *ONE, "--rtol", "nan"), "1.5", "rtol"),
        (("-", *ONE, "--column", "z"), "x,y\n0,1.5", "'x', 'y'"),
        (("-", *TWO, "--basis", "paley"), "1.5 2.5", "no Walsh coefficients"),
        (("-", "--p", "-8", "--eta", "1"), "1 2 3 4", "singular"),
    ],
)
def test_bad_input_names_its_cause(run, words, text, cause):
    code, output = run("check", *words, stdin=text)
    assert code == 2
    assert cause in output


@pytest.mark.parametrize("form", ["json", "csv"])
@pytest.mark.parametrize("scheme", ["means", "true-integral"])
def test_an_ode_on_its_own_interval_and_cells(run, form, scheme):
    ode = "u'' + t*u = t^2; u(1) = 1; u'(1) = 0"
    words = ("--ode", ode, "--from", "-1", "--to", "2", "--cells", "6", "--scheme", scheme)
    _, text = run("solve", *words, "--format", form)
    code, output = run("check", "-", *words, "--dtype", "exact", "--format", "json", stdin=text)
    document = json.loads(output)
    assert (code, document["n"], document["cells"]) == (0, None, 6)
    assert (document["unknowns"], document["scheme"]) == (["u", "u'"], scheme)
    code, output = run("check", "-", *words[:-1], "midpoints", stdin=text)
    assert (code, f"--scheme {scheme} " in output) == (1, True)
    again = shlex.split(output.partition("reproduce: ")[2])[1:]
    assert run(*again, stdin=text) == (code, output)


def decimals(xi, digits):
    values = solve(Problem(p="x", q=1, xi=xi, eta=2), 2).values
    with decimal.localcontext(prec=digits):
        return "\n".join(str(decimal.Decimal(v.numerator) / v.denominator) for v in values)


@pytest.mark.parametrize("digits", [50, 500])
def test_a_file_is_judged_to_all_its_digits(run, digits):
    words = ("check", "-", "--p", "x", "--q", "1", "--xi", "1/3", "--eta", "2")
    good, slipped = decimals("1/3", digits), decimals(Fraction(1 / 3), digits)
    for option in (("--digits", str(digits)), ("--rtol", f"1e-{digits - 5}")):
        assert run(*words, *option, stdin=good)[0] == 0
        code, output = run(*words, *option, stdin=slipped)
        assert (code, "ξ was rounded to a double" in output) == (1, True)
    for text, said in ((good, "They hold with --digits"), (slipped, "To judge all, give --digits")):
        code, output = run(*words, stdin=text)
        assert (code, f"carry {digits} digits" in output, said in output) == (0, True, True)
    code, output = run(*words, "--digits", str(2 * digits), stdin=good)
    assert (code, f"judged to the {digits} digits printed" in output) == (0, True)


def test_the_options_that_accept_a_failure_do(run):
    text = "\n".join(repr(v + 1e-10 * (-1) ** i) for i, v in enumerate(right(1)))
    document = json.loads(run("check", "-", *ONE, "--format", "json", stdin=text)[1])
    assert (document["verdict"], document["agreeing_digits"]) == ("fails", 10)
    assert run("check", "-", *ONE, *document["accepted_with"], stdin=text)[0] == 0


def test_few_printed_digits_can_hide_a_first_order_mistake(run):
    code, output = run("check", "-", *ONE, stdin="\n".join(f"{v:.3f}" for v in right(1, 10)))
    assert (code, "print more digits" in output) == (0, True)


def test_no_error_is_no_ulp(run):
    assert "error 0 (0 ULP)" in run("check", "-", "--p", "1", "--eta", "1", stdin="0.8 0.48")[1]


@pytest.mark.parametrize(
    ("text", "code", "key"),
    [
        ('{"values": [1, 2], "values": [0.8, 0.48]}', 0, "'values'"),
        ('{"values": [0.8, 0.48], "values": [1, 2]}', 1, "'values'"),
        ('[{"y": 0.8}, {"y": 7, "y": 0.48}]', 0, "'y'"),
        ('{"y": 7, "y": 0.8}\n{"y": 0.48}\n', 0, "'y'"),
        ('{"values": [0.8, 0.48], "values": [0.8, 0.48]}', 0, None),
        ('[{"y": 0.8}, {"y": 0.48}]', 0, None),
    ],
)
def test_a_json_key_with_two_values_gets_a_note(run, text, code, key):
    found, output = run("check", "-", "--p", "1", "--eta", "1", "--format", "json", stdin=text)
    notes = [note for note in json.loads(output)["notes"] if "JSON" in note]
    expected = f"The JSON gives more than one value for {key} in one object: the last is read."
    assert (found, notes) == (code, [expected] if key else [])
