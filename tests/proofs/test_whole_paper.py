"""One run over the whole paper, and everything that is made from it."""

import re
from html.parser import HTMLParser
from pathlib import Path

import cvc5

from walshexact.claims.outcome import Settings
from walshexact.claims.reporting import terminal
from walshexact.claims.reporting.document import run_data
from walshexact.claims.reporting.errata import errata_page
from walshexact.claims.reporting.export import export_obligations
from walshexact.claims.reporting.formula_breaks import is_balanced, parts
from walshexact.claims.reporting.report import report_page
from walshexact.claims.reporting.typeset import legible
from walshexact.claims.running.kernel.checking import KernelResult
from walshexact.claims.running.registry import all_claims, select, with_dependencies
from walshexact.claims.running.runner import Run, run_claims
from walshexact.claims.running.standing import judge

ERRATA = Path(__file__).parents[2] / "docs" / "errata.md"
FINITE = {"table-1", "table-2", "error-halves", "example-2-domain"}
PROVED = {
    "eq-1.1", "eq-3.9", "eq-5.5", "eq-5.15", "sigma-delta", "rho", "eq-5.16", "product-chain",
    "eq-6.1",
}  # fmt: skip


def test_the_whole_paper(tmp_path):
    """One test, so that parallel test processes do not each repeat the run."""
    run = run_claims(select([]), Settings())
    data = run_data(run)
    check_standings({claim["id"]: claim for claim in data["claims"]})
    lines = "".join(terminal.overview(data, 100)).splitlines()
    table = next(number for number, line in enumerate(lines) if line.startswith("claim "))
    assert [line.split()[0] for line in lines[table + 1 :][: len(all_claims())]] == [*all_claims()]
    check_first_screen("\n".join(lines[:table]))
    check_errata(data["errata"])
    check_with_coq(run)
    check_report(report_page(data), data)
    count = export_obligations(run, tmp_path)
    answers = {file.name: second_opinion(file.read_text()) for file in tmp_path.iterdir()}
    steps = [step for claim in data["claims"] for step in claim["steps"]]
    assert len(answers) == count == sum(s["cases"] for s in steps if s["method"] == "z3")
    assert {name: answer for name, answer in answers.items() if answer != "unsat"} == {}


def check_standings(claims):
    assert {id_: claim["reason"] for id_, claim in claims.items() if claim["reason"]} == {}
    for id_, claim in claims.items():
        kind = "cited" if claim["cited"] else "instances" if id_ in FINITE else "argued"
        assert claim["evidence"] == ("proved" if id_ in PROVED else kind), id_
        assert bool(claim["written"]) == (claim["evidence"] == "argued"), id_
        assert (claim["verdict"] == "corrected") == (claim["erratum"] is not None), id_
    for id_ in ("lemma-4.1", "determinant", "multistep-equals-system", "table-2", "theorem-5.2"):
        assert claims[id_]["verdict"] == "holds"
    assert "eq-3.7" in claims["theorem-4.2"]["assumes"]
    assert "eq-3.7" not in claims["determinant"]["assumes"]
    witness = claims["eq-5.21"]["erratum"]["witness"]
    assert [witness[key] for key in "npqξη"] == [2, "-1", "0", "0", "1"]
    assert witness["right"].startswith("[-9.28666") and witness["left"].startswith("[0.00675")
    (search,) = (s for s in claims["theorem-5.2"]["steps"] if s["name"] == "random_problems")
    assert search["decided"] > 250
    assert {"(5.7)", "m¹", "m²", "m³", "(5.9)", "(5.21)", "sharper"} < set(search["tightest"])
    assert all(0 < ratio <= 1 for ratio in search["tightest"].values())


def check_first_screen(text):
    assert text.count("\n") < 24
    landmarks = ["What is wrong", "Mₙ lacks", "δ has", "What stands", "Theorem 5.2", "Who checked"]
    assert sorted(landmarks, key=text.index) == landmarks
    assert "as stated, but its proof needs correcting: argued" in text and "Coq did not run" in text


