"""A run as one HTML page that works offline."""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from importlib import import_module
from importlib.resources import files
from itertools import chain

from walshexact.analysis.errors import error_table
from walshexact.arithmetic.counts import counted
from walshexact.claims.reporting import wording
from walshexact.claims.reporting.document import PAPER, Data, command
from walshexact.claims.reporting.graph import dependency_svg
from walshexact.claims.reporting.typeset import figure_image, formula_image
from walshexact.claims.running.registry import PACKAGE, all_claims, inventory
from walshexact.output import plots
from walshexact.problem.problem import Problem
from walshexact.solvers.solution import solve

_TITLE = f"What is true in {PAPER}"
_MEANINGS = (
    ("holds", "Every step of the claim passed, and so did all that it depends on."),
    ("corrected", "It is refuted as printed, with a witness, and holds as corrected."),
    ("assumed", "It is taken from the literature. Each claim lists those beneath it."),
    (
        "proved",
        "A machine checked the whole argument in this run: Coq’s kernel, or z3 or sympy from the"
        " statements of the claims beneath.",
    ),
    (
        "argued",
        "Part of the reasoning, here or beneath, is written and was not checked by machine.",
    ),
    ("exhaustive", "All ξ and data, up to a stated n."),
    ("instances", "Stated problems, exact or enclosed."),
    ("sampled", "Random problems, or floating-point numbers. No proof."),
)


def report_page(data: Data) -> str:
    """The whole page."""
    by_id = {claim["id"]: claim for claim in data["claims"] + data["dependencies"]}
    claims = [by_id[id_] for id_ in all_claims() if id_ in by_id]
    sections = {
        "Errata": _errata(data),
        "Claims": chain(_overview(data), *map(_claim, claims)),
        "Dependencies": _dependencies(claims),
        "Tables": _tables(),
        "Figures": _figures(),
        "Inventory": _inventory(by_id),
        "Reproduce": _reproduce(data),
    }
    links = "".join(f'<a href="#{name.lower()}">{name}</a>' for name in sections)
    body = "\n".join(
        f'<section id="{name.lower()}"><h2>{name}</h2>\n' + "\n".join(parts) + "</section>"
        for name, parts in sections.items()
    )
    style = (files("walshexact.claims.reporting") / "report.css").read_text(encoding="utf-8")
    return (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{_TITLE}</title><style>\n{style}</style></head><body><main>"
        f"<h1>{_TITLE}</h1><p>K. Nagy’s paper solves y′ + p(x)y = q(x), y(ξ) = η with Walsh"
        f" polynomials. This page is one run of <code>walshexact verify</code>.</p>"
        f"<p>{wording.NOTATION}</p>{_findings(data)}<nav>{links}</nav>\n{body}</main></body></html>\n"
    )


def _findings(data: Data) -> str:
    boxes = (
        f'<div class="{"fails" * heading.startswith("Not")}"><h2>{heading}</h2>'
        f"<ul>{''.join(f'<li>{_prose(sentence)}</li>' for sentence in sentences)}</ul></div>"
        for heading, sentences in wording.findings(data).items()
    )
    return f'<section class="findings">{"".join(boxes)}</section>'


def _overview(data: Data) -> Iterator[str]:
    yield f"<p>{wording.summary(data)}</p>"
    if rows := [[escape(t["theorem"]), escape(t["failure"])] for t in wording.rejected(data)]:
        yield _table(["Coq did not accept", "Reason"], rows)
    yield _facts((_badge(word), meaning) for word, meaning in _MEANINGS)
    lines = (
        [_links([c["id"]]), escape(c["source"]), _badge(c["verdict"]), c["evidence"], c["range"]]
        for c in data["claims"]
    )
    table = _table(["Claim", "In the paper", "Verdict", "Evidence", "Range"], lines)
    yield f"<details><summary>All claims at a glance</summary>{table}</details>"


def _errata(data: Data) -> Iterator[str]:
    yield "" if data["errata"] else "<p>These claims have none.</p>"
    for title, group in wording.errata_groups(data).items():
        if group:
            yield f"<h3>{title}</h3>"
            yield f"<p>{wording.ABOUT[title]}</p>" if title in wording.ABOUT else ""
            if title in wording.COLUMNS:
                rows = ([_prose(cell) for cell in wording.table_row(title, e)] for e in group)
                yield _table(wording.COLUMNS[title], rows)
            else:
                yield from map(_erratum, group)


def _erratum(erratum: Data) -> str:
    def side(name: str, label: str) -> str:
        formula = formula_image(erratum["formulas"][name]) if erratum["formulas"] else ""
        words = _prose(erratum[name])
        return f'<div class="{name}-form"><h5>{label}</h5>{formula}<p>{words}</p></div>'

    witnesses = "".join(
        f'<li><a href="#{place["claim"]}">In {_prose(place["where"])}</a>.'
        f" {_prose(place['sentence'] or '')}</li>"
        for place in erratum["places"]
    )
    return (
        f"<article><h4>{_prose(erratum['title'])}</h4>"
        f'<div class="sides">{side("printed", "As printed")}{side("corrected", "Corrected")}</div>'
        f"{_facts([('Places', f'<ul>{witnesses}</ul>'), ('Effect', _prose(erratum['effect']))])}"
        "</article>"
    )


