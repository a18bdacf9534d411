"""The usual mistakes, each replayed to give the numbers that a solver with it would return."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from math import ceil, floor, sqrt
from typing import NamedTuple

import numpy as np

from walshexact.oracle.judging.cell_arrays import Floats, inverse, plus_identity, recur, times
from walshexact.oracle.judging.cell_arrays import product as matrix_product
from walshexact.oracle.judging.change_of_basis import BASES, from_cells, haar_norms, to_cells
from walshexact.oracle.judging.equation import Equation, march

Sampler = Callable[[Floats], Floats]


class Rule(NamedTuple):
    """A quadrature rule on [0, 1], and the mistake of taking it for the mean."""

    mistake: str
    words: str
    nodes: list[float]
    weights: list[float]


@dataclass(frozen=True)
class Replay:
    """A mistake's stable name, its description, and the values that it gives."""

    mistake: str
    message: str
    values: Floats


def has_transforms(values: Floats) -> bool:
    """Whether the number of cells is a power of two."""
    return len(values) & (len(values) - 1) == 0


def misplaced_values(y: Floats, basis: str, length: float = 1) -> Iterator[Replay]:
    """The right solution in another basis, order or scale. Values are as the user gives them."""
    size = len(y)
    scales = [
        (1.0, "", ""),
        (size, "scaled-by-n", "multiplied by N"),
        (sqrt(size), "scaled-by-sqrt-n", "multiplied by √N"),
        (1 / size, "scaled-by-n", "divided by N"),
        (1 / sqrt(size), "scaled-by-sqrt-n", "divided by √N"),
    ]
    for actual in sorted(BASES, key=lambda name: name != basis) if has_transforms(y) else [basis]:
        values = from_cells(y, actual)
        mistake, what = _other_basis(actual, basis)
        for factor, scaling, words in scales:
            if mistake or scaling:
                message = f"the values are {what}" + (f", {words}" if words else "")
                yield Replay(mistake or scaling, message, values * factor)
        if actual == "haar":
            yield from _orthonormal_haar(values, basis, length)


def _other_basis(actual: str, basis: str) -> tuple[str, str]:
    if actual == basis:
        return "", "the right ones"
    if actual == "cells":
        return "cell-values-for-coefficients", "cell values, not coefficients"
    walsh = f"Walsh coefficients in {_title(actual)} order"
    what = "Haar coefficients" if actual == "haar" else walsh
    if basis == "cells":
        return "coefficients-for-cell-values", f"{what}, not cell values"
    if actual == "haar":
        return "haar-for-walsh", f"{what}, not Walsh coefficients"
    return f"{actual}-order", what


def _orthonormal_haar(coefficients: Floats, basis: str, length: float) -> Iterator[Replay]:
    size = len(coefficients)
    norms = haar_norms(size).reshape(size, *[1] * (coefficients.ndim - 1))
    advice = "" if basis == "haar" else ", and give --basis haar"
    for factor, functions, cure in (
        (1.0, "the orthonormal Haar functions 2^(j/2)·h_k", "2^(j/2)"),
        (sqrt(size), "the orthonormal Haar vectors of a wavelet transform", "2^(j/2)/√N"),
        (sqrt(length), "the Haar functions orthonormal on the interval", "2^(j/2)/√(B − A)"),
    ):
        message = (
            f"the values are coefficients for {functions}, not for h_k = ±1: "
            f"multiply c_k by {cure}, where 2^j ≤ k < 2^(j+1) and j = 0 for k = 0{advice}"
        )
        yield Replay("haar-orthonormal", message, coefficients * norms * factor)


def derivative(equation: Equation, y: Floats, length: float) -> Iterator[Replay]:
    """Haar collocation solves for y′, and y is one integration further."""
    message = "the values are those of the derivative q − p·ȳₙ: integrate it from ξ, and add η"
    slope = equation.q - times(equation.p, y)
    for factor in {1 / length, 1.0}:
        yield Replay("derivative-for-solution", message, factor * slope)


def mixed_transforms(equation: Equation, y: Floats) -> Iterator[Replay]:
    """Transforms inside the solver that disagree with Ĵ, which is in Paley order and scale."""
    for order in ("sequency", "hadamard") if has_transforms(y) else ():
        name, mistake = _title(order), f"{order}-order"
        cells = to_cells(from_cells(y, "paley"), order)
        yield Replay(mistake, f"Paley coefficients were summed as if in {name} order", cells)
        cells = to_cells(from_cells(y, order), "paley")
        yield Replay(mistake, f"{name}-ordered coefficients were summed as Paley ones", cells)
        p, q = (to_cells(from_cells(f, order), "paley") for f in (equation.p, equation.q))
        cells = replace(equation, p=p, q=q).solve()
        message = f"p and q were transformed in {name} order, but Ĵ is in Paley order"
        yield Replay(mistake, message, cells)
        yield Replay(mistake, message, to_cells(from_cells(cells, "paley"), order))
    for factor, mistake, words in (
        (len(y), "scaled-by-n", "N"),
        (sqrt(len(y)), "scaled-by-sqrt-n", "√N"),
    ):
        cells = equation.scaled(factor, factor).solve()
        yield Replay(mistake, f"p and q, or Ĵ, enter the system multiplied by {words}", cells)


