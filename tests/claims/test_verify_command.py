"""`walshexact verify` as a user runs it."""

import csv
import json
import os
import signal
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from walshexact.claims.proving import smt
from walshexact.claims.running.kernel import checking
from walshexact.claims.running.kernel.checking import KernelResult
from walshexact.cli.main import app
from walshexact.exceptions import InputError
from walshexact.formulas import bound

COMMAND = [sys.executable, "-m", "walshexact", "verify"]


def verify(*words):
    return CliRunner().invoke(app, ["verify", "--jobs", "1", *words], catch_exceptions=False)


def test_json_from_two_processes_in_any_folder_is_that_from_one(tmp_path):
    words = ["table-1", "5.15", "--format", "json"]
    done = subprocess.run([*COMMAND, *words, "--jobs", "2"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0
    assert b"steps" in done.stderr
    assert not list(tmp_path.iterdir())
    document = json.loads(done.stdout)
    assert document == json.loads(verify(*words).stdout)
    table, inequality = document["claims"]
    assert document["schema"] == "walshexact/verify/1"
    assert (table["verdict"], table["evidence"]) == ("corrected", "instances")
    assert table["erratum"]["witness"] == {
        "n": 7,
        "column": 8,
        "left": table["erratum"]["corrected"],
        "right": table["erratum"]["printed"],
    }
    assert (inequality["id"], inequality["erratum"]) == ("eq-5.15", None)


def test_a_named_claim_is_explained():
    text = verify("Table 1", "eq-3.8").stdout
    assert "table-1 · Table 1: corrected, instances, 5 ≤ n ≤ 10" in text
    assert "As printed  0.00778590" in text
    assert "Assumes     eq-3.7" in text


def test_csv_and_latex():
    rows = list(csv.reader(verify("table-1", "--format", "csv").stdout.splitlines()))
    assert rows[1] == ["table-1", "Table 1", "corrected", "instances", "5 ≤ n ≤ 10"]
    assert verify("table-1", "--format", "latex").stdout.isascii()
    assert verify("--list", "--format", "latex").stdout.isascii()


def test_max_level_lowers_the_finite_checks_only():
    document = json.loads(verify("2.1", "--max-level", "1", "--format", "json").stdout)
    assert [step["range"] for step in document["claims"][0]["steps"]] == [
        "n ≤ 1",
        "all n",
        "all n",
        "n ≤ 1",
    ]


def test_a_failure_exits_with_1_and_is_in_the_report(monkeypatch, tmp_path):
    monkeypatch.setattr(bound.total_bound, "__code__", (lambda omega_y, z_bound: z_bound).__code__)
    result = verify("5.5", "--max-level", "0", "--report", str(tmp_path / "report.html"))
    assert result.exit_code == 1
    assert "eq-5.5 · (5.5): fails" in result.stdout
    assert "Not established" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_an_undecided_claim_exits_with_3(monkeypatch):
    monkeypatch.setattr(smt, "_solve", lambda script: ("timeout", {}))
    result = verify("rho")
    assert result.exit_code == 3
    assert "z3 gave no answer: timeout" in result.stdout


def test_without_coq_an_argument_is_not_called_proved():
    document = json.loads(verify("3.8", "--format", "json").stdout)
    (claim,) = document["claims"]
    assert (claim["evidence"], claim["kernel"], document["kernel"]) == ("argued", None, None)


def with_results(monkeypatch, **failures):
    """Stands in for Coq, which the tests of the kernel run."""

    def check_kernel(progress, only):
        progress("Threshold.v", 1, 1)
        names = [*sorted(only), *failures]
        return {name: KernelResult(name, ("classic",), failures.get(name)) for name in names}

    monkeypatch.setattr(checking, "check_kernel", check_kernel)


def test_a_theorem_of_coq_is_reported_in_every_form(monkeypatch, tmp_path):
    with_results(monkeypatch)
    result = verify("3.8", "--kernel", "--format", "json", "--report", str(tmp_path / "r.html"))
    (claim,) = json.loads(result.stdout)["claims"]
    assert result.exit_code == 0
    assert "Coq: 1 of 1 step\n" in result.stderr
    assert claim["kernel"] == {"theorem": "eq_3_8", "axioms": ["classic"]}
    assert (claim["evidence"], claim["assumes"]) == ("proved", [])
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<code>eq_3_8</code>" in page and "eq-3.8 --seed 0 --kernel" in page
    assert "`eq_3_8`, with the axioms: classic" in verify("3.8", "--kernel").stdout


@pytest.mark.parametrize("theorem", ["eq_3_8", "eq_3_7", "one_that_no_claim_names"])
def test_a_proof_that_coq_rejects_never_exits_with_0(monkeypatch, theorem):
    with_results(monkeypatch, **{theorem: "line 3 is wrong"})
    result = verify("3.8", "--kernel")
    assert result.exit_code == 3
    assert f"Coq did not accept {theorem}: line 3 is wrong" in result.stdout


def test_without_coq_installed_the_kernel_check_says_how_to_get_it(tmp_path):
    environment = {**os.environ, "PATH": str(tmp_path)}
    done = subprocess.run([*COMMAND, "--kernel"], env=environment, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert "apt" in done.stderr and "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["lemma-4.2"], "Did you mean .*lemma-4.1"),
        (["1.4"], "is a definition"),
        (["--max-level", "60"], "limit n ≤ 8"),
        (["--max-level", "-1"], "at least 0"),
        (["--examples", "0"], "--examples"),
        (["--examples", "10000000"], "100,000"),
        (["--jobs", "0"], "--jobs"),
        (["--report", "missing/report.html"], "folder does not exist"),
        (["--errata", "."], "it is a folder"),
        (["--export", "taken"], "it is a file"),
    ],
)
def test_bad_input_is_refused_before_the_run(words, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").write_text("mine")
    monkeypatch.setattr("walshexact.claims.running.runner.run_claims", None)
    with pytest.raises(InputError, match=message):
        verify(*words)
    assert (tmp_path / "taken").read_text() == "mine"


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_ends_every_process_without_a_traceback(jobs, tmp_path):
    process = subprocess.Popen(
        [*COMMAND, "--jobs", jobs, "eq-3.2", "--report", "report.html"],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert b"steps" in process.stderr.readline()
    os.killpg(process.pid, signal.SIGINT)
    # The pipes close only when the workers have gone too.
    output, errors = process.communicate(timeout=120)
    assert process.returncode in (130, -signal.SIGINT)
    assert b"Traceback" not in errors
    assert not output
    assert not list(tmp_path.iterdir())
