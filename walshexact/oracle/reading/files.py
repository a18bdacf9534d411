"""Tell a file's format from its content, and hand it to the reader of that format."""

import codecs
import json
import re
import sys
from dataclasses import replace
from pathlib import Path

from walshexact.exceptions import InputError, LimitError
from walshexact.oracle.judging.change_of_basis import BASES
from walshexact.oracle.reading import contents, packed
from walshexact.oracle.reading.arrays import NPY, npy_table, npz_tables
from walshexact.oracle.reading.contents import Contents, Table
from walshexact.oracle.reading.displays import display_tables, require_whole
from walshexact.oracle.reading.literals import is_literal, literal_tables
from walshexact.oracle.reading.mat_files import is_mat, mat_tables
from walshexact.oracle.reading.numerals import bare_numerals, plain_text
from walshexact.oracle.reading.octave import is_octave, octave_tables
from walshexact.oracle.reading.r_console import is_r_print, r_tables
from walshexact.oracle.reading.repeated_keys import RepeatedKeys
from walshexact.oracle.reading.text_tables import require_lines
from walshexact.oracle.reading.trees import load_json, tables_of
from walshexact.oracle.reading.workbooks import is_workbook, workbook_tables

_BEFORE_JSON = re.compile(r"(?:\s*+(?:#|//|```).*\n){0,100}\s*+(?=[\[{])")
_SURELY_JSON = re.compile(r'(?:\[\s*+)?\{\s*+"[^"\n]*+"\s*+:')
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_UNREAD = {
    (b"\xd0\xcf\x11\xe0",): "an .xls file, or a workbook with a password. Save it as .xlsx or CSV.",
    (b"Octave-1-",): "Octave's own binary format. Use save -v7, or save without options.",
    (b"X\n\0\0\0", b"RDX2\n", b"RDX3\n"): "R's own format. Use write.csv or dput.",
    (b"PAR1", b"ARROW1"): "a Parquet or Arrow file. Save the values as CSV or .npy.",
    tuple(bytes([0x80, protocol]) for protocol in range(2, 6)): (
        "a pickle, which is never loaded. Save the values as .npy, JSON or text."
    ),
}


def read_contents(data: bytes, decimal: str | None = None) -> Contents:
    """The tables in a file. `decimal` is the decimal mark, if the user has named it."""
    data = packed.decompressed(data)
    if data.startswith(packed.ZIP):
        members = packed.members(data)
        if is_workbook(members):
            return Contents(workbook_tables(members, decimal))
        if members and all(name.endswith(".npy") for name in members):
            return Contents(npz_tables(members))
        if len(members) != 1:
            raise InputError(
                f"this zip archive of {len(members)} files is neither .npz nor .xlsx. "
                "Save the values in one of those, or as CSV."
            )
        (data,) = members.values()
    if data.startswith(NPY):
        return Contents([npy_table(data)])
    if is_mat(data):
        return Contents(mat_tables(data))
    text = plain_text(decode(data))
    del data
    return _from_json(text, decimal) or Contents(_from_text(text, decimal))


def _from_json(text: str, decimal: str | None) -> Contents | None:
    if not (start := _BEFORE_JSON.match(text)):
        return None
    text = text[start.end() :].rstrip().removesuffix("```")
    repeated = RepeatedKeys()
    try:
        document = load_json(text, repeated)
    except json.JSONDecodeError as error:
        if _SURELY_JSON.match(text):
            raise InputError(f"the JSON is malformed: {error}") from None
        return None  # many languages print lists in brackets
    if not (found := tables_of(document)):
        raise InputError('the JSON holds no list of values: put them under the key "values"')
    stated = document if isinstance(document, dict) else {}
    basis, scheme = stated.get("basis"), stated.get("scheme") if "schema" in stated else None
    return Contents(
        [replace(table, decimal=decimal) for table in found],
        basis if isinstance(basis, str) and basis in BASES else None,
        scheme if isinstance(scheme, str) else None,
        repeated.notes,
    )


def _from_text(text: str, decimal: str | None) -> list[Table]:
    require_lines(text)
    if is_octave(text):
        return octave_tables(text)
    require_whole(text)
    is_single = ".float32(" in text and ".float64(" not in text
    text = bare_numerals(text)
    found = r_tables(text) if is_r_print(text) else literal_tables(text) if is_literal(text) else []
    found = found or display_tables(text, decimal)
    return [replace(table, dtype="float32") for table in found] if is_single else found


def describe(path: str) -> str:
    """The file's name in a message."""
    return "standard input" if path == "-" else path


def read_bytes(path: str) -> bytes:
    """The content of a file of limited size."""
    most = contents.MAX_BYTES
    try:
        if path == "-":
            data = sys.stdin.buffer.read(most + 1) if sys.stdin else b""
        else:
            with Path(path).open("rb") as stream:
                data = stream.read(most + 1)
    except OSError as error:
        raise InputError(f"cannot read {describe(path)}: {error.strerror}") from None
    if len(data) > most:
        raise LimitError(
            f"{describe(path)} is past the limit of {most >> 20} MiB. {contents.TOO_MANY}"
        )
    return data


def decode(data: bytes) -> str:
    """The text, in the encoding that it marks. Numbers are the same in every code page."""
    for starts, kind in _UNREAD.items():
        if data.startswith(starts):
            raise InputError(f"this is {kind}")
    encoding = next((name for mark, name in _MARKS.items() if data.startswith(mark)), "utf-8")
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if encoding == "utf-8" and 4 * abs(even - odd) > len(data[:400]):
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    text = data.decode(encoding, errors="replace")
    if "\0" in text:
        raise InputError("this is binary data of unknown layout. Save it as .npy, JSON or text.")
    return text