def untransposed(equation: Equation) -> Iterator[Replay]:
    """Ĵ for Ĵᵀ. W is symmetric, so on cells that is Lᵀ for L: it integrates in from the ends."""
    y, eta, home = np.empty_like(equation.q), equation.eta, equation.home
    inflow = np.zeros_like(eta)
    for cells, _, half_step, to_edge in equation.sides:
        p, q = equation.p[cells][::-1], equation.q[cells][::-1]
        if len(p):
            first = times(inverse(plus_identity(half_step * p[0])), eta + half_step * q[0])
            inward = march(first, p, q, half_step)
            y[cells] = inward[::-1]
            inflow += to_edge * (q - times(p, inward)).sum(axis=0)
    factor = inverse(plus_identity(equation.offset * equation.p[home]))
    y[home] = times(factor, eta + inflow + equation.offset * equation.q[home])
    yield Replay("jhat-not-transposed", "Ĵ is not transposed: (4.3) needs Ĵᵀ on both sides", y)


def misplaced_start(equation: Equation, start: float, length: float) -> Iterator[Replay]:
    """η imposed somewhere other than at ξ."""
    h, home = equation.h, equation.home
    message = f"ξ is ignored: η is imposed at {start:.10g}"
    yield Replay("xi-ignored", message, equation.started_at(0).solve())
    for point, words in (
        (floor(equation.xi * len(equation.p)) * h, "down to the grid"),
        (ceil(equation.xi * len(equation.p)) * h, "up to the grid"),
        ((home + 0.5) * h, "to the middle of its cell"),
    ):
        message = f"ξ is snapped {words}: η is imposed at {start + length * point:.10g}"
        yield Replay("xi-snapped", message, equation.started_at(point).solve())
    for other in (home - 1, home + 1):
        if 0 <= other < len(equation.p):
            message = f"ξ is put in the wrong cell: {other} instead of {home}, counted from 0"
            yield Replay("xi-wrong-cell", message, replace(equation, home=other).solve())
            moved = replace(equation, home=other, xi=equation.xi + (other - home) * h)
            yield Replay("xi-wrong-cell", message, moved.solve())
    for shift, words in ((h, "k* is one too large"), (-h, "k* is one too small")):
        message = f"ξ is measured from the wrong cell: {words} in (2k* − 1)/2ⁿ⁺¹ − ξ"
        yield Replay("xi-wrong-cell", message, replace(equation, xi=equation.xi - shift).solve())


def wrong_signs(equation: Equation, y: Floats) -> Iterator[Replay]:
    """Another convention for the equation, y′ + p·y = q."""
    if equation.eta.any():
        yield Replay("negated", "the values are the right ones with the opposite sign", -y)
    for on_p, on_q, mistake, words, solved in (
        (-1, 1, "wrong-sign-p", "sign of p is", "y′ = p·y + q"),
        (1, -1, "wrong-sign-q", "sign of q is", "y′ + p·y + q = 0"),
        (-1, -1, "wrong-sign-p", "signs of p and q are", "y′ = p·y − q"),
    ):
        if (on_p > 0 or equation.p.any()) and (on_q > 0 or equation.q.any()):
            message = f"the {words} wrong: the values solve {solved}, not y′ + p·y = q"
            yield Replay(mistake, message, equation.scaled(on_p, on_q).solve())


def wrong_signs_left(equation: Equation, y: Floats) -> Iterator[Replay]:
    """Case II with signs of Case I, in the recurrence and in the paper's sums."""
    home, half = equation.home, equation.h / 2
    p, q = equation.p[home::-1], equation.q[home::-1]
    if home == 0:
        return

    def replay(where: str, leftward: Floats) -> Replay:
        values = np.concatenate([leftward[::-1], y[home:]])
        return Replay("wrong-sign-left", f"a sign is wrong left of ξ: {where}", values)

    for p_sign, q_sign, words in ((1, 1, "p and q"), (1, -1, "p"), (-1, 1, "q")):
        leftward = march(y[home], p_sign * p, q_sign * q, half)[1:]
        yield replay(f"the step must be −h for {words}", leftward)
    terms = ("the part of ξ's cell", "the sum over cells", "h·q̃/2", "h·p̃/2 in the denominator")
    in_home = equation.sides.left.to_edge * (q[0] - times(p[0], y[home]))
    for signs in product((1, -1), repeat=4):
        if 1 in signs:
            _, step, on_q, on_p = (sign * half for sign in signs)
            factor = inverse(plus_identity(on_p * p[1:]))
            damping = matrix_product(p[1:], factor)
            forcing = 2 * step * (q[1:] - on_q * times(damping, q[1:]))
            start = equation.eta - signs[0] * in_home
            edges = recur(start, plus_identity(-2 * step * damping), forcing)
            words = ", ".join(term for term, sign in zip(terms, signs, strict=True) if sign > 0)
            yield replay(f"that of {words}", times(factor, edges[:-1] + on_q * q[1:]))
    yield replay("the values there are negated", -y[:home][::-1])


