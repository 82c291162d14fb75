"""The terminal. Users' text is never taken for markup, and no character stops a CP932 console."""

import codecs
import io
import json
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any

from rich.cells import cell_len
from rich.console import Console
from rich.padding import Padding
from rich.segment import Segment, Segments
from rich.text import Text

from genkai.common.findings import Finding, first_few, group_findings, tell_once
from genkai.common.text import Lang, printable, say

STYLES = {"pass": "bold green", "review": "bold yellow", "fail": "bold red", "failure": "bold red", "warning": "yellow"}
_LOOKALIKES = {"·": "・", "✓": "v", "≤": "<=", "≥": ">=", "−": "-", "–": "-", "—": "-", "µ": "μ", "⁄": "/", "─": "-"}
_SHOWN_OF_A_KIND = 2
_MOST_NAMED = 40
_PIPE_WIDTH = 120
_LONG_TABLE = 100  # rows
_GAP = "  "


def _substitute(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    text = "".join(
        _LOOKALIKES.get(char, unicodedata.normalize("NFKC", char)) for char in error.object[error.start : error.end]
    )
    return text.encode(error.encoding, "replace").decode(error.encoding), error.end


def harden_streams() -> None:
    """Makes a character that the console lacks print as its nearest look-alike."""
    codecs.register_error("genkai", _substitute)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="genkai")


def print_json(content: Any) -> None:
    """Valid UTF-8 everywhere. Where the stream is in another code page, plain ASCII survives any pipe."""
    is_utf8 = codecs.lookup(sys.stdout.encoding or "ascii").name == "utf-8"
    text = json.dumps(content, ensure_ascii=not is_utf8, allow_nan=False, indent=1)
    if is_utf8:  # JSON leaves these as they are, and a terminal would obey them
        text = text.translate({code: f"\\u{code:04x}" for code in (*range(0x7F, 0xA0), *range(0xD800, 0xE000))})
    sys.stdout.write(text + "\n")
    sys.stdout.flush()


class Terminal:
    """Plain strings are shown as text. For a colour, pass ``styled(text, "fail")``."""

    def __init__(self, lang: Lang, *, stderr: bool = False) -> None:
        self.lang = lang
        self.console = Console(stderr=stderr, markup=False, highlight=False, emoji=False)
        if not self.console.is_terminal:
            self.console.width = max(self.console.width, _PIPE_WIDTH)

    def line(self, *parts: str | Text, indent: int = 0) -> None:
        text = Text.assemble(*map(_text, parts))
        if indent and self.console.is_terminal:
            self.console.print(Padding(text, (0, 0, 0, indent), expand=False), overflow="fold")
        else:
            self.console.print(Text(" " * indent) + text, soft_wrap=True)

    def heading(self, text: str) -> None:
        self.line()
        self.line(styled(text, "bold"))

    def table(self, headers: Sequence[str], rows: Iterable[Sequence[str | Text]], align: str = "") -> None:
        """``align`` has an l or r for each column; the default is the first left and the rest right."""
        sides = (align or "l").ljust(len(headers), "r")
        lines: list[Sequence[str | Text]] = [[styled(header, "bold") for header in headers], *rows]
        plain = [[cell.plain if isinstance(cell, Text) else printable(cell) for cell in line] for line in lines]
        widths = [max(map(cell_len, column)) for column in zip_longest(*plain, fillvalue="")]
        total = sum(widths) + len(_GAP) * (len(widths) - 1)
        # In a file, a long list is better with one row to a line.
        if total > self.console.width and (self.console.is_terminal or len(lines) <= _LONG_TABLE):
            self._folded_table([[*map(_text, line)] for line in lines], sides)
            return
        # rich's own table takes a millisecond a row.
        out: list[Segment] = []
        has_colour = self.console.is_terminal
        for line, texts in zip(lines, plain, strict=True):
            for index, (cell, text, side, width) in enumerate(zip(line, texts, sides, widths, strict=False)):
                padding = " " * (width - cell_len(text))
                before = _GAP * bool(index) + padding * (side == "r")
                after = padding * (side == "l" and index < len(line) - 1)
                if isinstance(cell, Text) and has_colour:
                    style = self.console.get_style(cell.style)
                    out += [Segment(before), *Segment.apply_style(cell.render(self.console), style), Segment(after)]
                else:
                    out.append(Segment(before + text + after))
            out.append(Segment("\n" + ("─" * total + "\n") * (line is lines[0])))
        self.console.print(Segments(out if has_colour else Segment.simplify(out)), end="", soft_wrap=True)

    def _folded_table(self, lines: list[list[Text]], sides: str) -> None:
        from rich import box
        from rich.table import Table

        table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
        for header, side in zip(lines[0], sides, strict=True):
            table.add_column(header, justify="left" if side == "l" else "right", overflow="fold")
        for line in lines[1:]:
            table.add_row(*line)
        self.console.print(table)

    def findings(self, findings: Sequence[Finding]) -> None:
        """The gravest first, and those of one kind told once."""
        if findings:
            self.heading(say("common.findings", self.lang))
        for group in group_findings(findings):
            first = group[0]
            kind = first.kind
            count = f"  {say('common.group', self.lang, count=len(group))}" if group[1:] else ""
            self.line(styled(f"[{say(f'common.{kind}', self.lang)}]", kind), f" {first.code}{count}")
            told = list(tell_once(group, self.lang, _MOST_NAMED, to_user=True))
            is_few = len(told) <= _SHOWN_OF_A_KIND + 2 and kind != "note"
            shown = told if is_few or kind == "answered" else told[:_SHOWN_OF_A_KIND]
            for (item, *_), lines in shown:
                for words in lines:
                    self.line(words, indent=2)
                if item.answer is not None:
                    self.line(say("common.answer", self.lang, reason=item.answer), indent=4)
            if rest := [item for items, _ in told[len(shown) :] for item in items]:
                subjects = first_few(list(dict.fromkeys(item.subject for item in rest if item.subject)), 20)
                key = "common.more" if subjects else "common.more_unnamed"
                self.line(say(key, self.lang, count=len(rest), subjects=subjects), indent=2)


def styled(text: str, style: str) -> Text:
    """``style`` is a verdict, a severity, or a style of rich."""
    return Text(printable(text), STYLES.get(style, "dim" if style in ("note", "answered") else style))


def _text(part: str | Text) -> Text:
    return part if isinstance(part, Text) else Text(printable(part))
