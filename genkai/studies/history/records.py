"""Users' records of earthquakes: plain CSV, K-NET and KiK-net, JMA and PEER AT2. The content tells which."""

import csv
import hashlib
import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path

import numpy as np

from genkai.common.errors import InputError, Location, refusal
from genkai.common.files.decode import decode_text, read_bytes
from genkai.common.files.delimited import HEADER_ROWS, find_delimiter
from genkai.common.files.numbers import shown
from genkai.common.findings import Finding, topic_finding
from genkai.common.units import GRAVITY, Array
from genkai.studies.history.motion import Motion

MAX_SAMPLES = 200_000
MAX_DURATION_S = 600
STEPS_S = (0.0005, 0.1)

finding = partial(topic_finding, "history")

_UNITS = {"ms2": 1, "mss": 1, "cms2": 0.01, "cmss": 0.01, "gal": 0.01, "galcmss": 0.01, "mms2": 0.001, "g": GRAVITY}
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?"
_IS_NUMBER = re.compile(_NUMBER, re.A | re.I).fullmatch
_TIME = re.compile(r"(?:time|t|時間|時刻)(?![a-z])(.*)")
_ACCELERATION = re.compile(r"(?:acceleration|accel|acc|加速度)(?![a-z])(.*)")
_KNET_DIRECTIONS = {"ns": "", "ew": "", "4": "", "5": "", "1": "borehole", "2": "borehole"}
_KNET_DIRECTIONS |= dict.fromkeys(("ud", "3", "6"), "vertical")
_AT2_VERTICAL = re.compile(  # the component ends the second line
    r"((?<!made)[,\s_-](up|dwn|down|dn|u-?d[12]?|v|ver|vrt|vert|z|[bhe][hnl]z)|\bvertical(\s+comp\w*)?)"
    r"\s*(\([^()]*\))?[\s,.]*$"
)


@dataclass
class _File:
    name: str
    lines: list[str]
    """In lower case and narrow letters."""
    findings: list[Finding] = field(default_factory=list)

    def refuse(self, key: str, line: int = 0, /, **values: object) -> InputError:
        return refusal(Location(self.name, line=line), f"history.{key}", **values)

    def header(self, name: str, value: str, start: str = "") -> tuple[re.Match[str], int]:
        """What follows a heading, and its line."""
        heading = start or re.escape(name.lower()).replace(r"\ ", r"\s*")
        for number, line in enumerate(self.lines[:HEADER_ROWS], start=1):
            if match := re.match(rf'[\s",;]*{heading}[\s=",;]*{value}[\s",;]*$', line):
                return match, number
        raise self.refuse("bad_header", name=name)

    def unit(self, text: str, line: int) -> float:
        if (factor := _UNITS.get(_bare(text).replace("sec", "s"))) is None:
            raise self.refuse("unknown_unit", line, unit=shown(text.strip(" _")))
        return factor

    def numbers(self, texts: Iterable[tuple[int, str]]) -> Array:
        """From each text with its line."""
        values: list[float] = []
        for line, text in texts:
            if not _IS_NUMBER(text) or not abs(value := float(text)) < 1e12:
                raise self.refuse("bad_sample", line, value=shown(text))
            if len(values) == MAX_SAMPLES:
                raise self.refuse("too_long", samples=MAX_SAMPLES, seconds=MAX_DURATION_S)
            values.append(value)
        if len(values) < 2:
            raise self.refuse("no_samples")
        return np.array(values)

    def body(self, first: int) -> list[tuple[int, str]]:
        """The words below a line. In Fortran's columns a minus sign may touch the number before it."""
        lines = enumerate(self.lines[first:], start=first + 1)
        return [(number, word) for number, line in lines for word in re.sub(r"(?<=\d)-", " -", line).split()]

    def rows(self, first: int = 0) -> Iterator[tuple[int, dict[int, str]]]:
        """The filled cells of each line below one. They are not kept: a whole grid would take ten times the memory."""
        delimiter = find_delimiter("\n".join(self.lines[:HEADER_ROWS]), _is_heading)
        reader = csv.reader(islice(self.lines, first, None), delimiter=delimiter, strict=True, skipinitialspace=True)
        try:
            for fields in reader:
                if cells := {index: text for index, cell in enumerate(fields) if (text := cell.strip())}:
                    yield first + reader.line_num, cells
        except csv.Error:
            raise refusal(Location(self.name, line=first + reader.line_num), "input.csv_quotes") from None

    def column(self, header: int, headings: dict[int, str], column: int, needed: Collection[int]) -> Array:
        def texts() -> Iterator[tuple[int, str]]:
            for line, cells in self.rows(header):
                if any(one not in cells for one in needed):
                    raise self.refuse("short_row", line)
                if max(cells) > max(headings):  # a decimal comma would shift the values
                    raise self.refuse("long_row", line)
                yield line, cells[column]

        return self.numbers(texts())


