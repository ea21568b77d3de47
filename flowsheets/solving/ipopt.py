"""Ipopt, in process, from CasADi's wheel."""

import casadi
import numpy as np

from flowsheets.solving.functions import Array
from flowsheets.solving.interrupts import held_interrupt
from flowsheets.solving.system import Case, System

_QUIET = {
    "print_time": False,
    "show_eval_warnings": False,
    "calc_lam_p": False,
    "ipopt.print_level": 0,
    "ipopt.sb": "yes",
}


class SquareIpopt:
    """The last resort for a square case: find any point that meets the equations within the bounds."""

    def __init__(self, system: System) -> None:
        self.system = system
        rows, columns = system.residuals.shape
        z, scale, weights = casadi.MX.sym("z", columns), casadi.MX.sym("scale", columns), casadi.MX.sym("weights", rows)
        p = casadi.vertcat(scale, weights)
        g = weights * system.residuals.values.of(z * scale)
        at_rows, at_columns = system.residuals.rows.tolist(), system.residuals.columns.tolist()
        order = np.lexsort((at_rows, at_columns)).tolist()
        entries = system.residuals.entries.of(z * scale) * weights[at_rows] * scale[at_columns]
        jacobian = casadi.MX(casadi.Sparsity.triplet(rows, columns, at_rows, at_columns), entries[order])
        options = {
            "jac_g": casadi.Function("jac_g", [z, p], [g, jacobian]),
            "no_nlp_grad": True,
            "ipopt.hessian_approximation": "limited-memory",
            "ipopt.max_iter": 60,
            "ipopt.bound_push": 1e-6,
            "ipopt.bound_frac": 1e-6,
        }
        self._solver = casadi.nlpsol("square", "ipopt", {"x": z, "p": p, "f": 0, "g": g}, _QUIET | options)

    def solve(self, case: Case, x: Array) -> Array:
        """Where Ipopt ends, converged or not."""
        pattern, scale = self.system.residuals, self.system.scale(x)
        largest = np.full(pattern.shape[0], 1e-30)
        np.maximum.at(
            largest, pattern.rows, np.nan_to_num(np.abs(pattern.entries(x)), posinf=0.0) * scale[pattern.columns]
        )
        slack = np.where(case.active, 0.0, np.inf)
        with held_interrupt():
            answer = self._solver(
                x0=x / scale,
                p=np.concatenate([scale, np.where(case.active, 1 / largest, 0.0)]),
                lbx=np.where(case.fixed, x, case.lower) / scale,
                ubx=np.where(case.fixed, x, case.upper) / scale,
                lbg=-slack,
                ubg=slack,
            )
        return np.where(case.fixed, x, answer["x"].full().ravel() * scale)
