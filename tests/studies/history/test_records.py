"""Made-up records in each layout: what is read, and what is refused."""

import numpy as np
import pytest

from genkai import House, InputError, run_history
from genkai.studies.history.records import read_record
from tests.houses import box
from tests.studies.history.made_up import G, at2, jma, knet, plain, pulses, write

NS = pulses()
EW = -0.7 * NS[::-1]
CSV, KNET, JMA, AT2 = plain(NS), knet(NS), jma(NS, EW), at2(NS)


def without(text, first, last=None):
    lines = text.splitlines(keepends=True)
    return "".join(lines[: first - 1] + (lines[last:] if last else []))


SAME = {
    "plain": CSV,
    "gal": plain(100 * NS, header="time_s,acceleration_gal"),
    "g": plain(NS / G, header="Time (sec),Acc (g)"),
    "Japanese": plain(100 * NS, header="時間（秒）,加速度（cm/s2）"),
    "tabs": CSV.replace(",", "\t"),
    "title": "Time history,Acceleration at the site\n\n" + CSV,
    "swapped": "".join(",".join(line.split(",")[::-1]) + "\n" for line in CSV.splitlines()),
    "late start": "time_s,acceleration_m_s2\n" + "".join(f"{7 + n / 100},{a}\n" for n, a in enumerate(NS)),
    "AT2": AT2,
    "older AT2": at2(NS, sizes="{count} {step:.5f} NPTS, DT").replace("OF G", "OF G. FILTER POINTS: HP=0.1 Hz"),
    "AT2 with filters": at2(NS, sizes="NPTS= {count}, DT= .01000 SEC,   0 POLE @ 30.00000 HZ"),
    "AT2 whose numbers touch": at2(NS, width=14),
    "AT2 in gal": at2(NS * G * 100).replace("OF G", "OF CM/SEC/SEC"),
    "AT2 that is made up": at2(NS, component="made up"),
    "AT2 of a vertical array": AT2.replace("Nowhere", "Vertical Array"),
}


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_the_same_motion_however_it_is_written(tmp_path, text):
    (motion,), findings = read_record(write(tmp_path, text))
    assert (motion.name, motion.step_s, findings) == ("record.txt", pytest.approx(0.01), [])
    assert motion.samples_m_s2 == pytest.approx(NS, abs=1e-6)


@pytest.mark.parametrize("direction", ["N-S", "E-W", "1", "2", "4", "5"])
def test_knet_counts_are_scaled_and_centred(tmp_path, direction):
    samples = pulses(step_s=0.005, duration_s=4.995)
    (motion,), findings = read_record(write(tmp_path, knet(samples, direction, rate=200)))
    assert (motion.format, motion.step_s) == ("knet", 0.005)
    assert motion.samples_m_s2 == pytest.approx(samples - samples.mean(), abs=3e-6)
    assert [item.code for item in findings] == ["record_borehole"] * (direction in "12")


