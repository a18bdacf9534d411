"""The closed forms against the definitions, over random polynomials and ξ."""

from flint import fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from walshexact import Problem
from walshexact.formulas.determinant import determinant
from walshexact.formulas.integration import step_integral_mean
from walshexact.walsh.system import assemble
from walshexact.walsh.triangular import jhat
from walshexact_proofs.section_4.lemma_4_1 import closed_form, conjugated
from walshexact_proofs.support.manufactured import Manufactured, text
from walshexact_proofs.support.setting import grid_at

seeded = settings(max_examples=50, derandomize=True, deadline=None, database=None)
numbers = st.builds(fmpq, st.integers(-21, 21), st.integers(1, 12))
polynomials = st.lists(numbers, max_size=4).map(fmpq_poly)
points = st.builds(lambda k, size: fmpq(k % size, size), st.integers(0, 999), st.integers(1, 99))
grids = st.builds(grid_at, st.integers(0, 4), points)
cases = st.builds(Manufactured, grids, polynomials, polynomials)


@seeded
@given(cases)
def test_lemma_4_1(case):
    assert conjugated(case.g.level, jhat(case.g.level, case.g.xi)) == closed_form(case.g)


@seeded
@given(cases)
def test_lemma_5_1(case):
    closed = [step_integral_mean(case.p_means, i, *case.g.place) for i in range(case.g.size)]
    assert case.averaged_integral(case.p_means) == closed


@seeded
@given(cases)
def test_the_determinant(case):
    dense, _ = assemble(case.p_means, case.q_means, case.g.home, case.g.xi, fmpq(0))
    assert dense.det() == determinant(case.p_means, *case.g.place)


@seeded
@given(cases)
def test_a_witness_can_be_typed_back_in(case):
    assert Problem(q=text(case.q), eta=0).q.exact_means(case.g.level) == case.q_means
