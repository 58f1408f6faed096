"""The least-squares line that several methods rest on."""

from typing import NamedTuple

from shellstock._checks import Floats


class Line(NamedTuple):
    """A fitted line, with the standard error and two-sided P value of its slope."""

    intercept: float
    slope: float
    slope_se: float
    p_value: float


def fit_line(x: Floats, y: Floats) -> Line:
    """Fit y = intercept + slope x to three or more points."""
    from scipy.stats import linregress  # Slow to import, and most callers fit no line.

    if (y == y[0]).all():  # SciPy has no correlation, and so no error, for a level line.
        return Line(float(y[0]), 0.0, 0.0, 1.0)
    fit = linregress(x, y)
    return Line(float(fit.intercept), float(fit.slope), float(fit.stderr), float(fit.pvalue))
