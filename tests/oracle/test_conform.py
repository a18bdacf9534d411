import json
import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from walshexact import InputError
from walshexact.oracle.conformance.cases import run_case, select
from walshexact.oracle.conformance.protocol import request
from walshexact.oracle.conformance.vector_file import load_vectors, parse_vectors
from walshexact.oracle.conformance.vectors import vector_document

STORED = str(Path(__file__).parent.parent / "compatibility" / "vectors-1.json")
VECTORS = {vector.id: vector for vector in load_vectors(STORED)}
ONE_CELL = VECTORS["solve/one-cell"]

# A program that starts another. Both hold the named pipe open for as long as they live.
PARENT = """
import subprocess, sys, time
pipe = open(sys.argv[1], "w")
subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"], pass_fds=[pipe.fileno()])
print("started", file=pipe, flush=True)
print(8 / 7, flush=True)
time.sleep(float(sys.argv[2]))
"""


def python(code, *arguments):
    return [sys.executable, "-S", "-c", code, *arguments]


def answering(values, vector):
    command = python(f"print(*{np.ravel(values).tolist()})")
    return run_case(command, vector, "float64", 30)


@pytest.fixture
def lifeline(tmp_path):
    """A named pipe, and a wait until it has been written to or every writer has gone."""
    path = tmp_path / "lifeline"
    os.mkfifo(path)
    descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)

    def wait_for(content):
        deadline = time.monotonic() + 20
        while time.monotonic() < deadline:
            try:
                if os.read(descriptor, 100) == content:
                    return True
            except BlockingIOError:
                pass
            time.sleep(0.01)
        return False

    yield str(path), wait_for
    os.close(descriptor)


def test_the_request_is_as_documented():
    assert request(ONE_CELL).decode().splitlines()[:8] == [
        "protocol 1",
        "kind solve",
        "id solve/one-cell",
        "n 0",
        "xi 0.3333333333333333",
        "eta 1.0",
        "p_means 1.0",
        "q_means 2.0",
    ]
    assert b"q_means nan " in request(VECTORS["solve/example-2"])


@pytest.mark.parametrize(
    ("code", "verdict", "reason"),
    [
        ("print('# log'); print(8 / 7)", "holds", "within"),
        ("print('1.1428571428571428D+00')", "holds", "within"),
        ("import sys; sys.stderr.write('x' * 10**6); print(8 / 7)", "holds", "within"),
        ("print('unsupported')", "undecided", "does not support"),
        ("print(8 / 7 + 1e-9)", "fails", "ULP"),
        ("print('nan')", "fails", "nan"),
        ("pass", "fails", "must have 1 number, and has 0"),
        ("print(8 / 7, 1)", "fails", "and has 2"),
        ("print('hello')", "fails", "'hello' is not a real number"),
        ("import os; os.write(1, bytes(range(256)))", "fails", "binary"),
        ("print(8 / 7); raise SystemExit('no luck')", "fails", "status 1: 'no luck'"),
        ("import os; os.kill(os.getpid(), 9)", "fails", "signal 9"),
        ("while True: print('1 ' * 10**5)", "fails", "MiB"),
    ],
)
def test_whatever_a_program_does_is_a_verdict(code, verdict, reason):
    outcome = run_case(python(code), ONE_CELL, "float64", 30)
    assert outcome.verdict == verdict
    assert reason in outcome.reason


def test_mistakes_are_named():
    jhat, ramp = VECTORS["jhat/xi-on-edge"], VECTORS["transform/paley-ramp"]
    sequency = [0, 1, 3, 2, 6, 7, 5, 4]
    matrix = jhat.expected.reshape(8, 8)
    for values, vector, mistake in (
        (matrix.T, jhat, "jhat-not-transposed"),
        (matrix[sequency][:, sequency], jhat, "sequency-order"),
        (ramp.expected * 8, ramp, "scaled-by-n"),
        ([4 / 3], ONE_CELL, "xi-ignored"),
        ([1.142857], ONE_CELL, "few-digits"),
    ):
        assert answering(values, vector).diagnosis.mistake == mistake


