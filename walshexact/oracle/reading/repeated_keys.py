"""JSON lets a key occur twice in one object, and does not say which value counts."""

from typing import TypeVar

_LISTED = 8

Item = TypeVar("Item")


class RepeatedKeys:
    """An `object_pairs_hook` that takes the last value, and notes where another was given."""

    def __init__(self) -> None:
        self._keys: dict[str, None] = {}

    def __call__(self, pairs: list[tuple[str, Item]]) -> dict[str, Item]:
        mapping = dict(pairs)
        if len(mapping) < len(pairs):
            self._keys |= {key: None for key, item in pairs if item != mapping[key]}
        return mapping

    @property
    def notes(self) -> tuple[str, ...]:
        if not (keys := list(self._keys)):
            return ()
        listed = ", ".join(repr(key[:40]) for key in keys[:_LISTED]) + ", …" * (len(keys) > _LISTED)
        return (
            f"The JSON gives more than one value for {listed} in one object: the last is read.",
        )
