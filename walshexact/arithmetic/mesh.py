"""How [0, 1] is divided into equal cells: by the paper's level n, or by their number."""

from dataclasses import dataclass
from typing import TypeAlias

from walshexact.arithmetic.counts import counted


@dataclass(frozen=True)
class Cells:
    """Any number of cells, in place of a level."""

    count: int


# An int is the level n, with its 2ⁿ cells.
Mesh: TypeAlias = int | Cells


def size_of(mesh: Mesh) -> int:
    """The number of cells."""
    return mesh.count if isinstance(mesh, Cells) else 1 << mesh


def level_of(mesh: Mesh) -> int:
    """The least level with at least as many cells."""
    return (size_of(mesh) - 1).bit_length()


def mesh_of(size: int) -> Mesh:
    """The level that has this many cells, if there is one.

    >>> mesh_of(8), mesh_of(10)
    (3, Cells(count=10))
    """
    return Cells(size) if size & (size - 1) else size.bit_length() - 1


def mesh_name(mesh: Mesh) -> str:
    return counted(mesh.count, "cell") if isinstance(mesh, Cells) else f"n = {mesh}"
