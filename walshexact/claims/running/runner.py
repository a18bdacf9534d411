"""Run the steps of claims, on several cores if there are any."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, suppress
from dataclasses import dataclass
from typing import NamedTuple

from walshexact.claims.interrupts import children_deaf, interrupts_held
from walshexact.claims.outcome import Outcome, Settings, undecided
from walshexact.claims.running.claim import Step
from walshexact.claims.running.kernel.checking import KernelResult, usable_cores
from walshexact.claims.running.kernel.development import Development
from walshexact.claims.running.kernel.pairing import mismatch
from walshexact.claims.running.registry import all_claims, with_dependencies
from walshexact.claims.running.standing import Standing, judge


class Task(NamedTuple):
    """A step by the id of its claim and its place there: unlike the step, it can be pickled."""

    claim: str
    place: int

    @property
    def step(self) -> Step:
        return all_claims()[self.claim].steps[self.place]


@dataclass(frozen=True)
class Run:
    """The standing of the claims asked for, and of the others that they rest on."""

    settings: Settings
    asked: tuple[Standing, ...]
    beneath: tuple[Standing, ...]
    kernel: Mapping[str, KernelResult] | None = None

    @property
    def standings(self) -> tuple[Standing, ...]:
        """Every claim that was run."""
        return self.asked + self.beneath

    @property
    def verdict(self) -> str:
        """`fails` if any claim does, else `undecided` if any is or Coq rejects a proof."""
        verdicts = {standing.verdict for standing in self.standings}
        verdicts |= {"undecided" for result in (self.kernel or {}).values() if not result.checked}
        return next((worst for worst in ("fails", "undecided") if worst in verdicts), "holds")


def run_claims(
    ids: Sequence[str],
    settings: Settings,
    *,
    jobs: int = 1,
    kernel: Mapping[str, KernelResult] | None = None,
    progress: Callable[[int, int, str], None] = lambda done, total, id_: None,
) -> Run:
    """Run these claims and their dependencies. `kernel` is what Coq found, if it ran."""
    claims = all_claims()
    needed = with_dependencies(ids, claims)
    tasks = [Task(id_, index) for id_ in needed for index in range(len(claims[id_].steps))]
    # The searches take longest, so they start first.
    tasks.sort(key=lambda task: task.step.method != "hypothesis")
    outcomes = {}
    with closing(_outcomes(tasks, settings, min(jobs, len(tasks)))) as finished:
        for task, outcome in finished:
            outcomes[task] = outcome
            progress(len(outcomes), len(tasks), task.claim)
    known: dict[str, Standing] = {}
    development = None if kernel is None else Development.written()
    for id_ in needed:
        own = [outcomes[Task(id_, index)] for index in range(len(claims[id_].steps))]
        unpaired = mismatch(claims[id_], development) if development else None
        known[id_] = judge(claims[id_], own, known, kernel, unpaired)
    beneath = tuple(known[id_] for id_ in claims if id_ in known and id_ not in ids)
    return Run(settings, tuple(known[id_] for id_ in ids), beneath, kernel)


def theorems_of(ids: Sequence[str]) -> set[str] | None:
    """The theorems of Coq that these claims and their dependencies name. None stands for all."""
    claims = all_claims()
    if set(ids) == set(claims):
        return None
    return {theorem for id_ in with_dependencies(ids, claims) if (theorem := claims[id_].coq)}


def run_step(step: Step, settings: Settings) -> Outcome:
    """The outcome of one step. One that breaks down has settled nothing."""
    try:
        return step.run(settings)
    except Exception as error:
        return undecided(f"{type(error).__name__}: {error}")


def default_jobs() -> int:
    """The cores that this process may use, up to four: past that, starting up costs more."""
    return min(usable_cores(), 4)


def _run_task(task: Task, settings: Settings) -> Outcome:
    with interrupts_held():
        return run_step(task.step, settings)


def _outcomes(
    tasks: Sequence[Task], settings: Settings, jobs: int
) -> Generator[tuple[Task, Outcome], None, None]:
    others, pool = set(multiprocessing.active_children()), None
    # A system without shared memory has no pools, and runs the steps here.
    with suppress(OSError, NotImplementedError):
        if jobs > 1:
            pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker)
    if pool is None:
        yield from ((task, _run_task(task, settings)) for task in tasks)
        return
    try:
        with interrupts_held(), children_deaf():
            futures = {pool.submit(_run_task, task, settings): task for task in tasks}
        for future in as_completed(futures):
            try:
                yield futures[future], future.result()
            except BrokenProcessPool:
                yield futures[future], undecided("a worker process was stopped from outside")
    finally:
        with interrupts_held():
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            pool.shutdown()


def _start_worker() -> None:
    def end_with_parent() -> None:
        parent = multiprocessing.parent_process()
        if parent:
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
