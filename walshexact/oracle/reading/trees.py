"""Find the tables in nested lists and mappings, from JSON or from a printed literal."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias, cast

from walshexact.exceptions import InputError
from walshexact.oracle.reading.contents import Table, refused, require_size, require_variables
from walshexact.oracle.reading.numerals import is_numeral, is_value
from walshexact.oracle.reading.repeated_keys import RepeatedKeys

# Numbers stay text, so that no digit is lost.
Tree: TypeAlias = "str | bool | Table | list[Tree] | dict[str, Tree] | None"

_MOST_PARTS = 4  # a ragged list with no more is a tuple of variables, such as (edges, y)


def load_json(text: str, repeated: RepeatedKeys) -> Tree:
    """The document. JSON Lines become a list."""
    require_size(1, sum(map(text.count, ",[{")))
    decode = json.JSONDecoder(
        object_pairs_hook=repeated, parse_float=str, parse_int=str, parse_constant=str
    ).decode
    try:
        try:
            return cast(Tree, decode(text))
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            return [decode(line) for line in text.splitlines() if line.strip()]
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be a list of values") from None


def tables_of(tree: Tree, name: str = "", depth: int = 0) -> list[Table]:
    """A table for each list of numbers. Keys become names and headers."""
    if depth > 20:
        raise InputError("the lists are nested too deeply to be values")
    while isinstance(tree, list) and len(tree) == 1 and isinstance(tree[0], list | Table):
        tree = tree[0]
    if isinstance(tree, Table):
        return [replace(tree, name=name, depth=depth)]
    if isinstance(tree, dict):
        return _from_mapping(tree, name, depth)
    if not isinstance(tree, list):
        return [Table([[_text(tree)]], name=name, depth=depth)] if is_value(_text(tree)) else []
    if (table := _from_list(tree)) is not None:
        return [replace(table, name=name, depth=depth)]
    sizes = [len(item) if isinstance(item, list) else _MOST_PARTS + 1 for item in tree]
    if not any(isinstance(item, Table) for item in tree) and (
        len(tree) > _MOST_PARTS or max(sizes) <= len(tree)
    ):
        raise InputError("the rows of the list differ in length, or are empty")
    require_variables(len(tree))
    return [table for item in tree for table in tables_of(item, name, depth + 1)]


def gathered(parts: Sequence[tuple[str, Tree]]) -> list[Table]:
    """The tables of lists that were printed one after another, each under a name or none.

    A loop prints one row at a time, so lists of one name and one length are rows of a table.
    """
    groups: dict[str, list[Tree]] = {}
    for name, tree in parts:
        groups.setdefault(name, []).append(tree)
    require_variables(len(groups))
    found: list[Table] = []
    for name, trees in groups.items():
        if len(trees) > 1 and (table := _from_list(trees)) is not None:
            found.append(replace(table, name=name))
        else:
            require_variables(len(found) + len(trees))
            found += [table for tree in trees for table in tables_of(tree, name)]
    return found


def _from_mapping(mapping: dict[str, Tree], name: str, depth: int) -> list[Table]:
    if (table := _solution(mapping) or _split_frame(mapping) or _indexed(mapping)) is not None:
        return [replace(table, name=name, depth=depth)]
    require_variables(len(mapping))
    found: list[Table] = []
    for key, item in mapping.items():
        path = f"{name}.{key}" if name else key
        try:
            found += tables_of(item, path, depth + 1) if item not in ([], {}) else []
        except InputError as error:
            found.append(replace(refused(path, error), depth=depth + 1))
    require_variables(len(found))
    return sorted(found, key=lambda table: table.depth)


def _solution(document: dict[str, Tree]) -> Table | None:
    """What `solve` writes."""
    values, unknowns = document.get("values"), document.get("unknowns")
    if "schema" not in document or not isinstance(values, list):
        return None
    if not isinstance(unknowns, list):
        return _from_list(values)
    columns, header = [], []
    for k, unknown in enumerate(unknowns):
        items = [row[k] if isinstance(row, list) and k < len(row) else None for row in values]
        if (table := _from_list(items)) is None:
            return None
        columns += list(table.columns[:2])
        header += [_text(unknown), "radius"][: table.width]
    return Table(columns, [header]) if columns else None


def _split_frame(document: dict[str, Tree]) -> Table | None:
    """pandas' orient="split": the index, the headings and the rows stand apart."""
    data, index, names = (document.get(key) for key in ("data", "index", "columns"))
    if not isinstance(data, list) or not (isinstance(names, list) or "name" in document):
        return None
    if (table := _from_list(data)) is None:
        return None
    header = list(map(_text, names)) if isinstance(names, list) else [""] * table.width
    if isinstance(index, list) and len(index) == table.height:
        return Table([list(map(_text, index)), *table.columns], [["", *header]])
    return Table(table.columns, [header])