def forgotten_interval(equation: Equation, start: float, length: float) -> Iterator[Replay]:
    """What is right on [0, 1] alone: h = 1/N, or ξ as its own distance from the left end."""
    for on_p, on_q, words in (
        (1 / length, 1 / length, "h is 1/N, and must be (B − A)/N"),
        (1 / length, 1, "q is multiplied by B − A, and p is not"),
        (1, 1 / length, "p is multiplied by B − A, and q is not"),
    ):
        if length != 1:
            message = f"the length of the interval, {length:.10g}, is forgotten: {words}"
            yield Replay("interval-length", message, equation.scaled(on_p, on_q).solve())
    if length != 1:
        message = f"the length of the interval, {length:.10g}, enters twice"
        yield Replay("interval-length", message, equation.scaled(length, length).solve())
    xi = start + length * equation.xi
    for point, mistake, words in (
        (xi / length, "interval-start", "ξ is measured from 0, not from the interval's start"),
        (xi - start, "interval-length", "ξ is not divided by the length of the interval"),
    ):
        if 0 <= point <= 1 and abs(point - equation.xi) > 1e-12:
            yield Replay(mistake, words, equation.started_at(point).solve())


def wrong_means(
    equation: Equation, samplers: Mapping[str, Sampler], noise: float
) -> Iterator[Replay]:
    """Rules that stand in for the cell means. Within `noise` of them, a rule is no mistake."""
    left_ends = np.arange(len(equation.p)) * equation.h
    true = {"p": equation.p, "q": equation.q}
    slack = {name: noise * (abs(f) + np.nanmedian(abs(f), axis=0)) for name, f in true.items()}
    for mistake, words, nodes, weights in _rules():
        wrong = {}
        for name, f in samplers.items():
            means = np.zeros_like(true[name])
            for t, w in zip(nodes, weights, strict=True):
                means += w * f(left_ends + t * equation.h)
            if not ((np.abs(means - true[name]) <= slack[name]) | np.isnan(true[name])).all():
                wrong[name] = means
        if not wrong and len(nodes) > 3:
            return  # Gauss rules have converged
        choices = [wrong, *({name: wrong[name]} for name in wrong)] if len(wrong) > 1 else [wrong]
        for choice in filter(None, choices):
            subject = " and ".join(choice) + (" are" if len(choice) > 1 else " is")
            data, shift = true | choice, None if "q" in choice else equation.shift
            values = replace(equation, p=data["p"], q=data["q"], shift=shift).solve()
            yield Replay(mistake, f"{subject} {words}", values)


def single_precision_data(equation: Equation, start: float, length: float) -> Iterator[Replay]:
    """float64 arithmetic on inputs that passed through float32."""

    def single(values: Floats) -> Floats:
        return values.astype(np.float32).astype(np.float64)

    p, q = (length * single(f / length) for f in (equation.p, equation.q))
    xi = (float(np.float32(start + length * equation.xi)) - start) / length
    eta = single(equation.eta)
    for words, rounded in (
        ("the cell means", replace(equation, p=p, q=q)),
        ("ξ and η", replace(equation, xi=xi, eta=eta)),
        ("all inputs", replace(equation, p=p, q=q, xi=xi, eta=eta)),
    ):
        yield Replay("float32", f"{words} were rounded to float32 precision", rounded.solve())


def _rules() -> Iterator[Rule]:
    instead = "instead of averaged over each cell"
    yield Rule("midpoint-sampling", f"sampled at midpoints {instead}", [0.5], [1])
    yield Rule("left-end-sampling", f"sampled at left ends {instead}", [0], [1])
    yield Rule("right-end-sampling", f"sampled at right ends {instead}", [1], [1])
    coarse = "averaged by {}, which has not converged at this level"
    yield Rule("trapezoid-rule", coarse.format("the trapezoid rule"), [0, 1], [1 / 2, 1 / 2])
    yield Rule(
        "coarse-quadrature", coarse.format("Simpson's rule"), [0, 0.5, 1], [1 / 6, 2 / 3, 1 / 6]
    )
    for points in (2, 3, 4, 5, 6, 7, 8, 10, 12, 16, 20, 24, 32):
        nodes, weights = np.polynomial.legendre.leggauss(points)
        words = coarse.format(f"the {points}-point Gauss rule")
        yield Rule("coarse-quadrature", words, ((nodes + 1) / 2).tolist(), (weights / 2).tolist())


def _title(order: str) -> str:
    return order if order == "sequency" else order.title()
