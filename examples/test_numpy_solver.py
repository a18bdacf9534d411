"""Run with `pytest test_numpy_solver.py`. Break a sign in the solver to see a diagnosis."""

from hypothesis import given, settings
from numpy_solver import solve

from walshexact import Problem
from walshexact.strategies import levels, problems
from walshexact.testing import assert_matches, cell_means


def my_solution(problem, n):
    p, q = cell_means(problem, n)
    return solve(p, q, float(problem.xi), float(problem.eta))


def test_the_papers_examples():
    for problem in (Problem.example(1), Problem.example(2)):
        assert_matches(my_solution(problem, 10), problem)


@settings(deadline=None)
@given(problems(), levels())
def test_random_problems(problem, n):
    assert_matches(my_solution(problem, n), problem, n=n)
