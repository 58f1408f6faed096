"""Growth: the two models that turn lengths into time, and fits to tag returns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from shellstock import _checks
from shellstock._checks import Floats
from shellstock._regression import fit_line
from shellstock._result import Result

__all__ = ["GullandHolt", "Linear", "VonBertalanffy", "gulland_holt", "mean_weight"]


@dataclass(frozen=True)
class VonBertalanffy(Result):
    r"""Growth that slows towards an asymptotic length.

    .. math:: L(t) = L_\infty \left(1 - e^{-K (t - t_0)}\right)

    Args:
        l_inf: Asymptotic length.
        k: Growth coefficient, per unit of time. Every rate used with the model
            must be in the same unit.
        t0: Age at which the curve passes through zero length.

    Example:
        >>> curve = VonBertalanffy(l_inf=100, k=0.2)
        >>> print(f"{curve.length(5):.1f} {curve.age(50):.2f}")
        63.2 3.47
    """

    l_inf: float
    k: float
    t0: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "l_inf", _checks.scalar("l_inf", self.l_inf, "positive"))
        object.__setattr__(self, "k", _checks.scalar("k", self.k, "positive"))
        object.__setattr__(self, "t0", _checks.scalar("t0", self.t0))

    @classmethod
    def from_ford_walford(cls, alpha: float, rho: float) -> "VonBertalanffy":
        r"""Return the curve behind the yearly step :math:`L_{t+1} = \alpha + \rho L_t`."""
        alpha = _checks.scalar("alpha", alpha, "positive")
        if not 0 < _checks.scalar("rho", rho) < 1:
            raise ValueError(f"rho must lie between 0 and 1 for growth to slow, not {rho:g}.")
        return cls(alpha / (1 - rho), -np.log(rho))

    def length(self, age: ArrayLike) -> Any:
        """Return the length at one age or at several."""
        return -self.l_inf * np.expm1(-self.k * (_points("age", age) - self.t0))

    def age(self, length: ArrayLike) -> Any:
        """Return the age at one length or at several, all below `l_inf`."""
        lengths = _points("length", length, "non-negative")
        problem = f"must be below l_inf ({self.l_inf:g})"
        _checks.refuse("length", np.atleast_1d(lengths >= self.l_inf), problem, length)
        return self.t0 - np.log1p(-lengths / self.l_inf) / self.k


@dataclass(frozen=True)
class Linear(Result):
    """Growth at a constant rate, with no upper limit.

    .. math:: L(t) = r t

    Args:
        rate: Length gained per unit of time.

    Example:
        >>> print(Linear(rate=10).age(85))
        8.5
    """

    rate: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "rate", _checks.scalar("rate", self.rate, "positive"))

    def length(self, age: ArrayLike) -> Any:
        """Return the length at one age or at several."""
        return self.rate * _points("age", age)

    def age(self, length: ArrayLike) -> Any:
        """Return the age at one length or at several."""
        return _points("length", length, "non-negative") / self.rate


Growth = VonBertalanffy | Linear


@dataclass(frozen=True)
class GullandHolt(Result):
    """A straight line through growth rate against length.

    Attributes:
        l_inf: The length at which the line reaches zero growth; `inf` if it never does.
        k: The slope with its sign changed.
        k_se: Standard error of `k`.
        p_value: Two-sided P value for a slope of zero, which is linear growth.
        mean_rate: Mean growth rate of the animals, for `Linear`.
    """

    l_inf: float
    k: float
    k_se: float
    p_value: float
    mean_rate: float


def gulland_holt(
    at_release: ArrayLike, at_recapture: ArrayLike, time_at_large: ArrayLike
) -> GullandHolt:
    r"""Estimate von Bertalanffy growth from tag returns.

    .. math:: \frac{L_2 - L_1}{\Delta t} = K L_\infty - K \, \frac{L_1 + L_2}{2}

    The line is an approximation that holds while :math:`K \Delta t` is small. It warns when
    the data do not show growth slowing with size.

    Args:
        at_release: Length of each animal when tagged.
        at_recapture: Its length when caught again.
        time_at_large: The time between. `k` is per unit of this.

    Example:
        >>> fit = gulland_holt([16, 37, 58], [24, 43, 62], [1, 1, 1])
        >>> print(f"{fit.l_inf:.0f} {fit.k:.2f}")
        100 0.10
    """
    before = _checks.series("at_release", at_release, "positive")
    after = _checks.series("at_recapture", at_recapture, "positive")
    time = _checks.series("time_at_large", time_at_large, "positive")
    _checks.same_length(at_release=before, at_recapture=after, time_at_large=time)
    middle, rate = (before + after) / 2, (after - before) / time
    if before.size < 3 or np.ptp(middle) == 0:
        raise ValueError("at_release needs at least 3 animals, not all of one size, to fit a line.")
    if rate.mean() <= 0:
        raise ValueError("at_recapture is on average no larger than at_release. Are they swapped?")
    line = fit_line(middle, rate)
    slows = line.slope < -1e-10 * rate.mean() / middle.mean()  # Beyond rounding error.
    if not slows or line.p_value > 0.05:
        _checks.doubt(
            "These returns do not show growth slowing with size, so l_inf and k are not "
            f"identified. Try Linear({rate.mean():.3g}), or a wider range of sizes."
        )
    l_inf = -line.intercept / line.slope if slows else np.inf
    return GullandHolt(l_inf, -line.slope, line.slope_se, line.p_value, float(rate.mean()))


def mean_weight(edges: ArrayLike, a: float, b: float) -> Floats:
    r"""Return the mean of :math:`w = a L^b` over each class, with lengths spread evenly.

    .. math:: \bar w_i = \frac{a}{b + 1} \frac{L_{i+1}^{b+1} - L_i^{b+1}}{L_{i+1} - L_i}

    Args:
        edges: The n + 1 class boundaries. For a plus group, end with the largest length seen.
        a: The weight of an animal of unit length.
        b: The power of length.

    Example:
        >>> mean_weight([0, 2], a=1, b=3).tolist()
        [2.0]
    """
    bounds = _checks.class_edges(edges)
    problem = "must be finite to give a weight; end a plus group at the largest length seen"
    _checks.refuse("edges", np.isinf(bounds), problem, edges)
    a, b = _checks.scalar("a", a, "positive"), _checks.scalar("b", b, "positive")
    return a / (b + 1) * np.diff(bounds ** (b + 1)) / np.diff(bounds)


def _points(name: str, values: ArrayLike, sign: _checks.Sign = "any") -> Any:
    if np.ndim(values) == 0:
        return np.float64(_checks.scalar(name, values, sign))
    return _checks.series(name, values, sign)


def _require_model(growth: Growth) -> None:
    if not isinstance(growth, Growth):
        raise ValueError(
            "growth must be a model, VonBertalanffy(l_inf, k) or Linear(rate), "
            f"not {type(growth).__name__}."
        )


def _time_in_classes(edges: Floats, growth: Growth) -> Floats:
    """Time taken to grow through each class; a plus group is never left."""
    _require_model(growth)
    finite = np.isfinite(edges)
    if isinstance(growth, VonBertalanffy):
        problem = (
            f"must be below l_inf ({growth.l_inf:g}), which no animal grows past; pool the "
            "largest classes into a plus group with a last edge of inf"
        )
        _checks.refuse("edges", finite & (edges >= growth.l_inf), problem, edges)
    ages = np.full(edges.size, np.inf)
    ages[finite] = growth.age(edges[finite])
    return np.diff(ages)
