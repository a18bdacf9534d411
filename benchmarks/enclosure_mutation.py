"""Mutate the enclosure code in memory, and see that the tests catch each mutant.

A mutant meets those of its module's tests that cover its line. A survivor that cannot lose
containment needs its reason in enclosure_survivors.toml. The exit code is 1 if one has none, or
if a listed mutant is gone.
"""

import argparse
import hashlib
import importlib
import json
import math
import os
import pickle
import sys
import time
import tomllib
from collections import Counter, defaultdict
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path

import pytest
from enclosure_mutants import Mutant, install, live_functions, mutants_of
from enclosure_trials import Bench, Coverage

_OF_BOUNDS = " ".join(
    f"analysis/test_{name}.py" for name in ("bound_parts", "best_bounds", "errors_and_bound")
)
# The enclosure code in walshexact/, and its quick tests in tests/. The first match counts.
TARGETS = {
    "identities/*.py": "identities/test_rules.py identities/test_zeros.py",
    "expressions/values.py": "expressions/test_values.py",
    "expressions/calculus.py": "expressions/test_values.py",
    "arithmetic/balls.py": "arithmetic/test_balls.py",
    "arithmetic/brackets.py": "arithmetic/test_balls.py",
    "arithmetic/precision.py": "arithmetic/test_balls.py",
    "arithmetic/floats.py": "arithmetic/test_balls.py",
    "arithmetic/rational_function.py": "arithmetic/test_rational_functions.py",
    "arithmetic/printing.py": "arithmetic/test_printed_balls.py",
    "arithmetic/enclosure.py": "arithmetic/test_printed_balls.py",
    "models/analytic.py": "models/test_series.py",
    "models/extent.py": "models/test_series.py",
    "models/series.py": "models/test_series.py",
    "models/taylor.py": "models/test_series.py",
    "models/germ*.py": "models/test_germs.py",
    "models/blowup.py": "models/test_germs.py",
    "models/exponents.py": "models/test_places.py",
    "models/places.py": "models/test_places.py",
    "models/zeros.py": "models/test_places.py",
    "models/expansion.py": "models/test_expansion.py",
    "models/dominance.py": "models/test_charts.py",
    "models/charts.py": "models/test_charts.py",
    "models/*_chart.py": "models/test_charts.py",
    "models/survey.py": "models/test_covers.py",
    "models/cover.py": "models/test_covers.py",
    "models/*.py": "models/test_solutions.py",
    "analysis/stretches.py": "analysis/test_shapes.py",
    "analysis/side_stretches.py": "analysis/test_shapes.py",
    "analysis/outline.py": "analysis/test_shapes.py",
    "analysis/moduli.py": "analysis/test_shapes.py",
    "analysis/truth.py": "analysis/test_truth.py",
    "analysis/hypotheses.py": "analysis/test_truth.py",
    "analysis/closed_form.py": "analysis/test_terms.py",
    "analysis/errors.py": "analysis/test_terms.py",
    "analysis/terms.py": "analysis/test_terms.py",
    "analysis/smoothness.py": "analysis/test_best_bounds.py",
    "analysis/best.py": _OF_BOUNDS,
    "analysis/bound.py": _OF_BOUNDS,
    "analysis/guarantee.py": _OF_BOUNDS,
    "problem/means.py": "analysis/test_truth.py",
}
# Nothing certified rests on these: they estimate callables, foresee a limit and guess a series.
HEURISTICS = ("models/interpolation.py", "models/jumps.py", "models/recurrence.py")
# A mutant with a reason gets only this long. So one that a test of width can kill may count as
# killed in one run, and as explained in the next.
_EXPLAINED_SECONDS = 0.1
KILLS = ("assertion", "error", "timeout")


@dataclass(frozen=True)
class Result:
    outcome: str  # one of KILLS, or "survived"
    killer: str | None
    tried: int
    covering: int
    seconds: float


def options() -> argparse.Namespace:
    here = Path(__file__).resolve().parent
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("files", nargs="*", type=Path, help="source files (default: all the enclosure code)")
    add("--tests", nargs="+", help="for pytest (default: each module's quick tests)")
    add("--survivors", action="store_true", help="run only unexplained survivors and new mutants")
    add("--report", action="store_true", help="run nothing, and report the stored results")
    add("--match", default="", metavar="TEXT", help="only mutants whose key holds this text")
    add("--effort", type=float, default=math.inf, help="the most seconds of tests for a mutant")
    add("--shard", type=int, nargs=2, default=(0, 1), metavar=("I", "N"), help="part I < N of N")
    add("--root", type=Path, default=here.parent, help="the project's folder")
    add("--state", type=Path, help="for results and coverage (default: build/mutation)")
    add("--reasons", type=Path, default=here / "enclosure_survivors.toml")
    chosen = parser.parse_args()
    chosen.root, chosen.reasons = chosen.root.resolve(), chosen.reasons.resolve()
    chosen.state = (chosen.state or chosen.root / "build/mutation").resolve()
    chosen.targets = quick_tests(chosen.root)
    chosen.files = [path.resolve() for path in chosen.files] or list(chosen.targets)
    for path in chosen.files:
        if not path.is_file() or not path.is_relative_to(chosen.root):
            parser.error(f"{path} is no file in {chosen.root}")
        if path not in chosen.targets and not chosen.tests:
            parser.error(f"{path} has no quick tests of its own: give --tests")
    return chosen


