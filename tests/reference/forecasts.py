"""Reference values for ModelReferenceTests. Run: python3 tests/reference/forecasts.py

From simulated five-minute returns to each regression model's forecasts, in plain NumPy and from the papers' equations.
It writes forecasts.json beside itself.
"""
import json
import pathlib

import numpy as np
from scipy import special, stats

DAYS, SLOTS, WINDOW, HORIZONS = 300, 78, 200, [1, 5]


def simulate():
    """The returns of ModelReferenceTests.Simulated, from Park and Miller's generator."""
    state, level, days = 1, 0.0, []

    def uniform():
        nonlocal state
        state = 16807 * state % 2147483647
        return state / 2147483647 - 0.5

    for day in range(DAYS):
        level = 0.9 * level + 0.5 * uniform()
        curve = 1 + 2 * (np.arange(SLOTS) / SLOTS - 0.6) ** 2
        days.append(0.002 * np.exp(level) * curve * np.array([uniform() + uniform() + uniform() for _ in range(SLOTS)]))
        days[-1][day % SLOTS] += 0.04 * uniform() if day % 7 == 0 else 0
    return np.array(days)


def measures(r):
    size = np.abs(r)
    rv = (r**2).sum(1)
    bv = np.pi / 2 * SLOTS / (SLOTS - 1) * (size[:, 1:] * size[:, :-1]).sum(1)
    moment = 2 ** (2 / 3) * special.gamma(7 / 6) / np.sqrt(np.pi)
    tpq = SLOTS**2 / (SLOTS - 2) / moment**3 * ((size[:, 2:] * size[:, 1:-1] * size[:, :-2]) ** (4 / 3)).sum(1)
    z = (1 - bv / rv) / np.sqrt((np.pi**2 / 4 + np.pi - 5) / SLOTS * np.maximum(1, tpq / bv**2))
    return rv, bv, SLOTS / 3 * (r**4).sum(1), np.where(z > stats.norm.ppf(0.99), rv - bv, 0)


def periodicity(r):
    """The weighted standard deviation of Boudt, Croux and Laurent (2011)."""
    standardised = r / np.sqrt(measures(r)[1] / SLOTS)[:, None]
    ordered, half = np.sort(standardised, axis=0), len(r) // 2
    shortest = (ordered[half:] - ordered[:-half]).min(0)
    kept = (standardised / (shortest / np.sqrt(np.mean(shortest**2)))) ** 2 <= stats.chi2.ppf(0.99, 1)
    deviation = np.sqrt((kept * standardised**2).sum(0) / kept.sum(0))
    return deviation / np.sqrt(np.mean(deviation**2))


def mean(x, days):
    return np.r_[np.full(days - 1, np.nan), np.convolve(x, np.ones(days) / days, "valid")]


def har(x):
    return [x, mean(x, 5), mean(x, 22)]


def regress(y, regressors, horizon, in_logs=False):
    """The forecast from the last day of the mean of the next days, and the window's residuals."""
    x = np.column_stack([np.ones(DAYS), *regressors])
    rows = np.arange(DAYS - horizon - WINDOW, DAYS - horizon)
    x /= np.abs(x[rows]).mean(0)
    target = mean(y, horizon)[rows + horizon]
    target = np.log(target) if in_logs else target
    slopes = np.linalg.lstsq(x[rows], target, rcond=None)[0]
    residuals = target - x[rows] @ slopes
    fitted = x[-1] @ slopes
    return np.exp(fitted + residuals @ residuals / (WINDOW - x.shape[1]) / 2) if in_logs else fitted, residuals


def reconcile(bottom, subtotals, top, horizon):
    """MinT with the shrunk covariance of one-step residuals (Wickramasuriya, Athanasopoulos and Hyndman 2019)."""
    sums = np.vstack([np.ones(len(bottom)), *subtotals, np.eye(len(bottom))])
    series = sums @ bottom
    designs = [top, *map(har, series[1:])]
    base = np.array([regress(y, x, horizon)[0] for y, x in zip(series, designs)])
    errors = np.column_stack([regress(y, x, 1)[1] for y, x in zip(series, designs)])
    covariance = errors.T @ errors / WINDOW
    z = errors / np.sqrt(np.diag(covariance))
    first, second = np.triu_indices(len(series), 1)
    products = z[:, first] * z[:, second]
    shrinkage = min(1, products.var(0, ddof=1).sum() / WINDOW / (products.mean(0) ** 2).sum())
    weights = np.linalg.inv(shrinkage * np.diag(np.diag(covariance)) + (1 - shrinkage) * covariance)
    return np.linalg.solve(sums.T @ weights @ sums, sums.T @ weights @ base).sum()


