"""The built-in distributions. To add one, add one `Family` to the list at the end.

Most are compositions of three maps between w = −ln(1 − p), −ln p and the odds, none of which
cancels. Quantiles use exp and log rather than powers, whose last bit varies with array layout.
"""

import math
from typing import Any

import numpy as np
import scipy
from flint import arb
from numpy import exp, expm1, log, log1p, sqrt

from lotlife.decimals import Floats
from lotlife.errors import InputError, unknown
from lotlife.lifetimes import inverse_gaussian, truncated_normal
from lotlife.lifetimes.definition import Parameter
from lotlife.lifetimes.family import Family

Tails = tuple[Floats, Floats]

_ALPHA, _BETA = Parameter("alpha"), Parameter("beta")
# Above this SciPy cuts the incomplete gamma function's series short.
_GAMMA_ALPHA = Parameter("alpha", high=5e4)
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2


def _from_log_q(w: Floats) -> Tails:
    """The tails, given w = −ln(1 − p)."""
    return -expm1(-w), exp(-w)


def _from_log_p(w: Floats) -> Tails:
    """The tails, given w = −ln p."""
    return exp(-w), -expm1(-w)


def _flip(w: Floats) -> Floats:
    """−ln(1 − e^−w): turns −ln p into −ln(1 − p), and back."""
    return log1p(1 / expm1(w))


def _flip_logs(log_w: Floats) -> Floats:
    """ln `_flip`(w) from ln w, for chains in which w itself would underflow."""
    w = exp(log_w)
    return np.where(log_w < -40, log(-log_w), np.where(w > 40, -w, log(_flip(w))))


def _softplus(t: Floats) -> Floats:
    return np.logaddexp(0, t)


def _log_expm1(w: Floats) -> Floats:
    return w + log(-expm1(-w))


def _normal_tails(z: Floats) -> Tails:
    return scipy.special.ndtr(z), scipy.special.ndtr(-z)


def _normal_quantile(odds: Floats) -> Floats:
    return np.copysign(scipy.special.ndtri(1 / (1 + np.maximum(odds, 1 / odds))), odds - 1)


def _gamma_tails(x: Floats, alpha: Floats, beta: Any) -> Tails:
    y = x**beta
    leading = _from_log_p(
        scipy.special.gammaln(alpha + 1) - alpha * beta * log(x)
    )  # if y underflows
    found = scipy.special.gammainc(alpha, y), scipy.special.gammaincc(alpha, y)
    return np.where(y < 1e-290, leading[0], found[0]), np.where(y < 1e-290, leading[1], found[1])


def _gamma_log_density(x: Floats, alpha: Floats, beta: Any) -> Floats:
    plain = alpha * beta * log(x) - x**beta - scipy.special.gammaln(alpha)
    # For a large α those three terms nearly cancel, so Stirling's series takes the last.
    t = beta * log(x) - log(alpha)
    stirling = log(alpha) / 2 - _LOG_ROOT_TWO_PI - (1 - 1 / (30 * alpha**2)) / (12 * alpha)
    return log(beta) - log(x) + np.where(alpha < 300, plain, stirling - alpha * (expm1(t) - t))


def _gamma_quantile(odds: Floats, alpha: Floats, beta: Any) -> Floats:
    y, lower = np.empty_like(odds), odds < 1
    y[lower] = scipy.special.gammaincinv(alpha[lower], odds[lower] / (1 + odds[lower]))
    y[~lower] = scipy.special.gammainccinv(alpha[~lower], 1 / (1 + odds[~lower]))
    leading = (scipy.special.gammaln(alpha + 1) - log1p(1 / odds)) / alpha
    return exp(np.where(leading < -600, leading, log(y)) / beta)


def _inverse_rayleigh_log_w(x: Floats, alpha: Floats) -> Floats:
    """ln of −ln(1 − G), where G is the exponentiated inverse Rayleigh CDF at β = 1."""
    return log(alpha) + _flip_logs(-2 * log(x))


