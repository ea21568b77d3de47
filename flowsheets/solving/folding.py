"""One case as expressions in only what changes from point to point, with all else worked out beforehand."""

from typing import Any

import casadi
import numpy as np

from flowsheets.solving.newton import Newton
from flowsheets.solving.system import Case


def fold(newton: Newton, case: Case, moving: list[int]) -> tuple[Any, Any, Any]:
    """Symbols for the unknowns that are iterated on and then for ``moving``; the errors; and every variable."""
    columns = [*newton.iterated.tolist(), *moving]
    symbols, x = casadi.SX.sym("z", len(columns)), casadi.SX(casadi.DM(np.where(case.fixed, case.x, 0.0)))
    x[columns] = symbols
    settled, residuals = newton.system.settle.function(x, casadi.DM(newton.mask))
    return symbols, casadi.densify(residuals[newton.rows[newton.place_of_errors].tolist(), 0]), casadi.densify(settled)