def regressions(r):
    """Each model's regressors. A name that starts with log has the log target."""
    rv, bv, rq, jump = measures(r)
    up, down, slower = (r**2 * (r > 0)).sum(1), (r**2 * (r < 0)).sum(1), har(rv)[1:]
    factors = np.array([periodicity(r[t - 20 : t]) if t >= 20 else np.full(SLOTS, np.nan) for t in range(DAYS)])
    rv_f, _, rq_f, jump_f = measures(r / factors)
    rq_p, log_harp = rq * (factors**4).mean(1), list(np.log(har(rv_f)))
    shares = [np.log(1 + j / c) for j, c in zip(har(jump_f), har(rv_f - jump_f))]
    return {
        "har": har(rv),
        "log-har": np.log(har(rv)),
        "harq": [*har(rv), rv * np.sqrt(rq)],
        "shar": [up, down, *slower],
        "har-j": [*har(rv), np.maximum(rv - bv, 0)],
        "har-cj": [*har(rv - jump), *har(jump)],
        "ar22": [np.roll(rv, lag) for lag in range(22)],
        "har-rs-i": [up, down, *slower],
        "har-rs-ii": [rv * (r.sum(1) < 0), up, down, *slower],
        "har-sj-i": [up - down, bv, *slower],
        "har-sj-ii": [np.minimum(up - down, 0), np.maximum(up - down, 0), bv, *slower],
        "harp": har(rv_f),
        "harp-q": [*har(rv_f), rv_f * np.sqrt(rq_f)],
        "harp-j": [*har(rv_f), jump_f],
        "harp-cj": [*har(rv_f - jump_f), *har(jump_f)],
        "har-qp": [*har(rv), rv * np.sqrt(rq_p)],
        "log-harp": log_harp,
        "log-harp-q": [*log_harp, np.sqrt(rq_f) / rv_f * np.log(rv_f / mean(rv_f, 22))],
        "log-harp-j": [*log_harp, shares[0]],
        "log-harp-cj": [*np.log(har(rv_f - jump_f)), *shares],
        "log-har-qp": [*np.log(har(rv)), np.sqrt(rq_p) / rv * np.log(rv / mean(rv, 22))],
    }


def forecasts(r, horizon):
    rv, designs = (r**2).sum(1), regressions(r)
    low, high = np.quantile(r, [0.1, 0.75], axis=1)[:, :, None]
    splits = {"sv": [r < 0, r >= 0], "pv3": [r <= low, (r > low) & (r <= high), r > high]}
    designs["pv3"] = [*[(r**2 * part).sum(1) for part in splits["pv3"]], *har(rv)[1:]]
    result = {name: regress(rv, x, horizon, name.startswith("log"))[0] for name, x in designs.items()}
    result["random-walk"] = rv[-1]

    stretch = np.arange(SLOTS) * 5 // SLOTS
    for name, parts in splits.items():
        top = designs["shar" if name == "sv" else "pv3"]
        plain = np.array([(r**2 * part).sum(1) for part in parts])
        crossed = np.array([(r**2 * part * (stretch == s)).sum(1) for s in range(5) for part in parts])
        margins = [np.tile(np.eye(len(parts)), 5), np.kron(np.eye(5), np.ones(len(parts)))]
        for prefix, bottom, subtotals in [("", plain, []), ("t", crossed, margins)]:
            result[f"{prefix}{name}-bu"] = sum(regress(y, har(y), horizon)[0] for y in bottom)
            result[f"{prefix}{name}-shr"] = reconcile(bottom, subtotals, top, horizon)
    return result


returns = simulate()
by_horizon = [forecasts(returns, horizon) for horizon in HORIZONS]
lines = [f' "{name}": {json.dumps([one[name] for one in by_horizon])}' for name in by_horizon[0]]
(pathlib.Path(__file__).parent / "forecasts.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
