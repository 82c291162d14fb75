"""A ground motion, with its peaks and its response spectrum."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from genkai.common.units import Array

PERIODS_S: Array = np.geomspace(0.1, 5, 100)
TAIL_S = 5.0
"""Of still ground after the last sample."""

_SPECTRUM_DAMPING = 0.05
_VELOCITY_RAMP_HZ = (0.05, 0.1)
_BLOCK = 24


@dataclass(frozen=True, eq=False)
class Motion:
    """One horizontal component at the surface. It is straight between its samples."""

    name: str
    step_s: float
    samples_m_s2: Array
    """Before ``scale``."""
    scale: float = 1.0
    format: str = "matched"
    """Or ``csv``, ``knet``, ``jma`` or ``at2``."""
    sha256: str = ""
    """Of a record's file."""

    @property
    def is_matched(self) -> bool:
        return self.format == "matched"

    @property
    def duration_s(self) -> float:
        return (len(self.samples_m_s2) - 1) * self.step_s

    @cached_property
    def pga_m_s2(self) -> float:
        return self.scale * float(np.abs(self.samples_m_s2).max())

    @cached_property
    def pgv_cm_s(self) -> float:
        """Integrated in the frequency domain, without the slowest terms, which only drift."""
        samples = self.samples_m_s2
        size = 1 << (2 * len(samples) - 1).bit_length()
        hertz = np.fft.rfftfreq(size, self.step_s)
        terms = np.fft.rfft(samples - samples.mean(), size) * np.interp(hertz, _VELOCITY_RAMP_HZ, (0, 1))
        terms[1:] /= 2j * np.pi * hertz[1:]
        return 100 * self.scale * float(np.abs(np.fft.irfft(terms, size)[: len(samples)]).max())

    def at(self, times_s: Array) -> Array:
        """The scaled acceleration at rising times."""
        places = np.round(times_s / self.step_s, 7)
        first = min(int(places[0]), len(self.samples_m_s2) - 1)
        samples = self.samples_m_s2[first : int(places[-1]) + 2]
        return self.scale * np.interp(places - first, np.arange(len(samples)), samples, right=0)

    def spectrum(self) -> Array:
        """Scaled, and with the free vibration after it."""
        padded = np.pad(self.samples_m_s2, (0, round(TAIL_S / self.step_s)))
        peaks: Array = self.scale * spectra(padded[None], self.step_s)[0]
        return peaks


def spectra(samples: Array, step_s: float) -> Array:
    """For each row of samples, the 5 % pseudo-acceleration at ``PERIODS_S``.

    The stepping is exact for straight lines between samples. It goes a block of samples at a time, as products of
    matrices in single precision, which is many times faster than a sample at a time.
    """
    decay, gains, outputs = _oscillators(step_s)
    padded = np.pad(samples.astype(np.float32), ((0, 0), (0, -(samples.shape[1] - 1) % _BLOCK)))
    blocks = np.ascontiguousarray(sliding_window_view(padded, _BLOCK + 1, axis=1)[:, ::_BLOCK])
    rows, count, _ = blocks.shape
    ends = (blocks.transpose(1, 0, 2) @ gains).view(np.complex64)  # products this small start no threads
    for before, end in pairwise(ends):
        end += decay * before
    states = ends.view(np.float32).transpose(1, 2, 0)
    inputs = np.zeros((rows, _BLOCK + 3, count), np.float32)
    inputs[:, :-2] = blocks.transpose(0, 2, 1)
    response, peaks = np.empty((rows, _BLOCK, count), np.float32), np.empty((rows, len(PERIODS_S)))
    for index, output in enumerate(outputs):
        inputs[:, -2:, 1:] = states[:, 2 * index : 2 * index + 2, :-1]
        flat = np.matmul(output, inputs, out=response).reshape(rows, -1)
        peaks[:, index] = np.maximum(flat.max(axis=1), -flat.min(axis=1))
    return peaks


@lru_cache(maxsize=4)
def _oscillators(step_s: float) -> tuple[NDArray[np.complex64], NDArray[np.float32], NDArray[np.float32]]:
    """For the modal state z' = μz + a over one block: what is left of it at the end, what each sample adds by
    then, and the response at each step from the samples and the state at the start."""
    omega = 2 * np.pi / PERIODS_S
    mu = omega * (-_SPECTRUM_DAMPING + 1j * np.sqrt(1 - _SPECTRUM_DAMPING**2))
    turn = np.exp(mu * step_s)
    of_next = (turn - 1 - mu * step_s) / (mu**2 * step_s)
    weights = np.zeros((len(mu), _BLOCK + 1, _BLOCK + 3), complex)
    weights[:, 0, -2:] = 1, 1j
    for step in range(_BLOCK):
        weights[:, step + 1] = turn[:, None] * weights[:, step]
        weights[:, step + 1, step] += (turn - 1) / mu - of_next
        weights[:, step + 1, step + 1] += of_next
    gains = np.ascontiguousarray(weights[:, -1, :-2].T, np.complex64).view(np.float32)
    outputs = weights[:, 1:].imag * (omega**2 / mu.imag)[:, None, None]
    return (turn**_BLOCK).astype(np.complex64), gains, outputs.astype(np.float32)
