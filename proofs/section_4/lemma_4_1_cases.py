"""The three cases in the proof of Lemma 4.1: the integrals J₁, J₂, J₃ and L₁, L₂, L₃."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

from walshexact.claims.proving.compare import Comparisons, differs, equal
from walshexact.claims.proving.smt import Facts
from walshexact.claims.proving.sympy_identities import Sides
from walshexact.claims.proving.z3_terms import Term, assume, function, iff
from walshexact.claims.running.claim import Claim
from walshexact.claims.running.erratum import Erratum, Place, misprint
from walshexact.formulas.integration import lemma_entry

from ..support.integrals import Function, linear_mean, overlap
from ..support.setting import ORDER, Grid, any_cells, any_unit_grid, grids

SURVIVES = "None. The value that the proof goes on to state is right, and so is Lemma 4.1."


@dataclass(frozen=True)
class Entry:
    """The integrals that make up a_ij. Each method is ∫₀^h dx of an integral of the kernel."""

    g: Grid
    i: Any
    j: Any

    def before_shift(self, start: Function, end: Function) -> Any:
        """Of D(t ∔ j/2ⁿ) from start(x) to end(x). That kernel is 2ⁿ on the cell j."""
        cell = self.j * self.g.h, (self.j + 1) * self.g.h
        return linear_mean(lambda x: overlap(start(x), end(x), *cell), 0, self.g.h)

    def after_shift(self, start: Any, end: Any) -> Any:
        """Of D(t) between constant limits."""
        return overlap(start, end, 0, self.g.h)

    def moving(self, start: Function, end: Function) -> Any:
        """Of D(t) from start(x) to end(x)."""
        return linear_mean(lambda x: self.after_shift(start(x), end(x)), 0, self.g.h)

    def shifted(self, r: Any) -> Any:
        """r/2ⁿ ∔ j/2ⁿ. Of r⊕j a proof knows only that it is natural, and 0 just for r = j."""
        if not isinstance(self.j, Term):
            return (r ^ self.j) * self.g.h
        joint = function("xor_with_j", whole=True)(r)
        assume(joint >= 0, iff(joint == 0, r == self.j))
        return joint * self.g.h

    def between(self, start: Any, end: Any) -> Any:
        """`before_shift` between constant limits."""
        return overlap(start, end, self.j * self.g.h, (self.j + 1) * self.g.h)

    @property
    def where(self) -> dict[str, object]:
        return {**self.g.where, "i": self.i, "j": self.j}


def any_entry() -> Entry:
    """For z3: any entry of any grid. Every quantity here is a length, measured in cells."""
    g = any_unit_grid()
    return Entry(g, *any_cells(g, "i j"))


def entries(n: int, side: int) -> Iterator[Entry]:
    """The entries whose row has this sign of i − (k* − 1)."""
    for g in grids(n):
        for i, j in product(range(g.size), repeat=2):
            if ORDER[side](i, g.home):
                yield Entry(g, i, j)


def j1(e: Entry) -> Any:
    """The value stated for J₁."""
    return e.g.h - (e.g.xi - e.g.home * e.g.h) if e.j == e.g.home else 0


def case_one(e: Entry) -> Sides:
    """Each display for k* ≤ i."""
    h, star, xi, i, j = e.g.h, e.g.star, e.g.xi, e.i, e.j
    edge, start = (star - 1) * h, e.shifted(star - 1)
    j2, j3 = h if (star <= j) & (j < i) else 0, h / 2 if i == j else 0
    yield e.between(xi, star * h), j1(e)
    yield e.between(edge, star * h) - e.between(edge, xi), j1(e)
    yield e.after_shift(start, start + h) - e.after_shift(start, start + xi - edge), j1(e)
    yield e.between(star * h, i * h), j2
    yield e.before_shift(lambda x: i * h, lambda x: x + i * h), j3
    yield j1(e) + j2 + j3, lemma_entry(i, j, *e.g.place)


def case_two(e: Entry) -> Sides:
    """Each display for k* = i + 1."""
    h, xi, i, start = e.g.h, e.g.xi, e.i, e.shifted(e.i)
    value = e.g.middle - xi if i == e.j else 0
    yield e.before_shift(lambda x: xi, lambda x: x + i * h), value
    yield e.moving(lambda x: start + xi - i * h, lambda x: start + x), value
    yield value, lemma_entry(i, e.j, *e.g.place)


def l1(e: Entry) -> Any:
    """The value stated for L₁."""
    return -e.g.h / 2 if e.i == e.j else 0


def case_three(e: Entry) -> Sides:
    """Each display for k* > i + 1."""
    h, star, xi, i, j = e.g.h, e.g.star, e.g.xi, e.i, e.j
    edge, start, home_start = (star - 1) * h, e.shifted(i), e.shifted(star - 1)
    l2, l3 = -h if (i + 1 <= j) & (j <= star - 2) else 0, edge - xi if j == star - 1 else 0
    yield -e.before_shift(lambda x: x + i * h, lambda x: (i + 1) * h), l1(e)
    yield -e.moving(lambda x: start + x, lambda x: start + h), l1(e)
    yield -e.between((i + 1) * h, edge), l2
    yield -e.between(edge, xi), l3
    yield -e.after_shift(home_start, home_start + xi - edge), l3
    yield l1(e) + l2 + l3, lemma_entry(i, j, *e.g.place)


def case_claim(
    number: str, side: int, displays: Callable[[Entry], Sides], statement: str, *slips: Place
) -> Claim:
    """The claim for the rows with this sign of i − (k* − 1)."""
    claim = Claim(
        f"lemma-4.1-case-{number.lower()}",
        f"Lemma 4.1, Case {number}",
        statement,
        depends_on=("lemma-4.1-integral", "finite-sums", "integral-rules"),
        argument="The integral of `lemma-4.1-integral` is split at the edges of the cells"
        " (`integral-rules`), and z3 evaluates each part as a signed length.",
        # Case II is not split into parts, so it states no more than the lemma does.
        coq=f"lemma_4_1_case_{number.lower()}" if side else "lemma_4_1",
        remarks=slips,
    )

    @claim.proof
    def each_display() -> Facts:
        """Each integral has the value stated, and they add up to the lemma's entry."""
        e = any_entry()
        assume(ORDER[side](e.i, e.g.home))
        yield from (left == right for left, right in displays(e))

    @claim.check("instances", start=1, up_to=3)
    def with_real_shifts(n: int) -> Comparisons:
        """The same displays, with the dyadic sums computed."""
        for e in entries(n, side):
            for display, (left, right) in enumerate(displays(e), 1):
                yield equal(left, right, **e.where, display=display)

    return claim


