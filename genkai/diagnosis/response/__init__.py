"""The response of shear buildings of one to three storeys. One solver serves one house and a batch of many."""

from genkai.diagnosis.response.path import Buildings
from genkai.diagnosis.response.solver import LEVELS, LevelSolution, Solution, Strain, solve
from genkai.diagnosis.response.spectrum import Spectrum, site_spectrum
from genkai.diagnosis.response.states import State, States

__all__ = [
    "LEVELS",
    "Buildings",
    "LevelSolution",
    "Solution",
    "Spectrum",
    "State",
    "States",
    "Strain",
    "site_spectrum",
    "solve",
]
