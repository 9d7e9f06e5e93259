"""The work as a practised user of each Python package would write it. As a script: a folder of bars to daily measures."""
import math
import sys
from pathlib import Path

import numpy as np
import pandas as pd


def bars_to_measures(folder):
    tables = []
    for path in sorted(Path(folder).glob("*.csv")):
        bars = pd.read_csv(path, usecols=["datetime", "open", "close"])
        stamps = bars.datetime.values.astype("datetime64[m]")
        day, step = stamps.astype("datetime64[D]"), stamps.astype(np.int64) // 5
        last = np.flatnonzero(np.append(step[1:] != step[:-1], True))
        first = np.flatnonzero(np.append(True, day[last][1:] != day[last][:-1]))
        price = np.log(bars.close.values[last])
        r = np.diff(price, prepend=0)
        r[first] = price[first] - np.log(bars.open.values[np.append(0, last[first[1:] - 1] + 1)])
        pairs = np.abs(r * np.roll(r, 1))
        pairs[first] = 0
        n, square = np.diff(first, append=len(r)), r * r
        rv, bv, negative, fourth = np.add.reduceat([square, pairs, square * (r < 0), square * square], first, axis=1)
        tables.append(pd.DataFrame({"date": day[last][first], "symbol": path.stem, "rv": rv, "bv": np.pi / 2 * n / (n - 1) * bv, "rs_neg": negative, "rq": n / 3 * fourth}))
    pd.concat(tables).to_csv(sys.stdout, index=False)


def measures(returns):
    def dot(a, b):
        return np.einsum("ij,ij->i", a, b)

    def block(r):
        size, up = np.abs(r), np.maximum(r, 0)
        square, power, low = r * r, size * np.cbrt(size), np.minimum(size[:, 1:], size[:, :-1])
        median = np.maximum(low[:, :-1], np.minimum(np.maximum(size[:, :-2], size[:, 1:-1]), size[:, 2:])) ** 2
        rv, positive = square.sum(1), dot(up, up)
        return np.stack([rv, dot(size[:, 1:], size[:, :-1]), positive, rv - positive, dot(square, square),
                         dot(power[:, 2:] * power[:, 1:-1], power[:, :-2]), median.sum(1), dot(median, median), dot(low, low)], 1)

    n, pi, root3 = returns.shape[1], math.pi, math.sqrt(3)
    pairs, triples, moment = n / (n - 1), n / (n - 2), 2 ** (2 / 3) * math.gamma(7 / 6) / math.sqrt(pi)
    scale = [1, pi / 2 * pairs, 1, 1, n / 3, n * triples / moment ** 3, pi / (6 - 4 * root3 + pi) * triples,
             3 * pi * n / (9 * pi + 72 - 52 * root3) * triples, pi / (pi - 2) * pairs]
    # Blocks that fit the cache are faster than whole arrays.
    return np.concatenate([block(returns[start:start + 100]) for start in range(0, len(returns), 100)]) * scale


def rolling_har(rv):
    from statsmodels.regression.rolling import RollingOLS
    forecasts = []
    for series in map(pd.Series, rv):
        x = np.c_[np.ones(len(series)), series, series.rolling(5).mean(), series.rolling(22).mean()][21:]
        for h in 1, 5, 22:
            y = series.rolling(h).mean().values[21 + h:]
            coefficients = RollingOLS(y, x[:-h], window=1000).fit(params_only=True).params
            forecasts.append((coefficients[999:-h] * x[999 + h:-h]).sum(1))
    return np.concatenate(forecasts)


