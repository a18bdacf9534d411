"""`check_kernel`: compile the proofs, audit each theorem, and have coqchk check them again."""

import os
from collections.abc import Callable, Collection, Iterable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass

from walshexact.claims.running.kernel.audit import audit
from walshexact.claims.running.kernel.cache import Cache, usual_folder
from walshexact.claims.running.kernel.coq import Compiled, Coq, RejectedError
from walshexact.claims.running.kernel.development import Development, MissingError
from walshexact.claims.running.kernel.ties import TIES
from walshexact.exceptions import InputError

# What has just ended, how many steps have, and how many there are.
Progress = Callable[[str, int, int], None]

# A Coq process takes up to 1 GB.
MOST_WORKERS = 4


@dataclass(frozen=True)
class KernelResult:
    """A theorem of proofs/coq/ with the axioms that it rests on, or the reason why it failed."""

    theorem: str
    axioms: tuple[str, ...] = ()
    failure: str | None = None

    @property
    def checked(self) -> bool:
        return self.failure is None


def check_kernel(
    progress: Progress | None = None,
    *,
    only: Collection[str] | None = None,
    development: Development | None = None,
) -> dict[str, KernelResult]:
    """Every stated theorem, or those in `only`.

    Raises InputError if Coq or one of its libraries is missing.
    """
    coq = Coq(Cache(usual_folder()))
    development = development or Development.installed()
    wanted = set(development.theorems if only is None else only)
    if unknown := wanted - set(development.theorems):
        raise InputError(f"no theorem is stated under the name {min(unknown)!r}")
    theorems = [name for name in development.theorems if name in wanted]
    workers = min(MOST_WORKERS, usable_cores())
    with ThreadPoolExecutor(workers) as pool:
        try:
            run = _Run(coq, development, theorems, progress)
            run.compile(pool, workers)
            axioms = run.audit(pool)
        finally:
            coq.stopped.set()
            pool.shutdown(cancel_futures=True)
    coq.cache.forget_unused()
    return {
        name: KernelResult(name, failure=run.failures[name])
        if name in run.failures
        else KernelResult(name, axioms[name])
        for name in theorems
    }


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Run:
    """`standing` holds the modules of each theorem that has not failed so far."""

    def __init__(
        self, coq: Coq, development: Development, theorems: list[str], progress: Progress | None
    ) -> None:
        self.coq, self.development, self.progress = coq, development, progress
        self.compiled: dict[str, bytes] = {}
        self.wanted = set(theorems)
        ties = [tie.name for tie in TIES if self.wanted & set(tie.theorems)]
        self.standing: dict[str, set[str]] = {name: set() for name in theorems + ties}
        self.failures: dict[str, str] = {}
        for theorem in list(self.standing):
            try:
                if theorem in self.standing:
                    self.standing[theorem] = development.needs(theorem)
            except MissingError as error:
                self._lose(theorem, str(error))
        for module in sorted(self._needed() - set(development.sources)):
            self._lose_users(module, development.unwritten.get(module, f"{module}.v is missing"))
        self.done, self.total = 0, len(self._needed()) + len(self.standing) + 1

    def compile(self, pool: Executor, workers: int) -> None:
        """Files with few imports go first, and none that only lost theorems need goes at all."""
        running: dict[Future[bytes], str] = {}
        while True:
            for module in self._ready(running.values())[: workers - len(running)]:
                source = self.development.sources[module]
                imports = self._files(self.development.closure([module]) - {module})
                running[pool.submit(self.coq.compile, module, source, imports)] = module
            if not running:
                break
            for job in wait(running, return_when=FIRST_COMPLETED).done:
                module = running.pop(job)
                try:
                    self.compiled[module] = job.result()
                except RejectedError as error:
                    self._lose_users(module, f"{module}.v does not compile: {error}")
                self._report(f"{module}.v")
        for module in sorted(self._needed() - set(self.compiled)):
            self._lose_users(module, f"the imports of {module}.v run in a circle")

    def audit(self, pool: Executor) -> dict[str, tuple[str, ...]]:
        """The axioms of each theorem whose proof has the stated type."""
        self.done = self.total - len(self.standing) - 1
        recheck = pool.submit(self._recheck, dict(self.standing))
        jobs = {
            theorem: pool.submit(audit, self.coq, self.development, theorem, self._files(modules))
            for theorem, modules in self.standing.items()
        }
        axioms = {}
        for theorem, job in jobs.items():
            try:
                axioms[theorem] = job.result()
            except RejectedError as error:
                self._lose(theorem, f"the audit of its proof failed: {error}")
            self._report(theorem)
        for theorem, reason in recheck.result().items():
            self._lose(theorem, reason)
        self._report("coqchk")
        return axioms

    def _recheck(self, theorems: dict[str, set[str]]) -> dict[str, str]:
        """Why coqchk rejects each theorem that it does. One run does for all, if it passes."""
        try:
            if theorems:
                self.coq.recheck(self._files(set().union(*theorems.values())))
        except RejectedError as error:
            if len(theorems) == 1 or self.coq.stopped.is_set():
                return dict.fromkeys(theorems, f"coqchk rejects it: {error}")
            apart = (self._recheck({name: modules}) for name, modules in theorems.items())
            return {name: reason for rejected in apart for name, reason in rejected.items()}
        return {}

    def _needed(self) -> set[str]:
        return set().union(*self.standing.values())

    def _ready(self, running: Iterable[str]) -> list[str]:
        waiting = self._needed() - {*self.compiled, *running}
        ready = (m for m in waiting if self.development.imports(m) <= set(self.compiled))
        return sorted(ready, key=lambda module: (len(self.development.closure([module])), module))

    def _files(self, modules: Iterable[str]) -> Compiled:
        return {module: self.compiled[module] for module in modules}

    def _lose_users(self, module: str, reason: str) -> None:
        for theorem in [name for name, modules in self.standing.items() if module in modules]:
            self._lose(theorem, reason)

    def _lose(self, theorem: str, reason: str) -> None:
        if self.standing.pop(theorem, None) is None:
            return
        self.failures[theorem] = reason
        for tie in TIES:
            for tied in tie.theorems if tie.name == theorem else ():
                self._lose(tied, f"{tie.subject} is not shown to be what Coq defines: {reason}")
            if tie.name not in self.wanted and not self.standing.keys() & set(tie.theorems):
                self.standing.pop(tie.name, None)

    def _report(self, step: str) -> None:
        self.done += 1
        if self.progress:
            self.progress(step, self.done, self.total)
