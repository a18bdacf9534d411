"""A count in a sentence."""


def counted(count: int, one: str, several: str | None = None) -> str:
    """The count, with the words that agree with it.

    >>> counted(1, "cell"), counted(2048, "cell"), counted(1, "case is", "cases are")
    ('1 cell', '2,048 cells', '1 case is')
    """
    return f"{count:,} {one if count == 1 else several or one + 's'}"
