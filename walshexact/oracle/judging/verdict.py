"""The verdict on someone's values, as text and as JSON."""

from dataclasses import asdict, dataclass
from math import isfinite
from typing import Any


@dataclass(frozen=True)
class Diagnosis:
    """A mistake's stable name, a sentence about it, and a scheme under which it is none."""

    mistake: str
    message: str
    scheme: str | None = None


@dataclass(frozen=True)
class InFull:
    """The numbers of `Worst` as text, where doubles cannot show them."""

    given: str
    expected: str
    absolute_error: str
    tolerance: str


@dataclass(frozen=True)
class Worst:
    """The value to look at first. `index` counts cells, or coefficients, from 0.

    `interval` is a cell in the user's variable, such as "[0, 1/8)".
    """

    index: int
    given: float
    expected: float
    absolute_error: float
    ulp_error: float
    tolerance: float
    unknown: str | None = None
    in_full: InFull | None = None
    interval: str | None = None

    def lines(self, unit: str) -> list[str]:
        place = f"worst {unit} {self.index}" + (f" of {self.unknown}" if self.unknown else "")
        place += f", {self.interval}" if self.interval else ""
        if full := self.in_full:
            return [
                f"{place}: given {full.given}, expected {full.expected}",
                f"error {full.absolute_error}, tolerance {full.tolerance}",
            ]
        return [
            f"{place}: given {self.given!r}, expected {self.expected!r}",
            f"error {self.absolute_error:.3g} ({self.ulp_error:.3g} ULP), "
            f"tolerance {self.tolerance:.3g}",
        ]


@dataclass(frozen=True)
class Report:
    """`verdict` is "holds", "fails" or "undecided". `n` is None if `cells` is no power of two."""

    verdict: str
    reason: str
    n: int | None
    basis: str
    dtype: str
    cells: int
    scheme: str = "means"
    worst: Worst | None = None
    printed_digits: int | None = None
    diagnosis: Diagnosis | None = None
    other_diagnoses: tuple[Diagnosis, ...] = ()
    first_wrong_cell: int | None = None
    agreeing_digits: int | None = None
    accepted_with: tuple[str, ...] = ()  # options under which the values hold
    caveats: tuple[str, ...] = ()  # what the verdict could not see
    notes: tuple[str, ...] = ()
    reproduce: str = ""
    column: str | None = None  # where in a file the values stood

    def __str__(self) -> str:
        mesh = f"{self.cells:,} cells" if self.n is None else f"n = {self.n}"
        scheme = "" if self.scheme == "means" else f", scheme {self.scheme}"
        lines = [f"{self.verdict}: {self.reason} ({mesh}, {self.dtype}{scheme})"]
        if self.diagnosis:
            lines.append(f"diagnosis [{self.diagnosis.mistake}]: {self.diagnosis.message}")
        lines += [f"or [{other.mistake}]: {other.message}" for other in self.other_diagnoses]
        if self.worst:
            unit = "cell" if self.basis == "cells" else f"{self.basis} coefficient"
            lines += self.worst.lines(unit)
        lines += [*self.caveats, *self.notes]
        if self.column:
            lines.append(f"Judged: {self.column}.")
        if self.reproduce and self.verdict != "holds":
            lines.append(f"reproduce: {self.reproduce}")
        return "\n  ".join(lines)

    def to_json(self) -> dict[str, Any]:
        """The report as plain data, with None for NaN and infinity. Caveats are notes too."""
        document = asdict(self)
        document["notes"] = (*self.caveats, *self.notes)
        for key, value in (document["worst"] or {}).items():
            if isinstance(value, float) and not isfinite(value):
                document["worst"][key] = None
        return document