# A right program, into which the tests below plant a line.
PROGRAM = """
import os, sys
case = dict(line.rstrip().split(" ", 1) for line in sys.stdin)
size = 2 ** int(case["n"])
p, q, v = ([*map(float, case.get(key, "").split())] for key in ("p_means", "q_means", "values"))
xi, eta, form = float(case.get("xi", 0)), float(case.get("eta", 0)), "%.17g"
h, k, y, bits = 1 / size, int(xi * size), [0] * size, int(case["n"])
{before}
if v:
    flipped = [int(format(i % 2**bits, "0%db" % bits)[::-1], 2) for i in range(size)]
    y = [sum(a * (-1) ** (j & i).bit_count() for a, i in zip(v, flipped)) * h for j in range(size)]
else:
    way = (k + 0.5) * h - xi
    y[k] = (eta + q[k] * way) / (1 + p[k] * way)
    for i in [*range(k + 1, size), *range(k - 1, -1, -1)]:
        j, s = (i - 1, h / 2) if i > k else (i + 1, -h / 2)
        y[i] = (y[j] * (1 - s * p[j]) + s * (q[j] + q[i])) / (1 + s * p[i])
{after}
print(*(form % value for value in y))
"""
FLUSH = "y = [a * (abs(a) >= 1e-12) for a in y]"


@pytest.fixture(scope="module")
def current():
    return {vector.id: vector for vector in parse_vectors(vector_document())}


def planted(vector, before="", after="", timeout=30):
    return run_case(python(PROGRAM.format(before=before, after=after)), vector, "float64", timeout)


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("solve/tiny-values", "", FLUSH),
        ("solve/tiny-values", "form = '%.17f'", FLUSH),
        ("solve/tiny-values", "", "y = [round(a, 15) for a in y]"),
        ("solve/tiny-forcing", "q = [a * (abs(a) > 1e-20) for a in q]", ""),
        ("solve/weak-p", "p = [a * (abs(a) > 1e-8) for a in p]", ""),
        ("solve/huge-values", "", "y = [min(a, 1e12) for a in y]"),
        ("solve/xi-just-below-edge", "k = int(xi * size + 1e-6)", ""),
        ("solve/512-cells", "", "y = [y[i % 256] for i in range(size)]"),
        ("solve/512-cells", "", "y = y[:256]"),
        ("solve/512-cells", "y = [0] * 256", ""),
        ("solve/512-cells", "", "size > 256 and os.kill(os.getpid(), 11)"),
        ("solve/1024-cells", "k %= 256", ""),
        ("solve/1024-cells", "p = [p[min(i, 255)] for i in range(size)]", ""),
        ("transform/512-values", "bits = min(bits, 8)", ""),
    ],
)
def test_each_optional_case_catches_a_bug(current, name, before, after):
    assert planted(current[name]).verdict == "holds"
    assert planted(current[name], before, after).verdict == "fails"


def test_values_that_are_flushed_to_zero_are_named(current):
    assert planted(current["solve/tiny-values"], "", FLUSH).diagnosis.mistake == "flushed-to-zero"


@pytest.mark.parametrize(
    ("name", "limit", "timeout"),
    [
        ("solve/512-cells", "sys.exit(print('unsupported'))", 30),
        ("solve/512-cells", "sys.exit('n is too large')", 30),
        ("solve/512-cells", "assert size <= 256", 30),
        ("solve/512-cells", "print('Assertion failed', file=sys.stderr); os.abort()", 30),
        ("solve/512-cells", "import time; time.sleep(60)", 0.2),
        ("solve/tiny-forcing", "form = '%.17f'", 30),
        ("solve/huge-values", "form = '*****%.0s'", 30),
    ],
)
def test_a_right_program_with_a_limit_skips_only_optional_cases(current, name, limit, timeout):
    assert planted(current[name], limit, timeout=timeout).verdict == "skipped"
    required = replace(current[name], optional="")
    assert planted(required, limit, timeout=timeout).verdict in ("fails", "undecided")


