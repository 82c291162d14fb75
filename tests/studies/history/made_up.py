"""Made-up motions, in the layout of each kind of record, and houses of given curves."""

import numpy as np

from tests.houses import DRIFTS, element

G = 9.80665
PULSES = [
    {"amplitude_m_s2": -1.5, "period_s": 0.45, "start_s": 0, "length_s": 3},
    {"amplitude_m_s2": 2.0, "period_s": 0.9, "start_s": 1, "length_s": 3},
]


def pulses(pulses=PULSES, step_s=0.01, duration_s=4.99):
    times = np.arange(round(duration_s / step_s) + 1) * step_s
    total = np.zeros_like(times)
    for one in pulses:
        tau = np.clip(times - one["start_s"], 0, one["length_s"])
        shape = np.sin(2 * np.pi * tau / one["period_s"]) * np.sin(np.pi * tau / one["length_s"]) ** 2
        total += one["amplitude_m_s2"] * shape
    return total


def house_of(weights_kn, heights_mm, elements_kn, dampings=None, p_delta=True, soil_class=2, zone_factor=1, **_):
    """The same in X and Y. ``elements_kn`` has, for each storey, each element's ten shears."""
    curves, elements = [], []
    for level, storey in enumerate(elements_kn, 1):
        for n, shears in enumerate(storey):
            name, damping = f"C{level}-{n}", dampings and dampings[level - 1][n]
            own = {} if damping is None else {"damping": damping}
            curves.append({"name": name, "drifts": DRIFTS, "shears_kn": list(shears), **own})
            elements += [element("curve", f"{axis}{name}", axis, level, curve=name) for axis in "XY"]
    sizes = enumerate(zip(weights_kn, heights_mm, strict=True), 1)
    return {
        "format": 1,
        "site": {"zone_factor": zone_factor, "soil_class": soil_class},
        "analysis": {"p_delta": p_delta},
        "storeys": [{"level": n, "weight_kn": weight, "height_mm": height} for n, (weight, height) in sizes],
        "curves": curves,
        "elements": elements,
    }


def plain(samples, step_s=0.01, header="time_s,acceleration_m_s2"):
    return header + "\n" + "".join(f"{n * step_s:.6g},{value:.9g}\n" for n, value in enumerate(samples))


def knet(samples, direction="N-S", rate=100):
    """With the sensor's offset in its counts."""
    counts = np.round(100 * samples * 8388608 / 2000).astype(int) - 18205
    header = {
        "Origin Time": "2001/02/03 04:05:00",
        "Lat.": "35.000",
        "Long.": "135.000",
        "Depth. (km)": "10",
        "Mag.": "7.0",
        "Station Code": "XXX001",
        "Station Lat.": "35.1000",
        "Station Long.": "135.1000",
        "Station Height(m)": "30",
        "Record Time": "2001/02/03 04:05:20",
        "Sampling Freq(Hz)": f"{rate}Hz",
        "Duration Time(s)": len(samples) // rate,
        "Dir.": direction,
        "Scale Factor": "2000(gal)/8388608",
        "Max. Acc. (gal)": f"{100 * np.abs(samples - samples.mean()).max():.3f}",
        "Last Correction": "2001/02/03 04:05:05",
        "Memo.": "made up",
    }
    return "".join(f"{key:18}{value}\n" for key, value in header.items()) + _lines([f"{n:8d} " for n in counts], 8)


def jma(ns, ew, rate=100):
    """With an offset in each column."""
    header = [
        "SITE CODE= 99999架空の観測点    ,35.0000,135.0000, 10,7.0",
        " LAT.=   35.1000",
        " LON.=  135.1000",
        f" SAMPLING RATE= {rate}Hz",
        " UNIT  = gal(cm/s/s)",
        "INITIAL TIME = 2001 02 03 04 05 20",
        " NS,EW,UD",
    ]
    rows = [f"{100 * a + 3:.3f},{100 * b - 2:.3f},{30 * (a + b):.3f}" for a, b in zip(ns, ew, strict=True)]
    return "\n".join([*header, *rows, ""])


def at2(samples, step_s=0.01, component="090", sizes="NPTS={count:7d}, DT={step:8.4f} SEC,", width=15):
    header = [
        "PEER NGA STRONG MOTION DATABASE RECORD",
        f"Made-up event, 2/3/2001, Nowhere #6, {component}",
        "ACCELERATION TIME SERIES IN UNITS OF G",
        sizes.format(count=len(samples), step=step_s),
    ]
    return "\n".join([*header, _lines([f"{value / G:{width}.7E}" for value in samples], 5)])


def write(folder, text, name="record.txt", encoding="cp932"):
    (folder / name).write_text(text, encoding=encoding, newline="\r\n")
    return folder / name


def _lines(words, each):
    return "".join("".join(words[at : at + each]) + "\n" for at in range(0, len(words), each))
