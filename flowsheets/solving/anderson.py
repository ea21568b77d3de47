"""Anderson's acceleration, which makes up for a Jacobian that is out of date."""

import numpy as np

from flowsheets.solving.functions import Array


def accelerated(step: Array, moves: Array, changes: Array) -> Array:
    """A step, with what the last few moves, and the changes that they made in the step, show that it lacks.

    The moves are rows. For many points at once, each argument has one more axis in front.
    """
    gram = changes @ changes.swapaxes(-1, -2)
    diagonal = np.einsum("...ii->...i", gram)
    diagonal += 1e-10 * diagonal + 1e-200
    shares = np.linalg.solve(gram, changes @ step[..., None]).swapaxes(-1, -2)
    return np.asarray(step + (shares @ moves - shares @ changes)[..., 0, :])
