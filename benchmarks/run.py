"""`make bench`: each job beside its peers, then growth and start-up. Words select jobs by title.

Every measurement runs in a fresh process, so no cache is warm, and counts processor time without
imports. The best run counts: of nine below 0.2 s, of three below 5 s, and else the only one.
"""

import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from functools import partial
from pathlib import Path

import mpmath
from jobs import JOBS, POLYNOMIAL, STIFF, our_stiff
from taylor_peer import IS_INSTALLED

import walshexact as wx

COMMAND = [sys.executable, "-m", "walshexact"]
MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10


def best_run(measure):
    """`measure` gives seconds first. Short runs are the noisiest."""
    results = [first := measure()]
    results += [measure() for _ in range(8 if first[0] < 0.2 else 2 if first[0] < 5 else 0)]
    return min(results, key=lambda result: result[0])


def contest(prepare):
    for name in wx.__all__:
        getattr(wx, name)
    prepared = prepare()
    timed, finish = prepared if isinstance(prepared, tuple) else (prepared, list)
    start = time.process_time()
    answer = timed()
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / MEGABYTE
    return seconds, peak, [comparable(value) for value in finish(answer)]


def comparable(value):
    if isinstance(value, Fraction):
        return value.as_integer_ratio()
    return value.to_mpmath() if isinstance(value, wx.Enclosure) else value


def in_fresh_process(prepare):
    def measure():
        with multiprocessing.get_context("forkserver").Pool(1) as pool:
            return pool.apply(contest, [prepare])

    return best_run(measure)


def agree(ours, theirs, digits):
    if digits is None:
        return ours == theirs
    with mpmath.workdps(digits + 10):
        pairs = zip(ours, theirs, strict=True)
        return all(abs(a - b) <= abs(a) * mpmath.mpf(10) ** -digits for a, b in pairs)


def command_cost(command):
    def measure():
        # A small process in between, because a child inherits its parent's peak memory.
        probe = (
            "import resource as r, subprocess as s, sys;"
            "s.run(sys.argv[1:], check=True, stdout=s.DEVNULL);"
            "u = r.getrusage(r.RUSAGE_CHILDREN); print(u.ru_utime + u.ru_stime, u.ru_maxrss)"
        )
        seconds, peak = subprocess.check_output([sys.executable, "-c", probe, *command]).split()
        return float(seconds), int(peak) / MEGABYTE

    return best_run(measure)


def row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def cost(seconds, peak):
    return f"{seconds:.3g} s, {peak:.0f} MB"


def peers(wanted):
    row("Job", "Ours", "Peer", "Its cost", "We are", "Goal")
    row(*["---"] * 6)
    for title, (ours, digits, rivals) in JOBS.items():
        if wanted(title) and rivals:
            *our_cost, our_answer = in_fresh_process(ours)
            for rival, name, goal in rivals:
                *its_cost, its_answer = in_fresh_process(rival)
                if not agree(our_answer, its_answer, digits):
                    sys.exit(f"{title}: the answer differs from that of {name}")
                ratio = its_cost[0] / our_cost[0]
                reached = speed(goal) + ("" if ratio >= goal else ": MISSED")
                row(title, cost(*our_cost), name, cost(*its_cost), speed(ratio), reached)


def speed(ratio):
    if round(max(ratio, 1 / ratio), 1) == 1:
        return "level"
    factor = max(ratio, 1 / ratio)
    return f"{factor:,.{int(factor < 100)}f}× {'faster' if ratio >= 1 else 'slower'}"


def stiffness():
    row("p", "q", "Digits", "Points", "K = 10⁹", "Against K = 10³", "Goal")
    row(*["---"] * 7)
    for p, q, digits, points in STIFF:
        mild, stiff = (
            in_fresh_process(partial(our_stiff, power, p, q, digits, points))[0] for power in (3, 9)
        )
        reached = "≤ 20×" + ": MISSED" * (stiff > 20 * mild)
        times = f"{stiff:.3g} s", f"{stiff / mild:.1f}×"
        row(f"`{p}`", f"`{q}`", str(digits), str(points + 1), *times, reached)


def growth(folder):
    import numpy

    def solver(n):
        script = (
            f"import walshexact as wx; wx.solve(wx.Problem(**{POLYNOMIAL}), {n}, digits=30).values"
        )
        return [sys.executable, "-c", script]

    def check(n):
        problem = wx.Problem(**POLYNOMIAL)
        numpy.save(folder / "y.npy", wx.solve(problem, n, digits=20).to_numpy())
        return [*COMMAND, "check", folder / "y.npy", *problem.arguments()]

    row("Whole process", "n = 16", "n = 20", "Growth", "Goal")
    row(*["---"] * 5)
    for title, command in (("30-digit multistep", solver), ("check", check)):
        small, large = command_cost(command(16)), command_cost(command(20))
        missed = " MISSED" * (large[0] > 20 * small[0] or large[1] > 1024)
        row(
            title, cost(*small), cost(*large), f"{large[0] / small[0]:.1f}×", f"≤ 20×, 1 GB{missed}"
        )


def start_up():
    ours, bare = (
        command_cost([*COMMAND, "--help"]),
        command_cost([sys.executable, "-c", "import typer"]),
    )
    ratio = ours[0] / bare[0]
    print(f"--help takes {ratio:.1f}× the time of a Python that imports typer (goal ≤ 3×)")


def main():
    def wanted(title):
        return not sys.argv[1:] or any(word in title for word in sys.argv[1:])

    version, backend = sys.version.split()[0], mpmath.libmp.BACKEND
    print(f"Python {version}, {os.cpu_count()} cores, mpmath's {backend} backend\n")
    if not IS_INSTALLED:
        print("heyoka is not installed, so its rows are left out: see docs/performance.md\n")
    peers(wanted)
    if wanted("stiff"):
        print()
        stiffness()
    if wanted("growth"):
        print()
        with tempfile.TemporaryDirectory() as folder:
            growth(Path(folder))
    if wanted("start"):
        print()
        start_up()


if __name__ == "__main__":
    main()