def check_errata(errata):
    places = [[place["claim"] for place in erratum["places"]] for erratum in errata]
    assert places[:2] == [["m3", "eq-5.9", "eq-5.21"], ["eq-5.19", "sigma-delta"]]
    assert [erratum["matters"] for erratum in errata].count(True) == 2
    assert ["product-chain", "eq-5.17", "eq-5.20", "eq-5.21"] in places
    assert len({erratum["title"] for erratum in errata}) == len(errata)
    assert [erratum["kind"] for erratum in errata].count("gap") == 4
    for place in (place for erratum in errata for place in erratum["places"]):
        assert bool(place["witness"]) == bool(place["sentence"])


def check_with_coq(run):
    """The same outcomes, judged as if Coq had accepted each theorem, which `make kernel` checks."""
    claims, outcomes = all_claims(), {s.claim.id: [o for _, o in s.steps] for s in run.asked}
    kernel = {claim.coq: KernelResult(claim.coq) for claim in claims.values() if claim.coq}
    known = {}
    for id_ in with_dependencies(claims, claims):
        known[id_] = judge(claims[id_], outcomes[id_], known, kernel)
    assert {id_ for id_ in claims if known[id_].evidence == "argued"} == {"example-2-converges"}
    assert (known["eq-5.19"].evidence, known["eq-5.19"].kernel) == ("proved", None)
    assert known["theorem-5.2"].assumes == ()
    data = run_data(Run(run.settings, tuple(known[id_] for id_ in claims), (), kernel))
    assert errata_page(data) == ERRATA.read_text(encoding="utf-8"), (
        "run: walshexact verify --kernel --errata docs/errata.md"
    )
    findings = "".join(terminal.overview(data, 100)).partition("\n\nclaim ")[0]
    assert findings in (ERRATA.parents[1] / "README.md").read_text(encoding="utf-8")


def check_report(page, data):
    tags = []

    class Reader(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.append((tag, dict(attributes)))

    Reader().feed(page)
    ids = [attributes["id"] for _, attributes in tags if "id" in attributes]
    assert len(ids) == len(set(ids)) and set(all_claims()) < set(ids)
    assert {a["href"] for _, a in tags if "href" in a} <= {f"#{id_}" for id_ in ids}
    assert all(a["src"].startswith("data:") for _, a in tags if "src" in a)
    assert not re.search(r"<script|<link|url\(|@import", page)
    formulas = [a["aria-label"] for _, a in tags if a.get("class") == "formula"]
    sides = [line for e in data["errata"] if e["formulas"] for line in e["formulas"].values()]
    assert formulas == sides + [line for claim in data["claims"] for line in claim["formulas"]]
    assert page.index("are cell means") < page.index("lacks the absolute") < page.index("<nav>")
    labels = [a["data-label"] for tag, a in tags if tag == "td"]
    assert {"Corrected", "What is missing", "[7/8, 8/8)"} < set(labels)
    for formula in map(legible, formulas):
        assert "".join(parts(formula)) == formula and all(map(is_balanced, parts(formula)))
    assert sum(tag == "figure" for tag, _ in tags) == 4
    assert re.findall("<mark>(.*?)</mark><br><s>(.*?)</s>", page) == [("0.00778596", "0.00778590")]
    assert "--seed 0" in page and data["versions"]["z3-solver"] in page


def second_opinion(script):
    """cvc5's usual way, briefly; then its coverings, for a nonlinear identity; then at length."""
    coverings = {"nl-ext": "none", "nl-cov": "true", "incremental": "false"}
    ways = ({"rlimit-per": "400000"}, coverings, {})
    answers = (cvc5_answer(script, {"tlimit-per": "60000", **options}) for options in ways)
    return next((answer for answer in answers if answer in ("sat", "unsat")), "unknown")


def cvc5_answer(script, options):
    solver = cvc5.Solver(cvc5.TermManager())
    for name, value in options.items():
        solver.setOption(name, value)
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    answer = ""
    while not (command := parser.nextCommand()).isNull():
        answer += command.invoke(solver, parser.getSymbolManager())
    return answer.strip()


def test_cvc5_finds_the_hypotheses_satisfiable_without_the_goal():
    for script in all_claims()["eq-3.9"].steps[0].run(Settings()).scripts:
        hypotheses = script[: script.rindex("(assert")]
        assert second_opinion(hypotheses + "(check-sat)") == "sat"
