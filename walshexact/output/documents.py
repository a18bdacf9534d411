"""JSON documents, which are produced line by line because a solution can have a million values."""

import json
from collections.abc import Iterator, Mapping, Sequence

from walshexact.arithmetic.balls import Number
from walshexact.arithmetic.printing import json_number
from walshexact.problem.problem import Problem


def problem_fields(problem: Problem) -> dict[str, object]:
    """What every document says of its problem."""
    unknowns = {"unknowns": problem.unknowns} if problem.is_system else {}
    return {"problem": problem.texts(), **unknowns}


def json_values(problem: Problem, values: Sequence[Number | None], digits: int) -> Iterator[object]:
    """The items of `values`: for a system, a list of the unknowns' values in each."""
    numbers = (json_number(value, digits) for value in values)
    return zip(*[numbers] * len(problem.unknowns), strict=True) if problem.is_system else numbers


def json_lines(kind: str, fields: Mapping[str, object]) -> Iterator[str]:
    """The document, with its `schema` first. A field that is an iterator becomes a list."""
    yield f'{{\n  "schema": "walshexact/{kind}/1"'
    for key, value in fields.items():
        yield f",\n  {json.dumps(key)}: "
        if isinstance(value, Iterator):
            yield "["
            for index, item in enumerate(value):
                yield f"{',' if index else ''}\n    {json.dumps(item)}"
            yield "\n  ]"
        else:
            yield json.dumps(value, indent=2).replace("\n", "\n  ")
    yield "\n}\n"
