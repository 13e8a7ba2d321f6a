"""Constants, in SI, and the array type of the equations."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

GAS_CONSTANT = 8.31446261815324
ICE_POINT = 273.15
ATMOSPHERE = 101325.0
BAR = 1e5
CALORIE = 4.184
CM3 = 1e-6
GRAM = 1e-3
MINUTE = 60.0
AVOGADRO = 6.02214076e23
ANGSTROM = 1e-10
DEBYE = 3.33564095e-30