def read_record(path: Path) -> tuple[list[Motion], list[Finding]]:
    """A file's horizontal components. Raises InputError."""
    data = read_bytes(path)
    text = unicodedata.normalize("NFKC", decode_text(data, str(path))).lower().replace("−", "-")
    file = _File(str(path), text.split("\n"))
    head = "\n".join(file.lines[:HEADER_ROWS])
    if re.search(r"^\W*(origin\s*time|scale\s*factor)", head, re.M) and re.search(r"^\W*dir\.", head, re.M):
        kind, (step, components) = "knet", _knet(file, path.name)
    elif re.search(r"^\W*(site\s*code|sampling\s*rate)\s*=", head, re.M):
        kind, (step, components) = "jma", _jma(file)
    elif re.search(r"\bnpts\b.*\bdt\b", head):
        kind, (step, components) = "at2", _at2(file)
    else:
        kind, (step, components) = "csv", _plain(file)
    if not STEPS_S[0] * 0.999 <= step <= STEPS_S[1] * 1.001:
        raise file.refuse("bad_step", step=step, low=STEPS_S[0], high=STEPS_S[1])
    digest = hashlib.sha256(data).hexdigest()
    motions = [Motion(path.name + end, step, samples, 1.0, kind, digest) for end, samples in components.items()]
    if motions[0].duration_s > MAX_DURATION_S + step / 2:
        raise file.refuse("too_long", samples=MAX_SAMPLES, seconds=MAX_DURATION_S)
    return motions, file.findings


def _plain(file: _File) -> tuple[float, dict[str, Array]]:
    head = dict(islice(file.rows(), HEADER_ROWS))
    for line in reversed(head):  # a title above may begin with the same words
        cells = head[line]
        times, values = (
            [(column, match[1]) for column, cell in cells.items() if (match := name.match(cell))]
            for name in (_TIME, _ACCELERATION)
        )
        if times and values:
            break
    else:
        raise file.refuse("unknown_format")
    if times[1:] or values[1:]:
        raise file.refuse("many_columns", line)
    (time, time_unit), (value, unit) = times[0], values[0]
    if _bare(time_unit) not in ("s", "sec", "秒"):
        raise file.refuse("unknown_time_unit", line, heading=shown(cells[time]))
    if re.search(r"(?<![a-z])(u-?d|up|z|vertical)(?![a-z])|上下|鉛直", unit):
        raise file.refuse("vertical", line)
    if not _bare(unit):
        raise file.refuse("no_unit", line, heading=shown(cells[value]))
    factor = file.unit(unit, line)
    steps = np.diff(file.column(line, cells, time, (time, value)))
    step = float(steps.mean())
    if not (np.abs(steps - step) <= 0.01 * step * (1 + 1e-9)).all() or step <= 0:
        usual = float(np.median(steps))
        worst = int((np.abs(steps - usual) if usual > 0 else steps <= 0).argmax())
        at, _ = next(islice(file.rows(line), worst + 1, None))
        raise file.refuse("uneven_steps", at, step=float(steps[worst]), usual=usual)
    return step, {"": factor * file.column(line, cells, value, ())}


