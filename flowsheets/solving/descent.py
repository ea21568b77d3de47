"""Levenberg and Marquardt's method, for a start that is too rough for Newton's.

Where Newton's step is wild, this one moves each variable as little as will lessen the errors. No variable goes over
part of the way to a bound, so flows stay flows.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from flowsheets.solving.functions import Array
from flowsheets.solving.newton import Newton
from flowsheets.solving.system import Case

_SYMMETRIC = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0.0, "relax": 1, "panel_size": 1}
_MOST_IDLE = 6  # steps in a row that gain under 1 %


def descend(newton: Newton, case: Case, x: Array, steps: int = 40) -> Array:
    """A point with smaller errors. ``newton`` must iterate on all its unknowns."""
    system, columns = newton.system, newton.columns
    lower, upper = case.lower[columns], case.upper[columns]
    x = x.copy()
    x[columns] = np.clip(x[columns], lower, upper)
    damping, identity = 1e-2, sparse.eye_array(len(columns), format="csc")
    x, residual = newton.settle(x)
    # Judged by its own size alone, a flow or a heat that had dwindled could never come back.
    least = np.zeros(len(x))
    for alike in system.alike:
        if len(sizes := np.abs(x[alike][np.abs(x[alike]) > system.least_scale[alike]])):
            least[alike] = 0.1 * np.median(sizes)
    idle = 0
    for _ in range(steps):
        if (entries := newton.linearise(x, np.maximum(system.sizes(x), least))) is None:
            break
        matrix, error = newton.pattern.matrix(entries), residual * newton.weights
        normal, gradient = (matrix.T @ matrix).tocsc(), matrix.T @ error
        if np.abs(error).max() < 1e-5 or idle >= _MOST_IDLE:
            break
        while damping < 1e3:
            here = x[columns]
            step = splu(normal + damping * identity, **_SYMMETRIC).solve(gradient) * newton.scale
            trial = x.copy()
            trial[columns] = np.clip(here - step, here + 0.8 * (lower - here), here + 0.8 * (upper - here))
            trial, then = newton.settle(trial)
            if (left := np.linalg.norm(then * newton.weights) / np.linalg.norm(error)) < 1:
                idle = idle + 1 if left > 0.99 else 0
                x, residual, damping = trial, then, max(damping / 8, 1e-12)
                break
            damping *= 6
        else:
            break
    return x
