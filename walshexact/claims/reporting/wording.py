"""The phrases that the terminal, the errata page and the report share."""

from collections.abc import Sequence

from walshexact.arithmetic.counts import counted
from walshexact.claims.outcome import witness_text
from walshexact.claims.reporting.document import Data

KINDS = {
    "false": "a false statement",
    "notation": "a slip of notation",
    "gap": "a gap in the reasoning",
}
NOTATION = (
    "N = 2ⁿ and h = 1/N. p̃ and q̃ are cell means, and ξ lies in the cell k*. Cells count from 1,"
    " and the rows and columns of a matrix from 0."
)
_UNITS: dict[str, tuple[str, ...]] = {
    "z3": ("obligation",),
    "sympy": ("identity", "identities"),
    "comparison": ("comparison",),
    "hypothesis": ("problem",),
    "syntax": ("module",),
}
_THEOREMS = {
    "theorem-3.1": "existence",
    "theorem-4.2": "uniqueness",
    "theorem-5.2": "uniform convergence",
}
GRAVE, SMALLER = "Errors that touch the mathematics", "Smaller errors"
GAPS, MISPRINTS = "Gaps in the reasoning", "Misprints"
ABOUT = {
    SMALLER: "Each is false or undefined as printed, and what the paper concludes is right.",
    GAPS: "Each statement is true, and the paper gives no reason, or too little of one.",
    MISPRINTS: "These leave nothing to compute, so they have no witness.",
}
# The headers of the groups that are set as a table.
COLUMNS = {
    GAPS: ("Statement", "Where", "The paper's reason", "What is missing"),
    MISPRINTS: ("Where", "As printed", "Corrected"),
}


def summary(data: Data) -> str:
    """The verdicts and the kinds of evidence, counted."""

    def tally(counts: dict[str, int]) -> str:
        return ", ".join(f"{name} {count}" for name, count in counts.items() if count) or "none"

    counts = data["summary"]
    return (
        f"{counted(len(data['claims']), 'claim')}: {tally(counts['verdicts'])}."
        f" Evidence: {tally(counts['evidence'])}."
        f" Errata: {counts['errata']}."
    )


def listed(items: Sequence[str]) -> str:
    """a, b and c."""
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def errata_groups(data: Data) -> dict[str, list[Data]]:
    """The root causes under their headings, the gravest first."""
    groups: dict[str, list[Data]] = {title: [] for title in (GRAVE, SMALLER, GAPS, MISPRINTS)}
    for erratum in data["errata"]:
        has_witness = any(place["witness"] for place in erratum["places"])
        lesser = GAPS if erratum["kind"] == "gap" else SMALLER if has_witness else MISPRINTS
        groups[GRAVE if erratum["matters"] else lesser].append(erratum)
    return groups


def places(erratum: Data) -> str:
    """Where an erratum shows."""
    return "; ".join(place["where"] for place in erratum["places"])


def findings(data: Data) -> dict[str, list[str]]:
    """What is wrong, what stands and who checked it, as far as the run went."""
    found = {
        "Not established": _not_established(data),
        "What is wrong": _wrong(data),
        "What stands": [_fate(claim, data) for claim in data["claims"] if _stands(claim)],
        "Who checked it": _checkers(data),
    }
    return {heading: sentences for heading, sentences in found.items() if sentences}


def rejected(data: Data) -> list[Data]:
    """The theorems that Coq did not accept."""
    return [theorem for theorem in data["kernel"] or () if theorem["failure"]]


def _not_established(data: Data) -> list[str]:
    claims = data["claims"] + data["dependencies"]
    kinds = {
        "Fails": [claim["id"] for claim in claims if claim["verdict"] == "fails"],
        "Undecided": [claim["id"] for claim in claims if claim["verdict"] == "undecided"],
        "Coq did not accept": [theorem["theorem"] for theorem in rejected(data)],
    }
    return [f"{kind}: {', '.join(names)}." for kind, names in kinds.items() if names]


