"""Families of equations with closed-form solutions, in decimal arithmetic of 70 digits.

Each has the arguments a and k, a starting point s, the variable t and a state y. The formulas are
valid for a in [0.2, 0.9], k in [0.2, 1.5], s in [1, 2] and |t - s| <= reach.
"""
from dataclasses import dataclass
from decimal import Decimal, getcontext
from typing import Callable

getcontext().prec = 70


def series(term, ratio):
    """Sums terms, each ratio(n) times the one before, for n = 1, 2, ..."""
    total, n = term, 0
    while abs(term) > Decimal("1e-75"):
        n += 1
        term *= ratio(n)
        total += term
    return total


def sin(x):
    return series(x, lambda n: -x * x / (2 * n * (2 * n + 1)))


def cos(x):
    return series(Decimal(1), lambda n: -x * x / (2 * n * (2 * n - 1)))


def tan(x):
    return sin(x) / cos(x)


def atan(x):
    if abs(x) > Decimal("0.2"):
        return 2 * atan(x / (1 + (1 + x * x).sqrt()))
    return series(x, lambda n: -x * x * (2 * n - 1) / (2 * n + 1))


def atan_integral(x):
    return x * atan(x) - (1 + x * x).ln() / 2


@dataclass
class Family:
    name: str
    lines: list[str]
    solution: Callable[[Decimal, Decimal, Decimal, Decimal], Decimal]
    reach: float

    @property
    def starts_at_origin(self):
        return self.lines[0].startswith("start t = 0")


START = "start t = s, y = a"
RADIAL = ["start t = 0, y = a, p = 0", "y' = p"]

FAMILIES = [
    Family("linear", [START, "y' = k*y + 1"],
           lambda a, k, s, t: (a + 1 / k) * (k * (t - s)).exp() - 1 / k, 5),
    Family("logistic", [START, "y' = k*y*(1 - y)"],
           lambda a, k, s, t: 1 / (1 + (1 / a - 1) * (k * (s - t)).exp()), 4),
    Family("riccati", [START, "y' = k*(1 + y^2)"],
           lambda a, k, s, t: tan(atan(a) + k * (t - s)), 0.5),
    Family("damped", [START + ", p = -a/4", "y' = p", "p' = -p/2 - (k^2 + 1/16)*y"],
           lambda a, k, s, t: a * ((s - t) / 4).exp() * cos(k * (t - s)), 10),
    Family("gompertz", [START, "y' = -k*y*log(y)"],
           lambda a, k, s, t: a ** (k * (s - t)).exp(), 1),
    Family("exponential", [START, "y' = k*exp(-y)"],
           lambda a, k, s, t: (a.exp() + k * (t - s)).ln(), 0.7),
    Family("power", [START, "y' = y^(1 + k)/4"],
           lambda a, k, s, t: (a ** -k - k * (t - s) / 4) ** (-1 / k), 2),
    Family("root", [START, "y' = k*sqrt(y)"],
           lambda a, k, s, t: (a.sqrt() + k * (t - s) / 2) ** 2, 0.5),
    Family("quotient", [START, "y' = k*t/y"],
           lambda a, k, s, t: (a * a + k * (t * t - s * s)).sqrt(), 0.005),
    Family("forced", [START, "y' = k*y*cos(t)"],
           lambda a, k, s, t: a * (k * (sin(t) - sin(s))).exp(), 6),
    Family("sine", [START, "y' = k*sin(y)"],
           lambda a, k, s, t: 2 * atan(tan(a / 2) * (k * (t - s)).exp()), 3),
    Family("arctangent", [START, "y' = k*atan(t)"],
           lambda a, k, s, t: a + k * (atan_integral(t) - atan_integral(s)), 4),
    Family("cycle", [START + ", x = 0", "let pull = 1 - x^2 - y^2", "y' = pull*y - k*x",
                     "x' = pull*x + k*y"],
           lambda a, k, s, t: cos(k * (t - s))
           / (1 + (1 / (a * a) - 1) * (2 * (s - t)).exp()).sqrt(), 2),
    Family("coupled", ["start t = s, y = a*s^2, x = k - s, z = a*k",
                       "y' = 2*a*t + x*z - (k - t)*a*k", "x' = -1 + y^2 - a^2*t^4",
                       "z' = x + t - k"],
           lambda a, k, s, t: a * t * t, 0.9),
    Family("off_origin", [START, "y' + k*y/t = t"],
           lambda a, k, s, t: t * t / (k + 2) + (a - s * s / (k + 2)) * (s / t) ** k, 0.9),
    Family("bessel", RADIAL + ["p' + k*p/t = -y"],
           lambda a, k, s, t: series(a, lambda n: -t * t / (2 * n * (2 * n - 1 + k))), 8),
    Family("liouville", RADIAL + ["p' + p/t = -k*exp(y)"],
           lambda a, k, s, t: a - 2 * (1 + k * a.exp() * t * t / 8).ln(), 4),
    Family("polytrope", RADIAL + ["p' + 2*p/t = -k*y^5"],
           lambda a, k, s, t: a / (1 + k * a**4 * t * t / 3).sqrt(), 6),
    Family("mean", ["start t = 0, y = 0", "y' + k*y/t = exp(a*t)"],
           lambda a, k, s, t: series(t / (k + 1), lambda n: a * t * (n + k) / (n * (n + k + 1))),
           4),
    Family("radial_root", ["start t = 0, y = 0",
                           "y' + y/t = 2*a*sqrt(1 + y^2)/sqrt(1 + a^2*t^2) + k*(y - a*t)"],
           lambda a, k, s, t: a * t, 2),
]
