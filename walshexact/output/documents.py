"""JSON documents, which are produced line by line because a solution can have a million values."""

import json
from collections.abc import Iterator, Mapping
from typing import Any


def json_lines(kind: str, fields: Mapping[str, Any]) -> Iterator[str]:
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
