"""One run of either method, and the reasons why a run can have no answer."""

from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple, cast

from flint import fmpq

from walshexact import limits
from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.budget import check_budget
from walshexact.arithmetic.mesh import Cells, Mesh, mesh_name, mesh_of, size_of
from walshexact.arithmetic.precision import ImpreciseError, decide
from walshexact.arithmetic.printing import short_text
from walshexact.exceptions import InputError, SingularSystemError, UndecidedError
from walshexact.expressions.interval import Interval
from walshexact.problem.axis import Axis
from walshexact.problem.problem import Problem
from walshexact.solvers import cost, forecast, schemes
from walshexact.solvers.marching import by_recurrence, cell_determinant
from walshexact.solvers.schemes import CellData, Column
from walshexact.walsh.system import solve_blocks

METHODS = ("multistep", "system")
_LARGEST_SHOWN_BLOCK = 4


def cell_name(cell: int, n: Mesh, interval: Interval) -> str:
    """A cell for a message: the paper counts cells from 1, so its ends are given too."""
    return f"cell {cell + 1} of {size_of(n)}, {Axis(size_of(n), interval).cell(cell)}"


class Defined(NamedTuple):
    """The cells on which ȳₙ is defined, and a note for each side where it is not."""

    cells: range
    notes: tuple[str, ...]


def defined_cells(problem: Problem, n: Mesh, method: str, scheme: str = "means") -> Defined:
    undefined = schemes.undefined_cells(problem, n, scheme)
    home, size, interval = problem.home(n), size_of(n), problem.unit.interval
    if undefined and method == "system":
        cell = min(undefined)
        raise InputError(
            f"the system (4.3) needs the Fourier coefficients of p and q, but on "
            f"{cell_name(cell, n, interval)}, {undefined[cell]}. "
            "The multistep method does without them."
        )
    if home in undefined:
        raise InputError(
            f"ȳₙ is undefined everywhere: ξ lies in {cell_name(home, n, interval)}, where "
            f"{undefined[home]}. Move ξ away from there, or raise n."
        )
    cells = schemes.cells_around(home, undefined, size)
    notes = tuple(
        f"ȳₙ is undefined on {cell_name(cell, n, interval)}"
        f"{'' if cell == last else f' and {side} of it'}: {undefined[cell]}"
        for cell, last, side in ((cells.start - 1, 0, "left"), (cells.stop, size - 1, "right"))
        if cell in undefined
    )
    return Defined(cells, notes)


def run(
    problem: Problem,
    n: Mesh,
    method: str,
    *,
    exact: bool,
    scheme: str = "means",
    cells: range | None = None,
) -> list[Number | None]:
    """ȳₙ in rationals, or in balls at the working precision: the unknowns of each cell in turn."""
    cells = cells or defined_cells(problem, n, method, scheme).cells
    data = schemes.cell_data(problem, n, scheme, exact=exact)
    return run_on_data(problem, n, method, data, cells, scheme)


def run_on_data(
    problem: Problem, n: Mesh, method: str, data: CellData, cells: range, scheme: str = "means"
) -> list[Number | None]:
    """ȳₙ from what the scheme takes of the problem, on the cells where it is defined."""
    unit, home = problem.unit, problem.home(n)
    exact, size = isinstance(data.q[0][home], fmpq), unit.size
    xi, *eta = (c.value() if exact else c.ball() for c in (unit.xi, *unit.eta))
    q = data.q if data.shift is None else _forcing_without_shift(data, cells)
    values: Any
    try:
        if method == "system":
            forecast.require_time_to_solve(data.p, xi, chain(*q, eta))
            values = solve_blocks(data.p, q, home, xi, eta)
        else:
            if exact and size > 1:
                for cell in {cells[0], home, cells[-1]}:
                    forecast.require_time_to_invert(data.p, cast(fmpq, xi), cell)
            values = by_recurrence(data.p, q, cells, home, xi, eta)
    except ZeroDivisionError:
        raise _singularity(problem, n, scheme, data.p, cells) from None
    # A ball that is divided by one round zero spoils all that follow it.
    if not exact and not all(values[cell * size].is_finite() for cell in (cells[0], cells[-1])):
        raise _singularity(problem, n, scheme, data.p, cells)
    for i, shift in enumerate(data.shift or ()):
        for cell in cells:
            values[cell * size + i] += shift[cell]
    return cast(list[Number | None], values)


