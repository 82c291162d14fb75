"""From a path to bytes, text or TOML, within the limits that the docs state."""

import codecs
import re
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

import rtoml

from genkai.common.errors import Location, refusal

MAX_FILE_MB = 20
MAX_UNPACKED_MB = 200
MAX_ROWS = 20_000
MAX_COLUMNS = 256
MAX_DEPTH = 16

ZIP_MARK = b"PK\x03\x04"
OLE_MARK = b"\xd0\xcf\x11\xe0"  # .xls, and any workbook with a password

_MOST_FOR_RTOML = 500_000  # characters; it can need hundreds of bytes for each
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TABLE_HEADER = re.compile(r"\[\[[ \t]*(\w+)[ \t]*\]\]")
_THREE_PART_KEY = re.compile(r"""\.\s*+(?:["']{3}|(?:"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'|[^\s.,=]*+)\s*+\.)""")
_DEEP_KEY = re.compile(rf"""^[ \t\[]*+(?:[\w "'-]++\.){{{MAX_DEPTH}}}[^=\]\n]*+[=\]]""", re.MULTILINE)


def read_bytes(path: Path) -> bytes:
    where = Location(str(path))
    try:
        if not path.is_file():
            raise refusal(where, "input.not_a_file" if path.exists() else "input.no_file")
        with path.open("rb") as file:
            data = file.read(MAX_FILE_MB * 2**20 + 1)
    except OSError as error:
        raise refusal(where, "input.cannot_read", reason=error.strerror) from None
    if len(data) > MAX_FILE_MB * 2**20:
        raise refusal(where, "input.too_large", limit=MAX_FILE_MB)
    if not data:
        raise refusal(where, "input.empty_file")
    if data.startswith(OLE_MARK):
        locked = "EncryptedPackage".encode("utf-16-le") in data
        raise refusal(where, "input.password" if locked else "input.old_workbook")
    return data


def decode_text(data: bytes, file: str) -> str:
    """UTF-8, UTF-16 or CP932, with every kind of line end made a newline."""
    if data.startswith(ZIP_MARK):
        raise refusal(Location(file), "input.workbook_as_text")
    line = 0
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            line = max(line, data.count(b"\n", 0, error.start) + 1)
            continue
        text = text.lstrip("\ufeff").rstrip("\x1a")
        if "\x00" in text:
            break
        if not text.strip():
            raise refusal(Location(file), "input.empty_file")
        return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    raise refusal(Location(file, line=line), "input.encoding")


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _BOMS:
        if data.startswith(mark):
            return (encoding,)
    head = data[:4096]
    if head.count(0) > len(head) // 20:  # UTF-16 without a mark: ASCII has its zero byte on one side
        return ("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be",)
    return ("utf-8", "cp932")


def parse_toml(data: bytes, file: str) -> dict[str, Any]:
    text = decode_text(data, file)
    # Counted before parsing, so that a refusal comes at once.
    if text.count("[[") > MAX_ROWS:
        for name, rows in Counter(_TABLE_HEADER.findall(text)).most_common(1):
            if rows > MAX_ROWS:
                raise refusal(Location(file, key=name), "input.too_many_rows", limit=MAX_ROWS)
    if text.count("{") > 4 * MAX_ROWS:
        raise refusal(Location(file), "input.too_many_rows", limit=MAX_ROWS)
    if _deeper_than(content := _parsed(text, file), MAX_DEPTH):
        raise refusal(Location(file), "input.too_deep", limit=MAX_DEPTH)
    if not content:
        raise refusal(Location(file), "input.empty_file")
    return content


def _parsed(text: str, file: str) -> dict[str, Any]:
    """rtoml is several times quicker. What it refuses is left to tomli, which tells the line and the reason."""
    if len(text) <= _MOST_FOR_RTOML and not _THREE_PART_KEY.search(text):  # nested, such keys overflow its stack
        with suppress(rtoml.TomlParsingError):
            if isinstance(content := rtoml.loads(text), dict):  # its private key for dates makes the file a date
                return content
    import tomli

    too_deep = refusal(Location(file), "input.too_deep", limit=MAX_DEPTH)
    if _DEEP_KEY.search(text):
        raise too_deep
    try:
        return tomli.loads(text)
    except RecursionError:
        raise too_deep from None
    except tomli.TOMLDecodeError as error:
        line = text.split("\n")[error.lineno - 1]
        key = "input.toml_wide" if re.search("[\u3000\u00a0“”＝［］＂]", line) else "input.toml"
        raise refusal(Location(file, line=error.lineno), key, reason=error.msg, line=line[:80]) from None
    except ValueError as error:  # an integer of thousands of digits
        raise refusal(Location(file), "input.toml", reason=str(error)[:80], line="") from None


def _deeper_than(content: Any, depth: int) -> bool:
    level = [content]
    for _ in range(depth):
        level = [
            item
            for node in level
            for item in (node.values() if isinstance(node, dict) else node)
            if type(item) is dict or type(item) is list
        ]
    return bool(level)