right_of_xi = case_claim(
    "I",
    1,
    case_one,
    "For k* ≤ i the entry is J₁ + J₂ + J₃, where J₁ = k*/2ⁿ − ξ for j = k* − 1, J₂ = 1/2ⁿ for"
    " k* ≤ j < i, and J₃ = 1/2ⁿ⁺¹ for j = i. Otherwise each is 0.",
    misprint("Lemma 4.1, Case I", "J₃ :=, where J₃ is already defined", "J₃ ="),
)


@right_of_xi.proof
def one_whole_cell() -> Facts:
    """The shift by j/2ⁿ keeps the integral over a whole cell r, which is a term of J₂ or L₂."""
    e = any_entry()
    (r,), h = any_cells(e.g, "r"), e.g.h
    yield e.between(r * h, (r + 1) * h) == e.after_shift(e.shifted(r), e.shifted(r) + h)


SIGN = Erratum(
    "J₁ adds an integral that should be subtracted",
    printed="the integral over the cell of ξ plus that from (k* − 1)/2ⁿ to ξ",
    corrected="the first integral minus the second",
    kind="false",
    effect=SURVIVES,
    formulas=(
        r"\int_{(k^*-1)h}^{k^*h} + \int_{(k^*-1)h}^{\xi}",
        r"\int_{(k^*-1)h}^{k^*h} - \int_{(k^*-1)h}^{\xi}",
    ),
)
UPPER_LIMIT = Erratum(
    "A dyadic shift is applied to the right end of a cell",
    printed="the upper limit (r + 1)/2ⁿ ∔ j/2ⁿ, with r = k* − 1 in J₁ and r = i in L₁",
    corrected="(r/2ⁿ ∔ j/2ⁿ) + 1/2ⁿ: the shift moves a cell, and leaves its right end behind",
    kind="false",
    effect=SURVIVES,
    formulas=(r"(r + 1) h \dotplus j h", r"(r h \dotplus j h) + h"),
)
AT_ENTRY = "At n = {n} and ξ = {ξ}, for the entry ({i}, {j}), "