def test_skipped_cases_are_listed_and_can_be_required(walshexact_command):
    program = ["--", *python(PROGRAM.format(before="assert size <= 256", after=""))]
    only = ["--only", "solve/one-cell", "--only", "solve/512-*"]
    done = walshexact_command("conform", *only, *program)
    assert done.returncode == 0
    assert "not tested, as the program declined it: solve/512-cells" in done.stdout
    assert walshexact_command("conform", *only, "--strict", *program).returncode == 1
    assert walshexact_command("conform", *only[2:], *program).returncode == 3


def test_further_kinds_run_only_on_request(walshexact_command):
    def ids(*words):
        program = python("print('unsupported')")
        done = walshexact_command("conform", *words, "--format", "json", "--", *program)
        return [case["id"] for case in json.loads(done.stdout)["cases"]]

    assert ids("--only", "*/one-cell") == ["solve/one-cell", "jhat/one-cell"]
    assert ids("--only", "*/one-cell", "--with", "system")[2:] == ["system/one-cell"]
    assert ids("--only", "cells/three") == ["cells/three"]


def test_a_mistake_in_a_system_is_named():
    vector = select(parse_vectors(vector_document(["system"])), ["system/oscillator"])[0]
    stacked = vector.expected.reshape(-1, 2).T
    assert answering(stacked, vector).diagnosis.mistake == "unknowns-stacked"


def test_selection():
    every = list(VECTORS.values())
    assert {v.kind for v in select(every, ["jhat", "solve/example-*"])} == {"jhat", "solve"}
    with pytest.raises(InputError, match="no case matches 'slove'"):
        select(every, ["slove"])


@pytest.mark.parametrize(("sleep", "timeout", "verdict"), [("0", 30, "holds"), ("60", 2, "fails")])
def test_no_process_outlives_its_case(lifeline, sleep, timeout, verdict):
    path, wait_for = lifeline
    assert run_case(python(PARENT, path, sleep), ONE_CELL, "float64", timeout).verdict == verdict
    assert wait_for(b"")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_no_process_outlives_an_interruption(lifeline, number):
    path, wait_for = lifeline
    words = ["conform", "--vectors", STORED, "--timeout", "50", "--", *python(PARENT, path, "60")]
    with subprocess.Popen(
        [sys.executable, "-m", "walshexact", *words],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as conform:
        assert wait_for(b"started\n")
        conform.send_signal(number)
        assert b"Traceback" not in conform.communicate(timeout=20)[1]
    assert conform.returncode == 128 + number
    assert wait_for(b"")


def test_a_crash_fails_its_own_case_only(walshexact_command):
    code = "import sys; assert 'one-cell' not in sys.stdin.read(); print(1, 0, 0, 0)"
    only = ["--only", "solve/one-cell", "--only", "transform/constant"]
    done = walshexact_command("conform", *only, "--format", "json", "--", *python(code))
    assert done.returncode == 1
    assert [case["verdict"] for case in json.loads(done.stdout)["cases"]] == ["fails", "holds"]


def test_there_is_no_shell(walshexact_command, tmp_path):
    done = walshexact_command("conform", "--vectors", STORED, "--", "echo 1 > made")
    assert done.returncode == 2
    assert "No shell" in done.stderr
    assert not (tmp_path / "made").exists()


def test_a_key_with_two_values_in_a_vector_file_gets_a_note(walshexact_command, tmp_path):
    path, stored = tmp_path / "twice.json", Path(STORED).read_text(encoding="ascii")
    path.write_text(stored.replace('"expected":', '"expected": [7], "expected":', 1))
    program = ["--only", "solve/one-cell", "--", *python("print(8 / 7)")]
    done = walshexact_command("conform", "--vectors", str(path), *program)
    assert done.returncode == 0
    assert "more than one value for 'expected' in one object: the last is read" in done.stderr
    load_vectors(STORED, note=pytest.fail)