def quick_tests(root: Path) -> dict[Path, tuple[str, ...]]:
    found: dict[Path, tuple[str, ...]] = {}
    for pattern, tests in TARGETS.items():
        for path in sorted(root.glob(f"walshexact/{pattern}")):
            if not any(map(path.match, HEURISTICS)):
                found.setdefault(path, tuple(f"tests/{name}" for name in tests.split()))
    return found


def read_reasons(path: Path) -> dict[str, str]:
    """Reasons by the key of a mutant, or by module::function for all of that function's."""
    return {
        f"{place}::{change}".removesuffix("::*"): reason
        for place, table in tomllib.loads(path.read_text(encoding="utf-8")).items()
        for reason, changes in table.items()
        for change in changes
        if reason.strip()
    }


def excuse(mutant: Mutant, reasons: dict[str, str]) -> str | None:
    """The column of the report in which the mutant stands if it survives with a reason."""
    return "explained" if mutant.key in reasons else "steering" if mutant.place in reasons else None


def module_of(path: Path, root: Path) -> str:
    return ".".join(path.relative_to(root).with_suffix("").parts).removesuffix(".__init__")


def digest(paths: list[Path]) -> str:
    return hashlib.sha256(b"".join(path.read_bytes() for path in paths)).hexdigest()


def stored_results(state: Path) -> dict[str, Result]:
    """The file is only appended to, and the last line for a key counts."""
    path = state / "results.jsonl"
    lines = path.read_text(encoding="utf-8").splitlines() if path.exists() else []
    return {record.pop("key"): Result(**record) for record in map(json.loads, lines)}


def covered(bench: Bench, chosen: argparse.Namespace) -> dict[str, Coverage]:
    """Each test's coverage, which is kept until its file or a traced file changes."""
    files = sorted({*chosen.targets, *chosen.files})
    path, sources = chosen.state / "coverage.pickle", digest(files)
    kept = pickle.loads(path.read_bytes()) if path.exists() else {}
    kept = {key: coverage for key, coverage in kept.items() if key[0] == sources}
    result = {}
    for test, item in bench.tests.items():
        key = sources, digest([item.path]), test
        if coverage := kept.get(key) or bench.coverage(test, set(map(str, files))):
            result[test] = kept[key] = coverage
        else:
            print(f"left out, because it fails without a mutation: {test}")
    draft = path.with_suffix(f".{os.getpid()}")
    draft.write_bytes(pickle.dumps(kept))
    draft.replace(path)
    return result


class Ranking:
    """Orders tests by cost over the chance of a kill, which is learnt from the kills so far."""

    def __init__(self, coverage: dict[str, Coverage], results: dict[str, Result]) -> None:
        self.coverage, self.results = coverage, results
        self.kills: dict[str, Counter[str | None]] = defaultdict(Counter)
        for key, result in results.items():
            self.learn(key, result)

    def learn(self, key: str, result: Result) -> None:
        module, function, _ = key.split("::", 2)
        self.kills[module][result.killer] += 1
        self.kills[f"{module}::{function}"][result.killer] += 1

    def tests_for(self, mutant: Mutant, files: tuple[str, ...]) -> list[tuple[str, float]]:
        nearby, in_module = self.kills[mutant.place], self.kills[mutant.key.partition("::")[0]]
        last = self.results.get(mutant.key)
        cases: Counter[str] = Counter()
        ranked = []
        for test, coverage in self.coverage.items():
            lines = coverage.lines.get(str(mutant.path), set())
            if test.startswith(files) and not lines.isdisjoint(mutant.lines):
                # Further cases of one parametrised test are ever less likely to differ.
                cases[name := test.partition("[")[0]] += 1
                chance = cases[name] ** -0.5 + 20 * nearby[test] + 2 * in_module[test]
                rank = 0 if last and last.killer == test else coverage.seconds / chance
                ranked.append((rank, test, coverage.seconds))
        return [(test, seconds) for _, test, seconds in sorted(ranked)]