def confidence_set(losses, draws, block, random):
    """T_R with the stationary bootstrap. How often each day is drawn makes the resampled means one matrix product."""
    n, models = losses.shape
    means = losses.mean(0)

    def resample(count):
        is_new = random.random((count, n), dtype=np.float32) < 1 / block
        is_new[:, 0] = True
        at = np.flatnonzero(is_new)
        days = (np.repeat(random.integers(n, size=len(at)) - at, np.diff(at, append=is_new.size)) + np.arange(is_new.size)) % n
        counts = np.bincount((days.reshape(count, n) + n * np.arange(count)[:, None]).ravel(), minlength=count * n).reshape(count, n)
        return counts.astype(float) @ losses / n - means

    errors = np.concatenate([resample(100) for _ in range(draws // 100)]).T.copy()
    pairs = errors[:, None] - errors[None]
    deviation = np.sqrt((pairs ** 2).mean(2)) + np.eye(models)
    t, pairs = (means[:, None] - means) / deviation, pairs / deviation[:, :, None]
    alive, p, highest = list(range(models)), np.ones(models), 0
    while len(alive) > 1:
        among = np.ix_(alive, alive)
        highest = max(highest, (pairs[among].max((0, 1)) >= t[among].max()).mean())
        p[alive.pop(t[among].max(1).argmax())] = highest
    return p


def network(name, weights, x, y, batch=1024):
    """The gradient on the first batch from our starting weights, and a function that trains one epoch."""
    import os
    import torch
    from torch import nn

    class Lstm(nn.Module):
        def __init__(self):
            super().__init__()
            self.first, self.second, self.output = nn.LSTM(13, 128, batch_first=True), nn.LSTM(128, 64, batch_first=True), nn.Linear(64, 1)
            for layer in self.first, self.second:
                layer.bias_hh_l0.requires_grad_(False).zero_()

        def forward(self, rows):
            return self.output(self.second(self.first(rows.view(len(rows), -1, 13))[0])[0][:, -1])

    torch.set_num_threads(os.cpu_count())
    layers = [(nn.Linear(a, b, bias=False), nn.BatchNorm1d(b), nn.ReLU()) for a, b in [(x.shape[1], 128), (128, 64), (64, 32)]]
    net = Lstm() if name == "lstm" else nn.Sequential(*sum(layers, ()), nn.Linear(32, 1))
    parameters = [p for p in net.parameters() if p.requires_grad]
    weights, x, y = (torch.tensor(values, dtype=torch.float32) for values in (weights, x, y))
    for p, values in zip(parameters, weights.split([p.numel() for p in parameters])):
        p.data = values.view(p.t().shape).t().contiguous()
    optimiser = torch.optim.Adam(parameters)

    def differentiate(rows):
        optimiser.zero_grad()
        nn.functional.mse_loss(net(x[rows])[:, 0], y[rows]).backward()

    def epoch():
        for rows in torch.randperm(len(y)).split(batch):
            differentiate(rows)
            optimiser.step()

    differentiate(slice(batch))
    return torch.cat([p.grad.t().flatten() for p in parameters]).numpy(), epoch


def euler():
    """Daily RV of the one-factor model with co-jumps, compiled."""
    import numba

    @numba.njit(parallel=True, fastmath=True)
    def simulate(paths, days):
        steps = 23_400
        dt, t, size = 1 / steps, (np.arange(steps) + 0.5) / steps, math.sqrt(1.284)
        pattern = (0.88929198 + 0.75 * np.exp(-10 * t) + 0.25 * np.exp(-10 * (1 - t))) * math.sqrt(dt)
        rv = np.zeros((paths, days))
        for path in numba.prange(paths):
            np.random.seed(path)
            v, wait = np.random.randn() * math.sqrt((1 + 0.4 * 1.284) / 0.2), np.random.exponential(steps / 0.4)
            for day in range(days):
                total = 0.0
                for i in range(steps):
                    shock = np.random.randn()
                    r = 0.03 * dt + pattern[i] * math.exp(0.125 * v) * (-0.62 * shock + math.sqrt(1 - 0.62 ** 2) * np.random.randn())
                    v += -0.1 * v * dt + math.sqrt(dt) * shock
                    wait -= 1
                    if wait < 0:
                        r, v, wait = r + size * np.random.randn(), v + size * np.random.randn(), np.random.exponential(steps / 0.4)
                    total += r * r
                rv[path, day] = 1e-4 * total
        return rv

    simulate(1, 1)
    return simulate


if __name__ == "__main__":
    bars_to_measures(sys.argv[1])