def _claim(claim: Data) -> Iterator[str]:
    yield (
        f'<article id="{claim["id"]}"><h3>{escape(claim["source"])} <code>{claim["id"]}</code>'
        f" {_badge(claim['verdict'])} {_badge(claim['evidence'])}</h3>"
        f"<p>{_prose(claim['statement'])}</p>"
    )
    yield from map(formula_image, claim["formulas"])
    facts = {
        "Range": claim["range"],
        **{label: _prose(text) for label, text in wording.claim_rows(claim).items()},
        **{label: _links(ids) for label, ids in wording.claim_links(claim).items()},
        "Errata": _prose("; ".join(erratum["title"] for erratum in claim["errata"])),
    }
    yield _facts((label, text) for label, text in facts.items() if text)
    steps = "".join(
        f'<li>{_prose(step["title"])}<br><span class="result">{escape(wording.step_result(step))}'
        "</span></li>"
        for step in claim["steps"]
    )
    count, is_open = counted(len(claim["steps"]), "step"), " open" * bool(claim["reason"])
    yield f"<details{is_open}><summary>{count}</summary><ol>{steps}</ol></details>" * bool(steps)
    yield "</article>"


def _dependencies(claims: Sequence[Data]) -> Iterator[str]:
    yield (
        "<p>A claim stands below those that it rests on, in the colour of its verdict:"
        f" {' '.join(map(_badge, dict.fromkeys(claim['verdict'] for claim in claims)))}. Background"
        " facts, and lines that others imply, are left out. Point at a claim to pick out"
        " its lines.</p>"
    )
    yield f'<div class="scroll">{dependency_svg(claims)}</div>'


def _tables() -> Iterator[str]:
    examples = import_module(f"{PACKAGE}.section_6.examples")

    def cell(computed: str, printed: str) -> str:
        return computed if computed == printed else f"<mark>{computed}</mark><br><s>{printed}</s>"

    for number, equation in ((1, "(6.1)"), (2, "(1.1)")):
        rows = (
            [str(n), *map(cell, examples.computed_row(number, n), examples.printed_row(number, n))]
            for n in examples.LEVELS
        )
        yield (
            f"<h3>Table {number}</h3><p>sup |ȳₙ − y| for {equation}, recomputed and rounded. A"
            " printed number that differs is struck out.</p>"
        )
        yield _table(["n", *(f"[{k}/8, {k + 1}/8)" for k in range(8))], rows, "numbers")


def _figures() -> Iterator[str]:
    first, second = Problem.example(1), Problem.example(2)
    figures = {
        "Figure 1: ȳ₄ for (6.1).": plots.solution_figure(solve(first, 4)),
        "Figure 2: ȳ₄ for (1.1).": plots.solution_figure(solve(second, 4)),
        "The errors of Table 1.": plots.convergence_figure(error_table(first, range(5, 11))),
        "The errors of Table 2.": plots.convergence_figure(error_table(second, range(5, 11))),
    }
    yield '<div class="figures">'
    for caption, figure in figures.items():
        yield f"<figure>{figure_image(figure, caption)}<figcaption>{caption}</figcaption></figure>"
    yield "</div>"


def _inventory(run: Data) -> Iterator[str]:
    def checked_by(id_: str | None) -> str:
        return "a definition" if id_ is None else _links([id_]) if id_ in run else f"{id_}, not run"

    rows = [[_prose(str(entry["item"])), checked_by(entry["claim"])] for entry in inventory()]
    yield f"<details><summary>All {len(rows)} numbered items and displays of the paper</summary>"
    yield _table(["Item", "Claim"], rows, "pairs") + "</details>"


def _reproduce(data: Data) -> Iterator[str]:
    ids = [claim["id"] for claim in data["claims"]]
    line = command(data, *(ids if len(ids) < len(all_claims()) else ()))
    yield f"<p><code>{line} --report report.html</code></p>"
    yield _facts((name, escape(number)) for name, number in data["versions"].items())


def _prose(text: str) -> str:
    """Text, with `code` and the indices a_k and S_{2ⁿ} marked up."""
    pieces = escape(text).split("`")
    pieces[1::2] = [f"<code>{code}</code>" for code in pieces[1::2]]
    index = r"_(?:\{([^{}]*)\}|(ij|\w))"
    pieces[::2] = [re.sub(index, r"<sub>\1\2</sub>", words) for words in pieces[::2]]
    return "".join(pieces)


def _badge(word: str) -> str:
    return f'<span class="badge {word}">{word}</span>'


def _links(ids: Iterable[str]) -> str:
    return ", ".join(f'<a href="#{id_}">{id_}</a>' for id_ in ids)


def _facts(rows: Iterable[tuple[str, str]]) -> str:
    return f"<dl>{''.join(f'<dt>{label}</dt><dd>{text}</dd>' for label, text in rows)}</dl>"


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]], style: str = "words") -> str:
    """Each cell carries its header, for a screen so narrow that a row becomes a card."""

    def cell(header: str, text: str) -> str:
        return f'<td data-label="{escape(header)}">{text}</td>'

    lines = [[f"<th>{header}</th>" for header in headers], *(map(cell, headers, r) for r in rows)]
    body = "\n".join(f"<tr>{''.join(cells)}</tr>" for cells in lines)
    return f'<div class="scroll"><table class="{style}">{body}</table></div>'