@pytest.mark.parametrize("encoding", ["cp932", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("end", ["\n", ",,\n"], ids=["as distributed", "saved by Excel"])
def test_jma_gives_two_components(tmp_path, encoding, end):
    (ns, ew), _ = read_record(write(tmp_path, jma(NS, EW, rate=50).replace("\n", end), "a.csv", encoding))
    assert (ns.name, ew.name, ns.step_s) == ("a.csv:NS", "a.csv:EW", 0.02)
    assert ns.samples_m_s2 == pytest.approx(NS - NS.mean(), abs=1e-5)
    assert ew.samples_m_s2 == pytest.approx(EW - EW.mean(), abs=1e-5)


def test_jma_columns_go_by_their_names(tmp_path):
    (ns, _), _ = read_record(write(tmp_path, JMA.replace("NS,EW,UD", "EW, NS, UD")))
    assert ns.samples_m_s2 == pytest.approx(EW - EW.mean(), abs=1e-5)


REFUSED = [
    ("unknown_format", 0, without(CSV, 1, 1)),
    ("unknown_format", 0, CSV.replace("acceleration_m_s2", "velocity_m_s")),
    ("unknown_format", 0, "#K-NET CSV\n#Time,RelativeTime(s),N-S(gal),E-W(gal),U-D(gal)\n0,0,1,2,3\n0,0.01,1,2,3\n"),
    ("no_unit", 1, CSV.replace("_m_s2", "")),
    ("unknown_unit", 1, CSV.replace("m_s2", "ft_s2")),
    ("unknown_unit", 1, CSV.replace("m_s2", "m_s")),
    ("unknown_unit", 14, KNET.replace("2000(gal)", "2000(kine)")),
    ("unknown_unit", 5, JMA.replace("gal(cm/s/s)", "cm/s")),
    ("unknown_unit", 3, AT2.replace("ACCELERATION", "VELOCITY").replace("OF G", "OF CM/S")),
    ("unknown_unit", 3, AT2.replace("OF G", "OF G / 10")),
    ("unknown_time_unit", 1, CSV.replace("time_s", "time_ms")),
    ("many_columns", 1, CSV.replace("m_s2", "m_s2,acceleration_gal")),
    ("uneven_steps", 100, without(CSV, 100, 100)),
    ("uneven_steps", 102, CSV.replace("\n1,", "\n1.0002,")),
    ("uneven_steps", 3, plain(NS, -0.01)),
    ("bad_step", 0, plain(NS, 10)),
    ("bad_step", 0, at2(NS, 0)),
    ("bad_sample", 2, CSV.replace("\n0,0\n", "\n0,nan\n")),
    ("bad_sample", 3, CSV.replace(",", ";").replace(".", ",")),
    ("long_row", 3, CSV.replace(".", ",")),
    ("csv_quotes", 102, CSV.replace("\n1,", '\n"1"0,')),
    ("no_samples", 0, without(CSV, 3)),
    ("short_row", 502, CSV + "5.0"),
    ("short_row", 507, JMA[: JMA.rindex(",")]),
    ("cut_off", 0, without(KNET, 60)),
    ("cut_off", 0, without(AT2, 60)),
    ("cut_off", 0, at2(NS[:300]).rstrip()[:-4]),
    ("surplus", 0, KNET.replace("100Hz", "50Hz")),
    ("surplus", 0, AT2.replace("    500,", "    300,")),
    ("bad_header", 0, without(KNET, 14, 14)),
    ("bad_header", 0, without(JMA, 4, 4)),
    ("bad_header", 0, without(AT2, 3, 3)),
    ("vertical", 1, CSV.replace("acceleration", "acceleration_ud")),
    *(("vertical", 13, knet(NS, direction)) for direction in ("U-D", "3", "6")),
    ("vertical", 7, without(JMA, 7) + "UD\n1.0\n2.0\n"),
    *(("vertical", 2, at2(NS, component=name)) for name in ("UP", "DWN", "V", "UD2", "HNZ", "UP (STATION 9)")),
    ("vertical", 2, at2(NS, component="Vertical component")),
    ("too_long", 0, plain(np.zeros(6003), 0.1)),
    ("too_long", 0, without(at2(NS, 0.001), 5) + "0 0 0 0 0\n" * 40_001),
]


@pytest.mark.parametrize(("code", "line", "text"), REFUSED, ids=[case[0] for case in REFUSED])
def test_a_bad_record_is_refused_by_name(tmp_path, code, line, text):
    with pytest.raises(InputError) as error:
        read_record(write(tmp_path, text))
    (problem,) = error.value.problems
    assert (problem.code, problem.where.line) == (code, line)
    assert all("record.txt" in problem.text(lang) for lang in ("ja", "en"))


DOUBTED = [
    ([], plain(2 * NS)),
    (["record_peak_large"], plain(100 * NS)),
    (["record_peak_large"], at2(100 * G * NS)),
    (["record_peak_small", "record_weak"], plain(NS, header="time_s,acceleration_gal")),
    (["record_peak_differs"], knet(2 * NS).replace("2000(gal)", "3000(gal)")),
    (["record_ends_strong"], plain(3 * NS[:260])),
    (["record_offset"], plain(2 * NS + 0.8)),
]


@pytest.mark.parametrize(("codes", "text"), DOUBTED, ids=[str(codes) for codes, _ in DOUBTED])
def test_a_doubtful_record_is_run_with_a_warning(tmp_path, codes, text):
    result = run_history(House(**box()), records=write(tmp_path, text))
    found = [item for item in result.findings if item.code.startswith("record_")]
    assert [item.code for item in found] == codes
    assert all(item.severity == "warning" for item in found[:1])
    assert all("record.txt" in item.text(lang) for item in found for lang in ("ja", "en"))
