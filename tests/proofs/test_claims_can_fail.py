"""A wrong formula or a wrong definition turns a claim to `fails`, with the smallest witness."""

import importlib.util
import inspect
import sys
from dataclasses import replace
from pathlib import Path
from types import CodeType, SimpleNamespace

import pytest
from flint import fmpq

from walshexact.claims.outcome import Settings
from walshexact.claims.proving.evaluation import Reading
from walshexact.claims.proving.lemmas import Statement
from walshexact.claims.proving.search import search
from walshexact.claims.running.registry import all_claims
from walshexact.claims.running.runner import run_claims, run_step
from walshexact.claims.running.standing import judge
from walshexact.formulas import (
    blocks,
    bound,
    determinant,
    integration,
    multistep,
    operands,
    second_order,
)
from walshexact.walsh import circulants, paley, triangular
from walshexact_proofs.notation import i, is_cell
from walshexact_proofs.section_5 import theorem_5_2
from walshexact_proofs.section_5.defect import printed_m
from walshexact_proofs.section_5.error_bound import bound_with
from walshexact_proofs.section_5.error_recursion import PRINTED_DELTA
from walshexact_proofs.section_5.moduli import z
from walshexact_proofs.section_6 import examples
from walshexact_proofs.support.setting import grid_at


def benchmark(name):
    spec = importlib.util.spec_from_file_location(
        name, Path(__file__).parents[2] / "benchmarks" / f"{name}.py"
    )
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


mutation, statement_mutation = benchmark("mutation"), benchmark("statement_mutation")


def edited(function, old, new):
    source = inspect.getsource(function)
    assert source.count(old) == 1
    module = compile(source.replace(old, new), "<edited>", "exec")
    return mutation.applied(function, next(c for c in module.co_consts if isinstance(c, CodeType)))


def alone(id_):
    """The standing of a claim by its own steps."""
    claim = replace(all_claims()[id_], depends_on=())
    return judge(
        claim, [run_step(step, Settings(max_level=2, examples=30)) for step in claim.steps], {}
    )


@pytest.mark.parametrize(
    ("id_", "function", "old", "new", "witness"),
    [
        (
            "lemma-4.1",
            integration.lemma_entry,
            "return -h\n",
            "return h\n",
            {"n": 2, "k*": 3, "i": 0, "j": 1},
        ),
        (
            "lemma-4.1",
            integration.lemma_entry,
            "home < j < i",
            "home < j < i - 1",
            {"n": 2, "k*": 1, "i": 2, "j": 1},
        ),
        (
            "lemma-5.1",
            integration.step_integral_mean,
            "a[i + 1 : home]",
            "a[i:home]",
            {"n": 1, "k*": 2, "cell": 1},
        ),
        ("determinant", determinant.determinant_factor, "1 - p", "1 + p", {"n": 1, "k*": 2}),
        ("determinant", integration.midpoint_offset, "home + 1", "home - 1", {"n": 0, "k*": 1}),
        (
            "multistep-equals-system",
            multistep.multistep,
            "direction * h",
            "h",
            {"n": 1, "ξ": "1/2", "cell": 1},
        ),
        ("multistep-equals-system", multistep.home_value, "1 + p", "1 - p", {"n": 0, "ξ": "0"}),
        (
            "eq-2.1",
            paley.dirichlet_kernel,
            "range(count)",
            "range(1, count)",
            {"n": 0, "left": 0, "right": 1},
        ),
        (
            "eq-2.2",
            circulants.dyadic_circulant,
            "i ^ j",
            "(i + j) % len(indices)",
            {"n": 2, "a": "[1, 0, 0, 0]"},
        ),
        (
            "orthonormality",
            paley.walsh,
            "rademacher(k, x)",
            "rademacher(0, x)",
            {"n": 2, "i": 0, "j": 3},
        ),
        ("table-1", multistep.next_value, "q + q_next", "2 * q", {"n": 5, "column": 1}),
        ("table-2", multistep.next_value, "1 - p *", "1 - p_next *", {"n": 5, "column": 2}),
        ("theorem-5.2", bound.defect_terms, "return omega1_q,", "return 0,", {"n": 0, "p": "0"}),
    ],
)
def test_a_mistake_fails_with_the_smallest_witness(id_, function, old, new, witness):
    with edited(function, old, new):
        standing = alone(id_)
    assert standing.verdict == "fails"
    assert {key: standing.witness[key] for key in witness} == witness


@pytest.mark.parametrize("id_", ["lemma-4.1", "multistep-equals-system"])
def test_a_transposed_jhat_fails(id_):
    old = "return _jhat_from_zero(n) - intercepts * walsh_integrals, -slopes * walsh_integrals"
    new = "return [m.transpose() for m in (" + old.removeprefix("return ") + ")]"
    with edited(triangular.jhat_on_cell, old, new):
        standing = alone(id_)
    assert (standing.verdict, standing.witness["n"]) == ("fails", 1)