def _forcing_without_shift(data: CellData, cells: range) -> list[Column]:
    """ȳ − shift solves the paper's equation, with q − P·shift for q."""

    def forcing(q: Column, row: Sequence[Column], cell: int) -> Any:
        check_budget()
        return q[cell] - sum(p[cell] * g[cell] for p, g in zip(row, data.shift or (), strict=True))

    return [
        [forcing(q, row, cell) if cell in cells else None for cell in range(len(q))]
        for q, row in zip(data.q, data.p, strict=True)
    ]


def _doubtful_cells(
    problem: Problem, n: Mesh, p: Sequence[Sequence[Column]], cells: range
) -> list[int]:
    """The cells whose factor of the determinant is zero, or a ball round zero."""
    place = problem.home(n), fmpq(1, size_of(n)), problem.unit.xi.value()

    def is_regular(cell: int) -> bool:
        if cell % 64 == 0:
            check_budget()
        return bool(cell_determinant([[f[cell] for f in row] for row in p], cell, *place) != 0)

    return [cell for cell in cells if not is_regular(cell)]


def _singularity(
    problem: Problem, n: Mesh, scheme: str, p: Sequence[Sequence[Column]], cells: range
) -> Exception:
    unit, home, h = problem.unit, problem.home(n), fmpq(1, size_of(n))
    doubtful = _doubtful_cells(problem, n, p, cells)
    for cell in doubtful:
        block: Any = [[schemes.exact_number(f, n, scheme, cell) for f in row] for row in unit.p]
        if any(entry is None for row in block for entry in row):
            continue
        if cell_determinant(block, cell, home, h, unit.xi.value()) == 0:
            return SingularSystemError(
                f"the system is singular at {mesh_name(n)}: on {cell_name(cell, n, unit.interval)}"
                f", {_singular_block(block, cell - home, unit.interval)}. "
                f"{_mesh_that_works(problem, n, scheme)}"
            )
    place = ""
    if doubtful:
        place = f": its factor on {cell_name(doubtful[0], n, unit.interval)} may vanish"
    return ImpreciseError(f"the system at {mesh_name(n)} cannot be shown to be regular{place}")


def _singular_block(block: list[list[fmpq]], way: int, interval: Interval) -> str:
    """The mean in the user's variable, and the factor that it makes singular."""
    one, p = ("1", "p̃") if len(block) == 1 else ("I", "P̃")
    factor = f"{one} {'−+'[way > 0]} h·{p}/2" if way else f"{one} + {p}·(midpoint − ξ)"
    length = interval.length.number
    name = f"(B − A)·{p}" if length is None else p
    rows = [", ".join(short_text(entry / (length or 1)) for entry in row) for row in block]
    if len(block) == 1:
        return f"{name} = {rows[0]} and the factor {factor} of the determinant vanishes"
    mean = f"{name} = [[{'], ['.join(rows)}]] and " * (len(block) <= _LARGEST_SHOWN_BLOCK)
    return f"{mean}the block {factor} has the determinant 0"


def _mesh_that_works(problem: Problem, n: Mesh, scheme: str) -> str:
    def is_regular(mesh: Mesh) -> bool:
        cost.require_mesh(problem, None, size_of(mesh), "multistep")
        cells = defined_cells(problem, mesh, "multistep", scheme).cells
        rows = problem.unit.p
        p = [[schemes.cell_numbers(f, mesh, scheme, exact=False) for f in row] for row in rows]
        return not _doubtful_cells(problem, mesh, p, cells)

    others: list[Mesh]
    if isinstance(n, Cells):
        others = [mesh_of(n.count + more) for more in range(1, 9)]
    else:
        others = [*range(n + 1, limits.BALL_LEVEL + 1), *range(n - 1, -1, -1)]
    for mesh in others:
        try:
            if decide(lambda: is_regular(mesh)):  # noqa: B023 (called at once)
                return (
                    f"{size_of(mesh):,} cells work."
                    if isinstance(n, Cells)
                    else f"n = {mesh} works."
                )
        except (InputError, UndecidedError):
            continue
    return "No level within the limits was found to work."
