"""Ties for the code that is not translated: what it computes, stated as theorems for Coq."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from random import Random
from typing import NamedTuple

from flint import fmpq, fmpq_mat

from walshexact.claims.running.kernel import symbols, translation
from walshexact.formulas.blocks import Blocks
from walshexact.walsh import circulants, system, transform, triangular

# Every cell of ξ on up to 8 cells, and a few on more.
LOOP_SIZES = [(size, home) for size in range(1, 9) for home in range(size)]
LOOP_SIZES += [(16, 0), (16, 5), (16, 15), (32, 11)]


@dataclass(frozen=True)
class Tie:
    """`theorems` speak of `subject`, so they count only if its instances hold."""

    name: str
    subject: str
    theorems: tuple[str, ...]
    facts: Callable[[], Iterator[str]]
    tactic: str
    imports: str = "Statements"

    @property
    def module(self) -> str:
        return self.name.title().replace("_", "")

    def source(self) -> str:
        lines = [
            f"(** Generated from {self.subject}. *)",
            "From Coq Require Import QArith Reals List.",
            f"From Walsh Require Import {self.imports}.",
            "Import ListNotations. Open Scope R_scope.",
        ]
        names = []
        for place, fact in enumerate(self.facts()):
            names.append(name := f"instance{place}")
            lines.append(f"Definition {name} := {fact}.")
            lines.append(f"Lemma {name}_holds : {name}. Proof. unfold {name}; {self.tactic}. Qed.")
        conjunction = " /\\ ".join(names)
        proof = reduce(lambda rest, name: f"conj {name}_holds ({rest})", reversed(names), "I")
        lines.append(f"Definition {self.name} : Prop := {conjunction} /\\ True.")
        lines.append(f"Definition {self.name}_holds : {self.name} := {proof}.")
        return "\n".join(lines) + "\n"


def _cells(name: str, size: int) -> list[symbols.Real]:
    return [symbols.Real(f"{name} {i}%nat", symbols.APPLICATION) for i in range(size)]


def _multistep() -> Iterator[str]:
    loop = translation.loop_on_symbols("multistep")
    for size, home in LOOP_SIZES:
        cells = _cells("p", size), _cells("q", size)
        values = loop(*cells, home, *map(symbols.Real, ("h", "xi", "eta")))
        yield (
            f"forall p q h xi eta, map (multistep p q {home} h xi eta) (seq 0 {size}) = "
            f"{_terms(values)}"
        )


def _determinant() -> Iterator[str]:
    loop = translation.loop_on_symbols("determinant")
    for size, home in LOOP_SIZES:
        value = loop(_cells("p", size), home, symbols.Real("h"), symbols.Real("xi"))
        product = f"Π (i < {size}) Formulas.determinant_factor (p i) i {home} h xi"
        yield f"forall p h xi, {product} = {symbols.real(value).text}"


def _piece_constants() -> Iterator[str]:
    loop = translation.loop_on_symbols("piece_constants")
    for size, home in LOOP_SIZES:
        pieces = [
            [symbols.Real(f"{field} (b {j}%nat)", symbols.APPLICATION) for j in range(size)]
            for field in ("rate", "size", "slope_p", "slope_y", "bend_y")
        ]
        values = loop(*pieces, home, *map(symbols.Real, ("place", "L", "h", "exp")))
        yield (
            f"forall b place L h, map (piece_constants b {home} place L h) (seq 0 {size}) = "
            f"{_terms(values)}"
        )


def _terms(values: object) -> str:
    if not isinstance(values, list):
        raise TypeError("it returns no list")
    return f"[{'; '.join(symbols.real(value).text for value in values)}]"


def _rational(value: fmpq) -> str:
    return f"({value.p} # {value.q})"


def _list(values: Sequence[fmpq]) -> str:
    return f"[{'; '.join(map(_rational, values))}]%Q"


def _table(n: int, matrix: str, computed: fmpq_mat) -> str:
    return f"has_entries {n} ({matrix}) [{'; '.join(map(_list, computed.tolist()))}]"


def _values(n: int, seed: str) -> list[fmpq]:
    draw = Random(f"{seed} {n}")
    return [fmpq(draw.randint(-99, 99), draw.randint(1, 9)) for _ in range(2**n)]


class _Place(NamedTuple):
    n: int
    home: int
    xi: fmpq


def _places(up_to: int) -> Iterator[_Place]:
    """ξ on the left edge of each cell of each level, and inside it."""
    for n in range(up_to + 1):
        for home in range(2**n):
            for offset in (fmpq(0), fmpq(1 + home % 6, 7)):
                yield _Place(n, home, (home + offset) / 2**n)


def _w() -> Iterator[str]:
    for n in range(6):
        yield _table(n, f"W {n}", fmpq_mat(circulants.walsh_matrix(n)))


def _p() -> Iterator[str]:
    for n in range(5):
        p = _values(n, "p")
        computed = fmpq_mat(circulants.dyadic_circulant(transform.to_coefficients(p)))
        yield _table(n, f"circulant (coefficient (steps {n} {_list(p)}))", computed)


def _jhat() -> Iterator[str]:
    for n, _, xi in [*_places(up_to=3), _Place(4, 5, fmpq(1, 3))]:
        yield _table(n, f"Jhat (Q2R {_rational(xi)})", triangular.jhat(n, xi))


def _system() -> Iterator[str]:
    eta = fmpq(-5, 3)
    for n, home, xi in [*_places(up_to=2), _Place(3, 5, fmpq(2, 3))]:
        p, q, at = _values(n, "p"), _values(n, "q"), f"(Q2R {_rational(xi)})"
        left, right = system.assemble(p, q, home, xi, eta)
        yield _table(n, f"system_matrix {n} (steps {n} {_list(p)}) {at}", left)
        vector = f"system_right {n} (steps {n} {_list(q)}) {at} (Q2R {_rational(eta)})"
        yield f"has_values {n} ({vector}) {_list(right.entries())}"


@dataclass(frozen=True)
class _System:
    """Random cell means for d unknowns, and the same data as Coq takes them."""

    n: int
    d: int
    home: int
    xi: fmpq

    @classmethod
    def instances(cls) -> Iterator["_System"]:
        yield from (cls(n, 2, home, xi) for n, home, xi in _places(up_to=1))
        yield from (cls(2, 2, 1, fmpq(1, 3)), cls(2, 2, 2, fmpq(5, 7)), cls(1, 3, 1, fmpq(2, 3)))

    @property
    def p(self) -> list[list[list[fmpq]]]:
        return [[_values(self.n, f"p {a} {b}") for b in range(self.d)] for a in range(self.d)]

    @property
    def q(self) -> list[list[fmpq]]:
        return [_values(self.n, f"q {a}") for a in range(self.d)]

    @property
    def eta(self) -> list[fmpq]:
        return [fmpq(3 * a - 5, 7) for a in range(self.d)]

    def stated(self, template: str) -> str:
        entries = "; ".join(_list(means) for row in self.p for means in row)
        return template.format(
            n=self.n,
            d=self.d,
            P=f"(step_entries {self.n} {self.d} [{entries}])",
            q=f"(step_vector {self.n} [{'; '.join(map(_list, self.q))}])",
            xi=f"(Q2R {_rational(self.xi)})",
            eta=f"(numbers {_list(self.eta)})",
        )

    def table(self, template: str, computed: fmpq_mat) -> str:
        shape = f"{computed.nrows()} {computed.ncols()}"
        return f"has_table {shape} ({self.stated(template)}) {_list(computed.entries())}"

    def means(self, cell: int) -> tuple[fmpq_mat, fmpq_mat]:
        p = fmpq_mat([[means[cell] for means in row] for row in self.p])
        return p, fmpq_mat([[means[cell]] for means in self.q])


def _block_system() -> Iterator[str]:
    for data in _System.instances():
        left, right = system.assemble_blocks(data.p, data.q, data.home, data.xi, data.eta)
        yield data.table("block_matrix {n} {d} {P} {xi}", left)
        yield data.table("fun r _ => block_right {n} {d} {q} {xi} {eta} r", right)


def _block_multistep() -> Iterator[str]:
    for data in [*_System.instances(), _System(3, 2, 3, fmpq(3, 7))]:
        d, cells, h = data.d, range(2**data.n), fmpq(1, 2**data.n)
        blocks = Blocks(fmpq_mat([[int(a == b) for b in range(d)] for a in range(d)]), fmpq_mat.inv)
        eta = fmpq_mat(d, 1, data.eta)
        y = dict(blocks.multistep(data.means, cells, data.home, h, data.xi, eta))
        values = _list([value for i in cells for value in y[i].entries()])
        recurrence = data.stated("block_recurrence {n} {d} {P} {q} {xi} {eta}")
        yield f"{recurrence} (fun i a => numbers {values} (i * {d} + a))"
        for i in cells:
            p, _ = data.means(i)
            factor = blocks.factor(p, i, data.home, h, data.xi)
            yield data.table(f"step_matrix {{n}} {{P}} (half_step {{n}} {{xi}} {i}) {i}", factor)


def _of_blocks(name: str, subject: str, facts: Callable[[], Iterator[str]]) -> Tie:
    theorems = ("block_determinant", "block_multistep_equals_system", "system_error_bound")
    imports = "Statements StatementsSystems BlockComputation"
    return Tie(name, subject, theorems, facts, "compute_blocks", imports)


def _of_walsh(
    name: str, subject: str, theorems: tuple[str, ...], facts: Callable[[], Iterator[str]]
) -> Tie:
    return Tie(name, subject, theorems, facts, "compute_entries", "Statements Computation")


_ON_THE_SYSTEM = ("eq_4_3", "determinant", "multistep_equals_system", "theorem_4_2")
_ON_JHAT = ("triangular_functions", "fine_closed_form", "other_bases")
_ON_THE_LEMMA = ("lemma_4_1_integral", "lemma_4_1", "lemma_4_1_case_i", "lemma_4_1_case_iii")

TIES = (
    Tie(
        "multistep_instances",
        "the loop of formulas/multistep.py",
        ("multistep_solves", "multistep_equals_system", "theorem_5_2"),
        _multistep,
        "reflexivity",
    ),
    Tie(
        "determinant_instances",
        "the loop of formulas/determinant.py",
        ("determinant",),
        _determinant,
        "reflexivity",
    ),
    _of_walsh("w_instances", "W of walsh/", ("matrix_w", "eq_2_2", *_ON_THE_LEMMA), _w),
    _of_walsh("p_instances", "P of walsh/", ("eq_2_2", "walsh_product"), _p),
    _of_walsh("jhat_instances", "Ĵ of walsh/", (*_ON_JHAT, *_ON_THE_LEMMA), _jhat),
    _of_walsh("system_instances", "the system of walsh/", _ON_THE_SYSTEM, _system),
    Tie(
        "piece_instances",
        "the loop of formulas/second_order.py",
        ("second_order_by_pieces",),
        _piece_constants,
        "reflexivity",
        "Statements StatementsSecondOrder",
    ),
    _of_blocks("block_step_instances", "the steps of formulas/blocks.py", _block_multistep),
    _of_blocks("block_system_instances", "the block system of walsh/", _block_system),
)
