"""Second moments of a sample: auto-, partial and cross-correlations, and the periodogram.

Taught in chapters 1, 4, 9 and 21.
"""

from __future__ import annotations

import numpy as np
import pandas as pd
from scipy import fft, signal

from arlib._helpers.arguments import flag, whole
from arlib._helpers.limits import MAX_LAGS, MAX_ORDER
from arlib.process.polynomials import durbin_levinson
from arlib.series.alignment import require_same_times
from arlib.series.arrays import Array, Data
from arlib.series.checking import as_series


def acf(y: Data, lags: int | None = None, *, skip_gaps: bool = False) -> Array:
    r"""Return the sample autocorrelations at lags 0 to `lags`.

    .. math:: \hat\rho(k) = \frac{\sum_{t=k+1}^n (y_t - \bar y)(y_{t-k} - \bar y)}
                                 {\sum_{t=1}^n (y_t - \bar y)^2}

    Parameters
    ----------
    y : list, array or Series
        The series.
    lags : int, optional
        The last lag; by default 10 log10(n).
    skip_gaps : bool
        Allow missing values, and leave out every product that has one. This shrinks the result
        towards zero by about the share of values that are missing.

    Returns
    -------
    numpy.ndarray
        Element k belongs to lag k.

    Examples
    --------
    >>> acf([1, 2, 3, 4, 5], 2).round(2)
    array([ 1. ,  0.4, -0.1])
    """
    values = as_series(y, gaps=flag(skip_gaps, "skip_gaps")).to_numpy()
    lags = count_lags(lags, len(values))
    sums = lagged_sums(np.nan_to_num(values - np.nanmean(values)), lags)
    return sums / float(sums[0])


def pacf(y: Data, lags: int | None = None, *, skip_gaps: bool = False) -> Array:
    """Return the sample partial autocorrelations at lags 0 to `lags`.

    The value at lag k is the last coefficient of the Yule–Walker AR(k); that at lag 0 is 1. The
    arguments are those of `acf`.

    Examples
    --------
    >>> pacf([1, 2, 3, 4, 5], 2).round(2)
    array([ 1.  ,  0.4 , -0.31])
    """
    if lags is not None:
        lags = whole(lags, "lags", most=MAX_ORDER)
    return np.concatenate([[1.0], durbin_levinson(acf(y, lags, skip_gaps=skip_gaps))])


def ccf(x: Data, y: Data, lags: int | None = None, *, skip_gaps: bool = False) -> pd.Series:
    r"""Return the sample cross-correlations at lags -`lags` to `lags`.

    .. math:: \hat\rho_{xy}(k) = \frac{\sum_t (x_{t+k} - \bar x)(y_t - \bar y)}
              {\sqrt{\sum_t (x_t - \bar x)^2 \sum_t (y_t - \bar y)^2}}

    So, as in R and statsmodels, a peak at a *negative* lag means that x leads y. Two unrelated
    series that are each autocorrelated can show large values: prewhiten them first.

    Parameters
    ----------
    x, y : list, array or Series
        Two series, on the same times.
    lags, skip_gaps
        As for `acf`.

    Returns
    -------
    pandas.Series
        Indexed by the lag k.

    Examples
    --------
    >>> x = np.random.default_rng(1).standard_normal(100)
    >>> print(ccf(x, np.roll(x, 3), 5).idxmax())  # y repeats x three steps later
    -3
    """
    gaps = flag(skip_gaps, "skip_gaps")
    first, second = as_series(x, "x", gaps=gaps), as_series(y, gaps=gaps)
    require_same_times(first, second, (x, y))
    n, lags = len(first), count_lags(lags, len(first))
    a, b = (np.nan_to_num(each.to_numpy() - each.mean()) for each in (first, second))
    sums = signal.correlate(a / np.linalg.norm(a), b / np.linalg.norm(b))[n - 1 - lags : n + lags]
    return pd.Series(sums, index=pd.RangeIndex(-lags, lags + 1, name="lag"), name="ccf")


def periodogram(y: Data) -> pd.Series:
    r"""Return the periodogram at the Fourier frequencies above zero, up to π.

    .. math:: I(\omega_j) = \frac{1}{2\pi n} \Big|\sum_{t=1}^n y_t e^{-i\omega_j t}\Big|^2,
              \qquad \omega_j = 2\pi j / n

    Returns
    -------
    pandas.Series
        Indexed by ω in radians per step, on the scale of `ARMA.spectrum`.

    Examples
    --------
    >>> wave = np.cos(2 * np.pi * np.arange(120) / 12)
    >>> print(f"period {2 * np.pi / periodogram(wave).idxmax():.1f}")
    period 12.0
    """
    values = as_series(y).to_numpy()
    n = len(values)
    power = np.abs(fft.rfft(values - values.mean())[1:]) ** 2 / (2 * np.pi * n)
    omega = pd.Index(2 * np.pi * np.arange(1, n // 2 + 1) / n, name="omega")
    return pd.Series(power, index=omega, name="periodogram")


def count_lags(lags: int | None, n: int) -> int:
    """Check a number of lags against the length of a series, or choose one."""
    if lags is None:
        return min(n - 1, int(10 * np.log10(n)))
    lags = whole(lags, "lags", most=MAX_LAGS)
    if lags >= n:
        raise ValueError(
            f"lag {lags} needs at least {lags + 1} values, and the series has {n}; "
            "ask for fewer lags or use a longer series"
        )
    return lags


def lagged_sums(x: Array, lags: int) -> Array:
    """Return the sums of x[t] x[t - k] for k = 0 to `lags`."""
    n = len(x)
    if lags <= 200:
        return np.array([x[k:] @ x[: n - k] for k in range(lags + 1)])
    size = fft.next_fast_len(n + lags, real=True)  # padded, so that x does not wrap round
    return np.array(fft.irfft(np.abs(fft.rfft(x, size)) ** 2, size)[: lags + 1])