def _indexed(mapping: dict[str, Tree]) -> Table | None:
    """Rows under their number or their x, or pandas' columns, each of which is such a mapping."""
    items = list(mapping.values())
    if mapping and all(map(is_numeral, mapping)) and not isinstance(items[0], dict):
        is_long = isinstance(items[0], list) and len(items[0]) > len(items)
        table = None if is_long else _from_list(items)
        return table and Table([list(mapping), *table.columns], [["index"] + [""] * table.width])
    series = [item for item in items if isinstance(item, dict)]
    if not series or len(series) < len(items) or not (keys := list(series[0])):
        return None
    if any(item.keys() != series[0].keys() for item in series):
        return None
    if all(map(is_numeral, keys)):
        require_size(len(keys), len(series))
        columns = [[_text(item[key]) for key in keys] for item in series]
        return Table([keys, *columns], [["index", *mapping]])
    if all(map(is_numeral, mapping)) and (table := _from_list(items)) is not None:
        return Table([list(mapping), *table.columns], [["index", *table.headers[0]]])
    return None


def _from_list(items: list[Tree]) -> Table | None:
    """One table, if the items are values, records, or rows of one length."""
    if not items:
        raise InputError("the list of values is empty")
    require_size(len(items))
    first = next((item for item in items if isinstance(item, dict | list | Table)), None)
    if first is None:
        return Table([[_text(item) for item in items]])
    if isinstance(first, dict):
        return _from_records(items, first)
    if not all(map(_is_row, items)):
        return None
    rows = [list(_flat(item)) for item in items]
    if not rows[0] or any(len(row) != len(rows[0]) for row in rows):
        return None
    require_size(len(rows), len(rows[0]))
    require_size(len(rows[0]))
    return Table([list(column) for column in zip(*rows, strict=True)], is_array=True)


def _from_records(items: list[Tree], first: dict[str, Tree]) -> Table | None:
    if not first:
        raise InputError("the records of the list are empty")
    scalars = [item for item in first.values() if not isinstance(item, list | dict | Table)]
    lengths = [len(item) for item in first.values() if isinstance(item, list)]
    if not scalars or max(lengths, default=0) > len(items):
        return None  # runs, each with its own lists
    require_size(len(items), len(first))
    # A bare value among enclosures is exact, and null is undefined.
    main = "mid" if "mid" in first else ""
    records = [item if isinstance(item, dict) else {main: item} for item in items]
    return Table([[_text(record.get(key)) for record in records] for key in first], [list(first)])


def _is_row(item: Tree) -> bool:
    """A row may group some of its values, as (x, [u, v]) does. A list of rows is no row."""
    if not isinstance(item, list):
        return False
    groups = [part for part in item if not isinstance(part, str | bool | None)]
    if not groups:
        return True
    is_flat = all(
        isinstance(group, list) and all(isinstance(part, str | None) for part in group)
        for group in groups
    )
    return is_flat and (len(groups) < len(item) or all(len(list(_flat(g))) == 1 for g in groups))


def _flat(item: Tree) -> Iterator[str]:
    for part in item if isinstance(item, list) else ():
        if isinstance(part, list):
            yield from map(_text, part)
        else:
            yield _text(part)


def _text(item: Tree) -> str:
    if item is None:
        return "null"
    if isinstance(item, str):
        return item.strip().replace("−", "-") or "null"
    return str(item).lower() if isinstance(item, bool) else "(a nested list)"
