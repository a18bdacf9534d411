"""Text that is respelt step by step, and the way back to what was typed."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

Replacement = str | Callable[[re.Match[str]], str]


class _Edit(NamedTuple):
    """Where a replacement stands, and where the text stood that it replaced."""

    start: int
    end: int
    old_start: int
    old_end: int


class Rewriting:
    """`text` is the present spelling of `original`."""

    def __init__(self, original: str) -> None:
        self.original = self.text = original
        self._steps: list[tuple[re.Pattern[str], Replacement, str]] = []

    def replace(self, pattern: re.Pattern[str], replacement: Replacement) -> None:
        if pattern.search(self.text):
            self._steps.append((pattern, replacement, self.text))
            self.text = pattern.sub(replacement, self.text)

    def typed(self, start: int, end: int) -> str:
        """What became this part of the final text. A replacement counts as a whole.

        >>> root = Rewriting("1+√x")
        >>> root.replace(re.compile("√"), "sqrt ")
        >>> root.text[2:8], root.typed(2, 8)
        ('sqrt x', '√x')
        """
        for edits in reversed(self._edits):
            first = edits[bisect_right(edits, start, key=lambda edit: edit.start) - 1]
            last = edits[bisect_left(edits, end, 1, key=lambda edit: edit.start) - 1]
            start = first.old_start if start < first.end else first.old_end + start - first.end
            end = last.old_end + max(end - last.end, 0)
        return self.original[start:end]

    @cached_property
    def _edits(self) -> list[list[_Edit]]:
        """Found late, so that a text past the limits is refused without this work."""
        found = []
        for pattern, replacement, before in self._steps:
            edits = [_Edit(0, 0, 0, 0)]
            for match in pattern.finditer(before):
                new = replacement(match) if callable(replacement) else match.expand(replacement)
                if new != match[0]:
                    start = match.start() + edits[-1].end - edits[-1].old_end
                    edits.append(_Edit(start, start + len(new), *match.span()))
            found.append(edits)
        return found
