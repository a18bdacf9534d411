"""The report's formulas fit a phone, and nothing in them is set too small."""

import base64
import re

import pytest

from walshexact.claims.reporting.formula_breaks import parts
from walshexact.claims.reporting.typeset import formula_image, legible
from walshexact.claims.running.registry import all_claims

PHONE = 253  # points inside a claim, on a screen of 390 px


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("claim", ["eq-5.6", "eq-5.13", "determinant", "theorem-5.2"])
def test_a_wide_formula_comes_in_parts_that_fit_a_phone(claim):
    page = "".join(map(formula_image, all_claims()[claim].formulas))
    images = map(base64.b64decode, re.findall('base64,(.*?)"', page))
    widths = [float(re.search(rb'width="([0-9.]+)pt"', svg)[1]) for svg in images]
    assert sum(widths) > PHONE >= max(widths)


def test_a_formula_breaks_at_its_loosest_sign_and_never_in_brackets():
    premise, conclusion = parts(r"a < b, \;\; c = d \quad \Rightarrow \quad e = \frac{f + g}{2}")
    assert parts(premise) == [r"a < b, \;\; ", "c = d "]
    assert parts(conclusion) == [r"\quad \Rightarrow \quad e ", r"= \frac{f + g}{2}"]
    for whole in (r"\frac{f + g}{2}", r"\left|\frac{1}{2} - a\right|", "(a + b)"):
        assert parts(whole) == [whole]


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\left(p{\left(s\right)} + 1\right)^{2}", "(p(s) + 1)^{2}"),
        (r"y{\left(\frac{1}{2}\right)}", r"y\left(\frac{1}{2}\right)"),
        (r"e^{- \int_{0}^{x} p{\left(s\right)}} q", r"\, \exp\left(- \int_{0}^{x} p(s)\right) q"),
        (r"e^{x}", r"e^{x}"),
    ],
)
def test_low_brackets_and_tall_exponents_keep_their_size(latex, expected):
    assert legible(latex) == expected
