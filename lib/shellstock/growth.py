"""Growth: the two models that turn lengths into time, and fits to tag returns."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from shellstock import _checks
from shellstock._checks import Floats
from shellstock._result import Result
from shellstock._tag_growth import Fabens, GullandHolt, fabens, gulland_holt

__all__ = [
    "Fabens",
    "GullandHolt",
    "Linear",
    "VonBertalanffy",
    "fabens",
    "gulland_holt",
    "mean_weight",
]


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


def _units_hint(lengths: Floats, growth: Growth) -> str:
    """Suggest a cause, if the lengths are several times as large as the animal grows."""
    largest = lengths[np.isfinite(lengths)].max()
    if isinstance(growth, VonBertalanffy) and largest > 2 * growth.l_inf:
        return "check that both are in the same unit, and not one in mm and the other in cm"
    return ""


def _doubt_units(lengths: Floats, growth: Growth, depth: int = 2) -> None:
    """Warn if the lengths are so small that they may be in cm, with `l_inf` in mm."""
    largest = lengths[np.isfinite(lengths)].max()
    if isinstance(growth, VonBertalanffy) and 0 < largest < growth.l_inf / 7:
        _checks.doubt(
            f"The lengths reach only {largest:g}, far below l_inf ({growth.l_inf:g}). Try checking "
            "that both are in the same unit, and not one in cm and the other in mm.",
            depth,
        )


def _time_in_classes(edges: Floats, growth: Growth) -> Floats:
    """Time taken to grow through each class; a plus group is never left."""
    _require_model(growth)
    finite = np.isfinite(edges)
    if isinstance(growth, VonBertalanffy):
        problem = f"must be below l_inf ({growth.l_inf:g}), which no animal grows past; " + (
            _units_hint(edges, growth)
            or "pool the largest classes into a plus group with a last edge of inf"
        )
        _checks.refuse("edges", finite & (edges >= growth.l_inf), problem, edges)
    ages = np.full(edges.size, np.inf)
    ages[finite] = growth.age(edges[finite])
    return np.diff(ages)