def _knet(file: _File, name: str) -> tuple[float, dict[str, Array]]:
    direction, line = file.header("Dir.", r"(n-?s|e-?w|u-?d|[1-6])")
    kind = _KNET_DIRECTIONS[_bare(direction[1])]
    if kind == "vertical":
        raise file.refuse("vertical", line)
    if kind == "borehole":
        file.findings.append(finding("record_borehole", "warning", name))
    scale, line = file.header("Scale Factor", rf"({_NUMBER})\s*\((.*)\)\s*/\s*([1-9][\d.]{{0,15}})")
    factor = file.numbers([(line, scale[1]), (line, scale[3])])
    rate = float(file.header("Sampling Freq(Hz)", r"([1-9]\d{0,5}(?:\.\d*)?)\s*(?:hz)?")[0][1])
    expected = round(rate * float(file.header("Duration Time(s)", r"(\d{1,9}(?:\.\d*)?)")[0][1]))
    stated = float(file.header("Max. Acc. (gal)", f"({_NUMBER})")[0][1])
    counts = file.numbers(file.body(file.header("Memo.", ".*")[1]))
    if not expected <= len(counts) <= expected + rate:
        raise file.refuse("cut_off" if len(counts) < expected else "surplus", count=len(counts), expected=expected)
    samples = (counts - counts.mean()) * factor[0] / factor[1] * file.unit(scale[2], line)
    if not math.isclose(peak := 100 * float(np.abs(samples).max()), stated, rel_tol=0.01, abs_tol=0.001):
        file.findings.append(finding("record_peak_differs", "warning", name, peak=peak, stated=stated))
    return 1 / rate, {"": samples}


def _jma(file: _File) -> tuple[float, dict[str, Array]]:
    rate = float(file.header("SAMPLING RATE", r"([1-9]\d{0,5}(?:\.\d*)?)\s*(?:hz)?")[0][1])
    unit, line = file.header("UNIT", "(.*?)")
    factor = file.unit(unit[1], line)
    for line, cells in islice(file.rows(), HEADER_ROWS):
        columns = {_bare(cell).upper(): column for column, cell in cells.items()}
        if set(columns) == {"UD"}:
            raise file.refuse("vertical", line)
        if set(columns) <= {"NS", "EW", "UD"} and len(columns) == len(cells):
            named = [name for name in ("NS", "EW") if name in columns]
            read = {name: file.column(line, cells, columns[name], cells) for name in named}
            return 1 / rate, {f":{name}": factor * (values - values.mean()) for name, values in read.items()}
    raise file.refuse("bad_header", name="NS,EW,UD")


def _at2(file: _File) -> tuple[float, dict[str, Array]]:
    sizes, line = file.header("NPTS, DT", "", r"(.*\bnpts\b.*\bdt\b.*)")
    above = [(number, text) for number, text in enumerate(file.lines[: line - 1], start=1) if text.strip()]
    unit = re.search(r"units\s+of\s+(.+?)(?:[.,;\t]|\s\s|$)", above[-1][1]) if above else None
    if unit is None:
        raise file.refuse("bad_header", name="UNITS OF G")
    factor = file.unit(unit[1], above[-1][0])
    if above[1:] and _AT2_VERTICAL.search(above[-2][1]):
        raise file.refuse("vertical", above[-2][0])
    count, step = file.numbers((line, text) for text in [*re.findall(_NUMBER, sizes[1]), "", ""][:2])
    words, expected = file.body(line), int(count)
    samples = file.numbers(words)
    # A last number that has lost its exponent would be a spike.
    exponents = {len(word.partition("e")[2]) for _, word in words[:-1]}
    if len(exponents) == 1 and len(words[-1][1].partition("e")[2]) < min(exponents) and samples[-1]:
        samples = samples[:-1]
    if len(samples) < expected or expected < 2 or samples[expected:].any():
        raise file.refuse("cut_off" if len(samples) < expected else "surplus", count=len(samples), expected=expected)
    return float(step), {"": factor * samples[:expected]}


def _bare(text: str) -> str:
    return re.sub(r"[\W_]", "", text)


def _is_heading(cell: str) -> bool:
    return any(name.match(cell.strip()) for name in (_TIME, _ACCELERATION))