def test_a_mistake_past_every_finite_check_fails_the_proof():
    with edited(integration.lemma_entry, "home < j < i", "home < j < i < 10**6"):
        standing = alone("lemma-4.1")
    assert standing.verdict == "fails"
    assert int(standing.witness["i"]) >= 10**6


def test_a_loop_that_stops_past_every_finite_check_fails_the_proof():
    with edited(multistep.multistep, "(1, len(p))", "(1, min(len(p), 10**6))"):
        assert alone("recurrence").verdict == "fails"


def test_a_failure_takes_down_what_rests_on_it():
    with edited(integration.step_integral_mean, "a[i + 1 : home]", "a[i:home]"):
        run = run_claims(["lemma-5.1", "eq-3.8", "multistep-cases"], Settings(max_level=1))
    assert [standing.verdict for standing in run.asked] == ["fails", "holds", "undecided"]


def test_a_second_misprint_in_a_table_fails(monkeypatch):
    monkeypatch.setitem(
        examples.PRINTED, 1, examples.PRINTED[1].replace("0.00097615", "0.00097616")
    )
    assert alone("table-1").witness == {
        "n": 10,
        "column": 8,
        "left": "0.00097615",
        "right": "0.00097616",
    }


def test_the_random_search_finds_and_shrinks_a_counterexample_to_the_printed_bound():
    def printed_bound(example):
        n = example.bound().n
        problem = example.manufactured(n) if example.from_solution else None
        statement = Statement((abs(z(i)) <= bound_with(printed_m),), (is_cell(i),))
        found = Reading(problem).check(statement) if problem else ()
        return (comparison.at(n=n, step="(5.21)") for comparison in found)

    outcome = search(theorem_5_2.examples(), printed_bound, examples=200, seed=4)
    assert outcome.verdict == "fails"
    # The versions of Hypothesis differ in which of these two they shrink to.
    assert (outcome.witness["p"], outcome.witness["n"]) in (("-1/2", 1), ("-1", 2))


def test_no_later_level_rescues_the_printed_delta():
    def printed(n):
        grid = grid_at(n, fmpq(1, 3))
        instance = SimpleNamespace(g=grid, p_means=[fmpq(-3)] * 2**n)
        return Reading(instance).value(PRINTED_DELTA, {})

    assert [printed(n) for n in range(3, 17)] == [2, -1] * 7


@pytest.mark.parametrize("id_", ["eq-2.1", "eq-3.4", "lemma-5.1", "m3", "eq-5.9", "eq-5.19"])
def test_no_sampled_mutant_of_a_displayed_formula_survives(id_):
    mutants = list(statement_mutation.mutants(all_claims()[id_]))
    fates = {statement_mutation.fate(mutant) for mutant in mutants[:: len(mutants) // 4]}
    assert "refuted" in fates and "survived" not in fates


@pytest.mark.parametrize("target", mutation.targets(mutation.CLOSED_FORMS), ids=lambda t: t.name)
def test_a_sample_of_mutants_is_caught(target):
    mutants = list(mutation.mutants(target))
    sample = mutants[:: len(mutants) // 5]
    assert len(sample) >= 5
    assert [m.label for m in sample if not (mutation.failure(m) or mutation.is_equivalent(m))] == []


def test_the_original_is_not_caught_and_a_real_mutant_is_not_called_equivalent():
    (target,) = (
        t for t in mutation.targets(mutation.CLOSED_FORMS) if t.name == "determinant_factor"
    )
    assert not mutation.failure(mutation.Mutant(target, "", "", target.function.__code__))
    assert not mutation.is_equivalent(
        next(m for m in mutation.mutants(target) if "1 + p * h / 3" in m.label)
    )


def test_every_closed_form_is_mutated():
    modules = (blocks, bound, determinant, integration, multistep, operands, second_order)
    folder = Path(bound.__file__).parent
    assert {file.stem for file in folder.glob("[a-z]*.py")} == {
        Path(m.__file__).stem for m in modules
    }
    for module in modules:
        functions_here = inspect.getmembers(module, inspect.isfunction)
        own = {name for name, f in functions_here if f.__module__ == module.__name__}
        for name, class_ in inspect.getmembers(module, inspect.isclass):
            methods = inspect.getmembers(class_, inspect.isfunction)
            if class_.__module__ == module.__name__:
                own |= {f"{name}.{method}" for method, _ in methods if not method.startswith("__")}
        assert own == set(mutation.CLOSED_FORMS.get(module.__name__, ()))