def _wrong(data: Data) -> list[str]:
    groups = errata_groups(data)
    sentences = []
    for erratum in groups[GRAVE]:
        where = listed([place["where"] for place in erratum["places"]])
        sentences.append(f"{erratum['title']}. That falsifies {where}.")
    nouns = {SMALLER: "smaller error", GAPS: "gap", MISPRINTS: "misprint"}
    if lesser := [counted(len(groups[title]), nouns[title]) for title in nouns if groups[title]]:
        sentences.append(
            f"{'Also ' * bool(sentences)}{listed(lesser)}, with no effect on a theorem."
        )
    return sentences


def _stands(claim: Data) -> bool:
    return claim["id"] in _THEOREMS and not claim["reason"]


def _fate(claim: Data, data: Data) -> str:
    by_id = {other["id"]: other for other in data["claims"] + data["dependencies"]}
    beneath = [claim["id"]]
    for id_ in beneath:
        beneath += [other for other in by_id[id_]["depends_on"] if other not in beneath]
    needs_repair = any(erratum["matters"] for id_ in beneath for erratum in by_id[id_]["errata"])
    checker = "proved in Coq" if claim["kernel"] else claim["evidence"]
    repair = " as stated, but its proof needs correcting" * needs_repair
    return f"{claim['source']} ({_THEOREMS[claim['id']]}) holds{repair}: {checker}."


def _checkers(data: Data) -> list[str]:
    standing = [claim for claim in data["claims"] if not claim["reason"]]
    counts, by_coq = data["summary"]["evidence"], sum(bool(c["kernel"]) for c in standing)
    finite = sum(counts[kind] for kind in ("exhaustive", "instances", "sampled"))
    kinds = (
        (by_coq, "proved by Coq's kernel."),
        (counts["proved"] - by_coq, "proved by z3 or sympy, from the claims beneath."),
        (counts["argued"], "argued: some of the reasoning is written, and no machine checked it."),
        (finite, "checked on instances only."),
        (counts["cited"], "cited from the literature."),
    )
    sentences = [f"{counted(count, 'claim')} {text}" for count, text in kinds if count]
    if data["kernel"] is None and counts["argued"]:
        sentences.append("Coq did not run. `walshexact verify --kernel` checks the formal proofs.")
    return sentences


def claim_rows(claim: Data) -> dict[str, str]:
    """What a claim rests on, as labelled lines."""
    kernel = claim["kernel"] or {}
    rows = {
        "Reason": claim["reason"],
        "Coq": kernel
        and f"`{kernel['theorem']}`, with the axioms: {', '.join(kernel['axioms']) or 'none'}",
        "Cited from": not kernel and claim["cited"],
        "Argument": claim["argument"],
    }
    return {label: text for label, text in rows.items() if text}


def claim_links(claim: Data) -> dict[str, list[str]]:
    """The other claims that bear on its standing."""
    rows = {"Depends on": "depends_on", "Assumes": "assumes", "Argued in": "written"}
    return {label: claim[key] for label, key in rows.items() if claim[key]}


def step_result(step: Data) -> str:
    """What one step found."""
    if step["verdict"] == "undecided":
        return f"undecided: {step['reason']}"
    if step["verdict"] == "fails":
        return f"{'as printed, ' * step['as_printed']}fails at {witness_text(step['witness'])}"
    cases = counted(step["cases"], *_UNITS[step["method"]])
    if step["evidence"] == "proved":
        return f"holds for all n: {cases} by {step['method']}"
    result = f"holds ({step['evidence']}): {step['range']}, {cases}"
    if "tightest" in step:
        ratios = ", ".join(f"{name} {ratio:g}" for name, ratio in step["tightest"].items())
        result += f" decided, {step['undecided']} undecided. Tightest ratios: {ratios or 'none'}"
    return result


def erratum_rows(erratum: Data) -> list[tuple[str, str]]:
    """One place of an erratum as labelled lines."""
    rows = [
        ("As printed", erratum["printed"]),
        ("Missing" if erratum["kind"] == "gap" else "Corrected", erratum["corrected"]),
        ("Kind", KINDS[erratum["kind"]]),
        ("Witness", erratum["sentence"]),
        ("Effect", erratum["effect"]),
    ]
    return [(label, text) for label, text in rows if text]


def table_row(title: str, erratum: Data) -> list[str]:
    """An erratum under the `COLUMNS` of its group."""
    cells = [erratum["title"], places(erratum), erratum["printed"], erratum["corrected"]]
    return cells[-len(COLUMNS[title]) :]
