"""The check is fed small developments that are wrong in one way each."""

import os
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

from walshexact.claims.running.kernel import coq
from walshexact.claims.running.kernel.checking import check_kernel
from walshexact.claims.running.kernel.development import Development
from walshexact.exceptions import InputError

IMPORT = "From Walsh Require Import Statements.\n"
EXAMPLE = "\nExample first_example := first_holds.\n"
HONEST = {
    "Statements": "Definition first : Prop := forall n, n + 0 = n.\n"
    "Definition second : Prop := forall P : Prop, P \\/ ~ P.\n",
    "First": IMPORT + "Theorem first_holds : first. Proof. intro; auto. Qed." + EXAMPLE,
    "Second": IMPORT + "Require Import Classical_Prop.\n"
    "Theorem second_holds : second. Proof. exact classic. Qed.\n"
    "Example second_example := second_holds True.\n",
}
FROM_FALSE = "\nTheorem first_holds : first. Proof. destruct {}. Qed." + EXAMPLE
ADMITTED = IMPORT + "Theorem first_holds : first. Admitted." + EXAMPLE
ENDLESS = IMPORT + "Theorem first_holds : first. Proof. do 1000000 do 1000000 idtac. Qed." + EXAMPLE


@pytest.fixture(scope="module")
def shared_cache(tmp_path_factory):
    return tmp_path_factory.mktemp("cache")


@pytest.fixture(autouse=True)
def warm_cache(monkeypatch, shared_cache):
    """Every wrong development meets a cache in which the honest one has passed."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(shared_cache))
    assert all(result.checked for result in check().values())


@pytest.fixture
def started(monkeypatch, warm_cache):
    """The processes that the check starts."""
    processes, start = [], subprocess.Popen

    def recorded(*arguments, **options):
        processes.append(start(*arguments, **options))
        return processes[-1]

    monkeypatch.setattr(subprocess, "Popen", recorded)
    return processes


def check(progress=None, **changes):
    return check_kernel(progress, development=Development(HONEST | changes))


def test_each_theorem_gets_its_own_axioms_and_progress_reaches_the_end():
    steps = []
    results = check(lambda *step: steps.append(step))
    assert results["first"].axioms == ()
    assert results["second"].axioms == ("Classical_Prop.classic",)
    assert [(done, total) for _, done, total in steps] == [(k, 6) for k in range(1, 7)]
    assert {"First.v", "first", "coqchk"} < {name for name, _, _ in steps}


WRONG = {
    "admitted": (ADMITTED, "assumes First.first_holds"),
    "axiom": (IMPORT + "Axiom gap : False." + FROM_FALSE.format("gap"), "assumes First.gap"),
    "namesake of a listed axiom": (
        IMPORT
        + "Module Classical_Prop. Axiom classic : False. End Classical_Prop."
        + FROM_FALSE.format("Classical_Prop.classic"),
        "assumes First.Classical_Prop.classic",
    ),
    "endless recursion": (
        IMPORT
        + "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking."
        + FROM_FALSE.format("(loop 0)"),
        "assumed to be guarded",
    ),
    "added hypothesis": (
        IMPORT + "Theorem first_holds : False -> first. Proof. tauto. Qed." + EXAMPLE,
        "expected to have type",
    ),
    "statement redefined": (
        "Definition first := True.\nTheorem first_holds : first. Proof. exact I. Qed." + EXAMPLE,
        "expected to have type",
    ),
    "admitted example": (
        HONEST["First"].replace(":= first_holds.", ": first. Admitted."),
        "assumes First.first_example",
    ),
    "no example": (HONEST["First"].removesuffix(EXAMPLE), "`Example first_example` must stand"),
    "no proof": (IMPORT, "`Theorem first_holds` must stand"),
    "proof in a comment": (f"(*\n{HONEST['First']}*)", "was not found"),
    "wrong proof": (HONEST["First"].replace("auto", "reflexivity"), "First.v:2: "),
    "missing import": ("From Walsh Require Absent.\n" + HONEST["First"], "Absent.v is missing"),
    "imports itself": ("From Walsh Require First.\n" + HONEST["First"], "circle"),
    "undeclared import": ("Require Walsh.Second.\n" + HONEST["First"], "First.v:1: "),
}


@pytest.mark.parametrize("fault", WRONG)
def test_a_fault_costs_its_own_theorem_and_no_other(fault):
    source, reason = WRONG[fault]
    results = check(First=source)
    assert not results["first"].checked
    assert reason in results["first"].failure
    assert results["second"].checked


def test_a_changed_statement_is_not_answered_from_the_cache():
    results = check(Statements=HONEST["Statements"].replace("n + 0", "n + 1"))
    assert (results["first"].checked, results["second"].checked) == (False, True)


def test_what_coqchk_rejects_is_lost(monkeypatch, tmp_path):
    strict = tmp_path / "coqchk"
    strict.write_text(
        '#!/bin/sh\ncase "$*" in *Walsh.First*) echo "ill typed" >&2; exit 1;; esac\n'
        f'exec {shutil.which("coqchk")} "$@"\n'
    )
    strict.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    results = check()
    assert results["first"].failure == "coqchk rejects it: ill typed"
    assert results["second"].checked


def test_a_second_run_only_asks_which_coq_is_installed(started):
    assert check()["first"].checked
    assert [process.args[-1] for process in started] == ["--version", "Probe.v"]


def test_other_libraries_make_a_new_run(monkeypatch, started):
    monkeypatch.setattr(coq, "LIBRARIES", coq.LIBRARIES[:1])
    assert check()["first"].checked
    assert "First.v" in [process.args[-1] for process in started]


def test_an_interrupted_run_leaves_no_process_and_no_pass(monkeypatch, started):
    def interrupt(step, done, total):
        if step == "Second.v":
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr("walshexact.claims.running.kernel.checking.usable_cores", lambda: 2)
        with pytest.raises(KeyboardInterrupt):
            check(interrupt, First=ENDLESS, Second=HONEST["Second"] + "(* not cached *)")
    assert "First.v" in [process.args[-1] for process in started]
    assert all(process.returncode is not None for process in started)
    monkeypatch.setattr(coq, "SECONDS_PER_RUN", 4)
    assert "did not finish within 4 seconds" in check(First=ENDLESS)["first"].failure


def test_two_runs_at_once_keep_their_own_answers(monkeypatch, tmp_path):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    with ThreadPoolExecutor(2) as pool:
        honest, admitted = pool.submit(check), pool.submit(check, First=ADMITTED)
    assert [result.checked for result in honest.result().values()] == [True, True]
    assert [result.checked for result in admitted.result().values()] == [False, True]


def test_a_cache_that_cannot_be_written_is_done_without(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    assert check()["first"].checked


def test_a_missing_library_is_named_with_the_way_to_install_it(monkeypatch):
    monkeypatch.setattr(coq, "LIBRARIES", (*coq.LIBRARIES, "mathcomp.absent"))
    with pytest.raises(InputError, match=r"absent.*apt-get install"):
        check()


def test_an_unknown_theorem_is_refused():
    with pytest.raises(InputError, match="'third'"):
        check_kernel(only=["third"], development=Development(HONEST))