def _exponentiated_inverse_rayleigh_log_density(x: Floats, alpha: Floats, beta: Floats) -> Floats:
    log_w = _inverse_rayleigh_log_w(x, alpha)
    powers = (1 - 1 / alpha) * exp(log_w) + (beta - 1) * exp(_flip_logs(log_w))
    return log(2 * alpha * beta) - 3 * log(x) - x**-2 - powers


def _burr_mean(alpha: arb, beta: arb) -> Any:
    if not alpha * beta > 1:
        return math.inf
    return (1 + 1 / beta).gamma() * (alpha - 1 / beta).gamma() / alpha.gamma()


def _normal_mean(cv: arb) -> arb:
    z = 1 / (cv * arb(2).sqrt())
    return 1 + cv * (2 / arb.pi()).sqrt() * (-z * z).exp() / (1 + z.erf())


_FAMILIES = [
    Family(
        "generalized_exponential",
        "generalized exponential",
        "(1 - exp(-x))^alpha",
        (_ALPHA,),
        tails_at=lambda x, alpha: _from_log_p(alpha * _flip(x)),
        log_density_at=lambda x, alpha: log(alpha) - x - (alpha - 1) * _flip(x),
        quantile_at=lambda odds, alpha: _flip(log1p(1 / odds) / alpha),
        mean_of=lambda alpha: (alpha + 1).digamma() + arb.const_euler(),
    ),
    Family(
        "marshall_olkin_exponential",
        "Marshall–Olkin exponential",
        "(1 - exp(-x)) / (1 - (1 - alpha) * exp(-x))",
        (_ALPHA,),
        tails_at=lambda x, alpha: (1 / (1 + alpha / expm1(x)), alpha / (alpha + expm1(x))),
        log_density_at=lambda x, alpha: log(alpha) - x - 2 * log(alpha * exp(-x) - expm1(-x)),
        quantile_at=lambda odds, alpha: log1p(alpha * odds),
        mean_of=lambda alpha: 1 if alpha == 1 else alpha * alpha.log() / (alpha - 1),
    ),
    Family(
        "generalized_rayleigh",
        "generalized Rayleigh",
        "gammainc(k + 1, x^2)",
        (Parameter("k", low=0, high=_GAMMA_ALPHA.high),),
        tails_at=lambda x, k: _gamma_tails(x, k + 1, 2),
        log_density_at=lambda x, k: _gamma_log_density(x, k + 1, 2),
        quantile_at=lambda odds, k: _gamma_quantile(odds, k + 1, 2),
        mean_of=lambda k: (k + 1.5).gamma() / (k + 1).gamma(),
        costly_quantile=True,
    ),
    Family(
        "exponentiated_inverse_rayleigh",
        "exponentiated inverse Rayleigh",
        "(1 - (1 - exp(-1 / x^2))^alpha)^beta",
        (_ALPHA, _BETA),
        tails_at=lambda x, alpha, beta: _from_log_p(
            beta * exp(_flip_logs(_inverse_rayleigh_log_w(x, alpha)))
        ),
        log_density_at=_exponentiated_inverse_rayleigh_log_density,
        quantile_at=lambda odds, alpha, beta: exp(
            -_flip_logs(_flip_logs(log(log1p(1 / odds) / beta)) - log(alpha)) / 2
        ),
    ),
    Family(
        "exponential",
        "exponential",
        "1 - exp(-x)",
        (),
        tails_at=_from_log_q,
        log_density_at=np.negative,
        quantile_at=log1p,
        mean_of=lambda: 1,
    ),
    Family(
        "weibull",
        "Weibull",
        "1 - exp(-x^beta)",
        (_BETA,),
        tails_at=lambda x, beta: _from_log_q(x**beta),
        log_density_at=lambda x, beta: log(beta) + (beta - 1) * log(x) - x**beta,
        quantile_at=lambda odds, beta: exp(log(log1p(odds)) / beta),
        mean_of=lambda beta: (1 + 1 / beta).gamma(),
    ),
    Family(
        "gamma",
        "gamma",
        "gammainc(alpha, x)",
        (_GAMMA_ALPHA,),
        tails_at=lambda x, alpha: _gamma_tails(x, alpha, 1),
        log_density_at=lambda x, alpha: _gamma_log_density(x, alpha, 1),
        quantile_at=lambda odds, alpha: _gamma_quantile(odds, alpha, 1),
        mean_of=lambda alpha: alpha,
        costly_quantile=True,
    ),
    Family(
        "lognormal",
        "lognormal",
        "normcdf(log(x) / sigma)",
        (Parameter("sigma"),),
        tails_at=lambda x, sigma: _normal_tails(log(x) / sigma),
        log_density_at=lambda x, sigma: (
            -((log(x) / sigma) ** 2) / 2 - log(x) - log(sigma) - _LOG_ROOT_TWO_PI
        ),
        quantile_at=lambda odds, sigma: exp(sigma * _normal_quantile(odds)),
        mean_of=lambda sigma: (sigma * sigma / 2).exp(),
    ),
    Family(
        "loglogistic",
        "log-logistic",
        "x^beta / (1 + x^beta)",
        (_BETA,),
        tails_at=lambda x, beta: (1 / (1 + x**-beta), 1 / (1 + x**beta)),
        log_density_at=lambda x, beta: (
            log(beta) + (beta - 1) * log(x) - 2 * _softplus(beta * log(x))
        ),
        quantile_at=lambda odds, beta: exp(log(odds) / beta),
        mean_of=lambda beta: _burr_mean(arb(1), beta),
    ),
    Family(
        "half_logistic",
        "half-logistic",
        "tanh(x / 2)",
        (),
        tails_at=lambda x: (np.tanh(x / 2), 2 / (1 + exp(x))),
        log_density_at=lambda x: math.log(2) - x - 2 * log1p(exp(-x)),
        quantile_at=lambda odds: log1p(2 * odds),
        mean_of=lambda: arb(4).log(),
    ),
    Family(
        "inverse_rayleigh",
        "inverse Rayleigh",
        "exp(-1 / x^2)",
        (),
        tails_at=lambda x: _from_log_p(x**-2),
        log_density_at=lambda x: math.log(2) - 3 * log(x) - x**-2,
        quantile_at=lambda odds: 1 / sqrt(log1p(1 / odds)),
        mean_of=lambda: arb.pi().sqrt(),
    ),
    Family(
        "lomax",
        "Lomax",
        "1 - (1 + x)^-alpha",
        (_ALPHA,),
        tails_at=lambda x, alpha: _from_log_q(alpha * log1p(x)),
        log_density_at=lambda x, alpha: log(alpha) - (alpha + 1) * log1p(x),
        quantile_at=lambda odds, alpha: expm1(log1p(odds) / alpha),
        mean_of=lambda alpha: 1 / (alpha - 1) if alpha > 1 else math.inf,
    ),
    Family(
        "birnbaum_saunders",
        "Birnbaum–Saunders",
        "normcdf((sqrt(x) - 1 / sqrt(x)) / alpha)",
        (_ALPHA,),
        tails_at=lambda x, alpha: _normal_tails((x - 1) / (alpha * sqrt(x))),
        log_density_at=lambda x, alpha: (
            log1p(x)
            - 1.5 * log(x)
            - ((x - 1) / (alpha * sqrt(x))) ** 2 / 2
            - log(2 * alpha)
            - _LOG_ROOT_TWO_PI
        ),
        quantile_at=lambda odds, alpha: exp(2 * np.arcsinh(alpha * _normal_quantile(odds) / 2)),
        mean_of=lambda alpha: 1 + alpha * alpha / 2,
    ),
    Family(
        "inverse_gaussian",
        "inverse Gaussian",
        "normcdf(sqrt(phi / x) * (x - 1)) + exp(2 * phi) * normcdf(-sqrt(phi / x) * (x + 1))",
        (Parameter("phi"),),
        tails_at=inverse_gaussian.tails,
        log_density_at=lambda x, phi: (
            log(phi) / 2 - 1.5 * log(x) - phi * (x - 1) * ((x - 1) / x) / 2 - _LOG_ROOT_TWO_PI
        ),
        mean_of=lambda phi: 1,
    ),
    Family(
        "burr_xii",
        "Burr XII",
        "1 - (1 + x^beta)^-alpha",
        (_ALPHA, _BETA),
        tails_at=lambda x, alpha, beta: _from_log_q(alpha * _softplus(beta * log(x))),
        log_density_at=lambda x, alpha, beta: (
            log(alpha * beta)
            - log(x)
            - _softplus(-beta * log(x))
            - alpha * _softplus(beta * log(x))
        ),
        quantile_at=lambda odds, alpha, beta: exp(_log_expm1(log1p(odds) / alpha) / beta),
        mean_of=_burr_mean,
    ),
    Family(
        "exponentiated_weibull",
        "exponentiated Weibull",
        "(1 - exp(-x^beta))^alpha",
        (_ALPHA, _BETA),
        tails_at=lambda x, alpha, beta: _from_log_p(alpha * exp(_flip_logs(beta * log(x)))),
        log_density_at=lambda x, alpha, beta: (
            log(alpha * beta)
            + (beta - 1) * log(x)
            - x**beta
            - (alpha - 1) * exp(_flip_logs(beta * log(x)))
        ),
        quantile_at=lambda odds, alpha, beta: exp(_flip_logs(log(log1p(1 / odds) / alpha)) / beta),
    ),
    Family(
        "exponentiated_loglogistic",
        "exponentiated log-logistic",
        "(x^beta / (1 + x^beta))^alpha",
        (_ALPHA, _BETA),
        tails_at=lambda x, alpha, beta: _from_log_p(alpha * _softplus(-beta * log(x))),
        log_density_at=lambda x, alpha, beta: (
            log(alpha * beta)
            - log(x)
            - _softplus(beta * log(x))
            - alpha * _softplus(-beta * log(x))
        ),
        quantile_at=lambda odds, alpha, beta: exp(-_log_expm1(log1p(1 / odds) / alpha) / beta),
        mean_of=lambda alpha, beta: (
            (alpha + 1 / beta).gamma() * (1 - 1 / beta).gamma() / alpha.gamma()
            if beta > 1
            else math.inf
        ),
    ),
    Family(
        "generalized_gamma",
        "generalized gamma",
        "gammainc(alpha, x^beta)",
        (_GAMMA_ALPHA, _BETA),
        tails_at=_gamma_tails,
        log_density_at=_gamma_log_density,
        quantile_at=_gamma_quantile,
        mean_of=lambda alpha, beta: (alpha + 1 / beta).gamma() / alpha.gamma(),
        costly_quantile=True,
    ),
    Family(
        "weibull_3p",
        "three-parameter Weibull",
        "1 - exp(-max(x - threshold_ratio, 0)^beta)",
        # Below β = 1 the likelihood has no peak: it grows as the threshold nears the first failure.
        (Parameter("beta", least_fitted=1), Parameter("threshold_ratio", low=0)),
        tails_at=lambda x, beta, start: _from_log_q(np.maximum(x - start, 0) ** beta),
        log_density_at=lambda x, beta, start: np.where(
            x > start, log(beta) + (beta - 1) * log(x - start) - (x - start) ** beta, -np.inf
        ),
        quantile_at=lambda odds, beta, start: start + exp(log(log1p(odds)) / beta),
        mean_of=lambda beta, start: start + (1 + 1 / beta).gamma(),
        has_threshold=True,
    ),
    Family(
        "normal",
        "truncated normal",
        "(normcdf((x - 1) / cv) - normcdf(-1 / cv)) / normcdf(1 / cv)",
        (Parameter("cv"),),
        tails_at=truncated_normal.tails,
        log_density_at=lambda x, cv: (
            -(((x - 1) / cv) ** 2) / 2 - log(cv) - _LOG_ROOT_TWO_PI - scipy.special.log_ndtr(1 / cv)
        ),
        mean_of=_normal_mean,
    ),
]

BUILT_IN = {family.name: family for family in _FAMILIES}
# Names that users may not give a formula. They could before the last two were built in.
RESERVED = BUILT_IN.keys() - {"weibull_3p", "normal"}


def built_in(name: str) -> Family:
    if name == "rayleigh":  # the nearest name is another distribution altogether
        raise InputError("unknown distribution 'rayleigh'; it is weibull with the shape beta=2")
    if name not in BUILT_IN:
        raise unknown("distribution", name, BUILT_IN)
    return BUILT_IN[name]