@right_of_xi.refuted(
    Place(
        SIGN,
        "Lemma 4.1, Case I, the first two lines for J₁",
        AT_ENTRY + "J₁ is {left}, and its printed first line is {right}.",
    )
)
def sign_in_j1(n: int) -> Comparisons:
    """J₁ equals its first line as printed."""
    for e in entries(n, 1):
        edge, end = e.g.home * e.g.h, e.g.star * e.g.h
        yield equal(
            e.between(e.g.xi, end), e.between(edge, end) + e.between(edge, e.g.xi), **e.where
        )


@right_of_xi.refuted(
    Place(
        UPPER_LIMIT,
        "Lemma 4.1, Case I, the second line for J₁",
        AT_ENTRY + "the first term of J₁ is {left}, and with the printed limit {right}.",
    )
)
def limit_in_j1(n: int) -> Comparisons:
    """The integral over the cell of ξ equals its shifted form as printed."""
    for e in entries(n, 1):
        printed = e.after_shift(e.shifted(e.g.home), e.shifted(e.g.star))
        yield equal(e.between(e.g.home * e.g.h, e.g.star * e.g.h), printed, **e.where)


at_xi = case_claim(
    "II",
    0,
    case_two,
    "For k* = i + 1 the entry is (2k* − 1)/2ⁿ⁺¹ − ξ if j = i, and 0 otherwise.",
)


ONLY_IF = Erratum(
    "“If” stands for “only if”",
    printed="a_ij ≠ 0 if i = j = k* − 1",
    corrected="a_ij ≠ 0 only if i = j = k* − 1",
    kind="notation",
    effect=SURVIVES,
    formulas=(
        r"i = j = k^* - 1 \Rightarrow a_{ij} \neq 0",
        r"a_{ij} \neq 0 \Rightarrow i = j = k^* - 1",
    ),
)


@at_xi.refuted(
    Place(
        ONLY_IF,
        "Lemma 4.1, Case II",
        "At n = {n}, ξ = {ξ} is the middle of its cell, and the entry ({i}, {j}) is {left}.",
    ),
    levels=range(1, 4),
)
def diagonal_is_not_zero(n: int) -> Comparisons:
    """The diagonal entry of the cell of ξ is not 0."""
    for e in entries(n, 0):
        if e.i == e.j:
            entry, _ = next(iter(case_two(e)))
            yield differs(entry, 0, **e.where)


left_of_xi = case_claim(
    "III",
    -1,
    case_three,
    "For k* > i + 1 the entry is L₁ + L₂ + L₃, where L₁ = −1/2ⁿ⁺¹ for j = i, L₂ = −1/2ⁿ for"
    " i < j < k* − 1, and L₃ = (k* − 1)/2ⁿ − ξ for j = k* − 1. Otherwise each is 0.",
)
left_of_xi.proof(one_whole_cell)


@left_of_xi.refuted(
    Place(
        UPPER_LIMIT,
        "Lemma 4.1, Case III, the first form of L₁",
        AT_ENTRY + "L₁ is {left}, and with the printed limit {right}.",
    )
)
def limit_in_l1(n: int) -> Comparisons:
    """L₁ equals its first form as printed."""
    for e in entries(n, -1):
        yield equal(l1(e), printed_l1(e), **e.where)


def printed_l1(e: Entry) -> Any:
    """The first form of L₁."""
    return -e.moving(lambda x: e.shifted(e.i) + x, lambda x: e.shifted(e.i + 1))