def run(
    mutants: list[Mutant], reasons: dict[str, str], chosen: argparse.Namespace, bench: Bench
) -> None:
    for path in chosen.files:
        module = importlib.import_module(module_of(path, chosen.root))
        if module.__file__ != str(path):
            pytest.exit(f"the tests import {module.__file__}, not {path}")
    functions = live_functions(chosen.files)
    bench.prepare()
    start = time.monotonic()
    ranking = Ranking(covered(bench, chosen), stored_results(chosen.state))
    print(f"coverage of {len(ranking.coverage)} tests in {time.monotonic() - start:.0f} s")
    with open(chosen.state / "results.jsonl", "a", encoding="utf-8", buffering=1) as log:
        for mutant in mutants:
            files = ("",) if chosen.tests else chosen.targets[mutant.path]
            tests, before = ranking.tests_for(mutant, files), sum(os.times()[:4])
            mutate = partial(install, mutant, functions[mutant.path])
            effort = _EXPLAINED_SECONDS if excuse(mutant, reasons) else chosen.effort
            outcome, tried = bench.trial(mutate, tests, effort)
            killer = tried[-1] if outcome in KILLS else None
            seconds = round(sum(os.times()[:4]) - before, 2)
            result = Result(outcome, killer, len(tried), len(tests), seconds)
            ranking.learn(mutant.key, result)
            log.write(json.dumps({"key": mutant.key} | asdict(result), ensure_ascii=False) + "\n")


def report(mutants: list[Mutant], results: dict[str, Result], reasons: dict[str, str]) -> bool:
    """Print the score. True if every mutant is killed or explained."""
    columns = (*KILLS, "explained", "steering", "unexplained", "not run")
    rows: dict[str, Counter[str]] = defaultdict(Counter)
    for mutant in mutants:
        result = results.get(mutant.key)
        status = result.outcome if result else "not run"
        if result and status == "survived":
            status = excuse(mutant, reasons) or "unexplained"
        if result and status == "unexplained":
            source = mutant.path.read_text(encoding="utf-8").splitlines()[mutant.node.lineno - 1]
            print(f"survived {result.tried} of {result.covering} covering tests: {mutant.key}")
            print(f"    {mutant.path.name}:{mutant.node.lineno}: {source.strip()}")
        rows[mutant.key.partition("::")[0]][status] += 1
    total = sum(rows.values(), Counter[str]())
    print(f"\n{'':40}" + "  ".join(columns))
    for name, row in (*rows.items(), ("all", total)):
        print(f"{name:40}" + "  ".join(f"{row[column]:>{len(column)}}" for column in columns))
    killed = sum(total[kill] for kill in KILLS)
    to_kill = len(mutants) - total["explained"] - total["steering"]
    seconds = sum(results[mutant.key].seconds for mutant in mutants if mutant.key in results)
    print(
        f"\nKilled {killed} of {len(mutants)} mutants, and of {to_kill} without a reason to "
        f"survive, in {seconds:.0f} s of processor time."
    )
    return killed == to_kill


def stale_reasons(reasons: dict[str, str], mutants: list[Mutant], root: Path) -> list[str]:
    """Those whose mutant is gone. Other modules are judged only if they are gone."""
    keys = {key for mutant in mutants for key in (mutant.key, mutant.place)}
    modules = {key.partition("::")[0] for key in keys}

    def is_stale(key: str) -> bool:
        module = key.partition("::")[0]
        if module not in modules:
            path = root.joinpath(*module.split("."))
            return not (path.is_dir() or path.with_suffix(".py").is_file())
        return key not in keys

    return list(filter(is_stale, reasons))


def main() -> int:
    chosen = options()
    os.chdir(chosen.root)
    sys.path.insert(0, str(chosen.root))
    chosen.state.mkdir(parents=True, exist_ok=True)
    reasons = read_reasons(chosen.reasons)
    every = [m for path in chosen.files for m in mutants_of(path, module_of(path, chosen.root))]
    part, parts = chosen.shard
    mutants = due = [mutant for mutant in every if chosen.match in mutant.key][part::parts]
    if not mutants:
        sys.exit("error: there is no such mutant")
    if chosen.survivors:
        known = stored_results(chosen.state)
        due = [
            m
            for m in mutants
            if not (m.key in known and (known[m.key].killer or excuse(m, reasons)))
        ]
    if due and not chosen.report:
        tests = chosen.tests or sorted({test for m in due for test in chosen.targets[m.path]})
        quiet = ["-qq", "-s", "--disable-warnings", "-pno:cacheprovider", "-pno:faulthandler"]
        if pytest.main([*quiet, *tests], plugins=[Bench(partial(run, due, reasons, chosen))]):
            return 2
    results = stored_results(chosen.state)
    is_complete = report(mutants, results, reasons)
    stale = stale_reasons(reasons, every, chosen.root)
    for key in stale:
        print(f"stale reason: {key}")
    return 0 if is_complete and not stale else 1


if __name__ == "__main__":
    sys.exit(main())
