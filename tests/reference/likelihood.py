"""Reference values for ModelReferenceTests. Run: python3 tests/reference/likelihood.py [oxford-man.csv.gz]

These are not rugarch's values: each likelihood is written here from its equations, in the models' own parameters, and
maximised by SciPy with numerical derivatives. It writes likelihood-simulated.csv and likelihood.json beside itself.
Given the Oxford-Man file, it instead prints these likelihoods at rugarch's estimates for the S&P 500, beside rugarch's.
"""
import csv
import gzip
import json
import math
import pathlib
import sys

import numpy as np
from scipy import optimize, signal, stats

HERE = pathlib.Path(__file__).parent
DAYS, HORIZON = 800, 5


def garch_variances(errors, omega, alpha, beta):
    """One for each day and the next, starting from the mean squared error."""
    return signal.lfilter([1], [1, -beta], np.r_[np.mean(errors**2), omega + alpha * errors**2])


def garch(p, data):
    errors = data["ret"] - p[0]
    variances = garch_variances(errors, *p[1:])
    level = p[1] / (1 - p[2] - p[3])
    path = level + (variances[-1] - level) * (p[2] + p[3]) ** np.arange(HORIZON)
    return stats.norm.logpdf(errors, scale=np.sqrt(variances[:-1])).sum(), path


def realized_garch(p, data, in_logs):
    mu, omega, beta, gamma, xi, phi, tau1, tau2, deviation = p
    link, inverse = (np.log, np.exp) if in_logs else (np.asarray, np.asarray)
    errors, x = data["ret"] - mu, link(data["rv"])
    states = signal.lfilter([1], [1, -beta], np.r_[link(np.mean(errors**2)), omega + gamma * x])
    sigma = np.sqrt(inverse(states[:-1]))
    z, shocks = errors / sigma, x - xi - phi * states[:-1]
    value = stats.norm.logpdf(errors, scale=sigma) + stats.norm.logpdf(shocks - tau1 * z - tau2 * (z**2 - 1), scale=deviation)

    # x is an ARMA(1, 1) in the shocks, which in logarithms are drawn from the sample's own.
    persistence, path, state = beta + phi * gamma, [], states[-1]
    for h in range(HORIZON):
        weights = np.r_[1, phi * gamma * persistence ** np.arange(h)]
        path.append(inverse(xi + phi * state) * (np.exp(np.outer(weights, shocks)).mean(1).prod() if in_logs else 1))
        state = omega + gamma * xi + persistence * state
    return value.sum(), np.array(path)


def johnson(skew, shape):
    """Johnson's SU law with mean 0 and variance 1, and its mean absolute value by quadrature."""
    mean, variance = stats.johnsonsu.stats(-skew, shape)
    normals = np.linspace(-9, 9, 7201)
    sizes = np.abs(np.sinh((normals + skew) / shape) - mean) / math.sqrt(variance)
    law = (-skew, shape, -mean / math.sqrt(variance), 1 / math.sqrt(variance))
    return law, np.trapz(sizes * stats.norm.pdf(normals), normals)


def differences(d, count):
    """The coefficients of (1 - L)^d."""
    return np.cumprod(np.r_[1, (np.arange(count - 1) - d) / np.arange(1, count)])


def next_log_variance(p, log_variance, s, y, mean_size, corner=0):
    omega, alpha, gamma, beta, zeta = p
    size = abs(s) if abs(s) >= corner else (s * s / corner + corner) / 2
    return omega + alpha * s + gamma * (size - mean_size) + beta * log_variance + zeta * y


def arfima(p, data, corner=0.01):
    """The models round off the corner of |s| within 0.01 of zero; rugarch does not."""
    (mu, phi, d, theta), equation, y = p[:4], list(p[4:-2]), data["rv"]
    law, mean_size = johnson(*p[-2:])
    errors = signal.lfilter([1, -phi], [1, theta], np.convolve(differences(d, len(y)), y - mu)[: len(y)])
    if len(equation) == 3:
        sigma = np.sqrt(garch_variances(errors, *equation)[:-1])
    else:
        logs = [math.log(np.mean(errors**2))]
        for error, value in zip(errors[:-1].tolist(), y.tolist()):
            s = error * math.exp(-logs[-1] / 2)
            logs.append(min(max(next_log_variance(equation, logs[-1], s, value, float(mean_size), corner), -50), 50))
        sigma = np.exp(np.array(logs) / 2)

    arma = signal.lfilter([1, theta], [1, -phi], np.r_[errors, np.zeros(HORIZON)])
    path = mu + np.convolve(differences(-d, len(arma)), arma)[len(y) : len(arma)]
    return (stats.johnsonsu.logpdf(errors / sigma, *law) - np.log(sigma)).sum(), path


def simulate_returns(name, p, random):
    in_logs = name == "realized-garch"
    state, rows = 0.2 if in_logs else 1.5, []
    for z, u in random.standard_normal((DAYS, 2)):
        error = z * math.sqrt(math.exp(state) if in_logs else state)
        x = error**2 if name == "garch" else p[4] + p[5] * state + p[6] * z + p[7] * (z * z - 1) + p[8] * u
        rows.append((p[0] + error, math.exp(x) if in_logs else x))
        state = p[1] + p[2] * x + p[3] * state if name == "garch" else p[1] + p[2] * state + p[3] * x
    return dict(zip(["ret", "rv"], np.transpose(rows)))


def simulate_arfima(p, random):
    law, mean_size = johnson(*p[-2:])
    errors, variance, y, weights = [], 0.1, [], differences(-p[2], DAYS)
    for s in stats.johnsonsu.ppf(random.random(DAYS), *law):
        errors.append(s * math.sqrt(variance))
        y.append(p[0] + weights[: len(errors)] @ signal.lfilter([1, p[3]], [1, -p[1]], errors)[::-1])
        if len(p) == 9:
            variance = p[4] + p[5] * errors[-1] ** 2 + p[6] * variance
        else:
            variance = math.exp(next_log_variance(p[4:9], math.log(variance), s, y[-1], mean_size))
    return {"rv": np.array(y)}


MODELS = {
    "garch": (garch, [0.05, 0.04, 0.1, 0.86]),
    "realized-garch": (lambda p, data: realized_garch(p, data, True), [0.02, 0.15, 0.6, 0.35, -0.4, 1, -0.1, 0.1, 0.45]),
    "linear-realized-garch": (lambda p, data: realized_garch(p, data, False), [0.02, 0.2, 0.55, 0.4, 0.1, 0.85, -0.1, 0.15, 0.2]),
    "arfima-garch": (arfima, [6, 0.3, 0.25, 0.5, 0.01, 0.12, 0.8, 1, 1.6]),
    "arfima-egarch": (arfima, [6, 0.3, 0.25, 0.5, -0.9, 0.1, 0.2, 0.85, 0.08, 1, 1.6]),
}


def maximise(model, start, data):
    def cost(p):
        with np.errstate(all="ignore"):
            value = -model(p, data)[0]
        return value if np.isfinite(value) else 1e10

    return optimize.minimize(cost, start, method="BFGS", jac="3-point", options={"gtol": 1e-4}).x


def write_references():
    columns, results = {}, {}
    for seed, (name, (model, truth)) in enumerate(MODELS.items(), 1):
        random = np.random.default_rng(seed)
        data = simulate_arfima(truth, random) if model is arfima else simulate_returns(name, truth, random)
        data = {key: np.round(values, 4) for key, values in data.items()}
        columns |= {f"{name} {key}": values for key, values in data.items()}
        estimates = maximise(model, truth, data)
        value, path = model(estimates, data)
        results[name] = {"logLikelihood": value, "estimates": list(estimates), "forecasts": [path[0], path.mean()]}

    with open(HERE / "likelihood-simulated.csv", "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([list(columns), *zip(*columns.values())])
    (HERE / "likelihood.json").write_text(json.dumps(results, indent=1) + "\n")


def compare_with_rugarch(path):
    with gzip.open(path, "rt") as file:
        rows = [row for row in csv.reader(file) if row[1] == "SPX" and row[0] >= "2010-01-04"][:1000]
    data = {"rv": np.array([float(row[2]) for row in rows]), "ret": np.array([float(row[3]) for row in rows])}
    for name, value, estimates in [
        ("garch", -1340.707025, [0.068151, 0.035064, 0.123813, 0.843775]),
        ("realized-garch", -2161.434545, [0.020785, 0.127165, 0.642269, 0.3284, -0.423138, 0.94508, -0.094392, 0.192695, 0.573005]),
        ("arfima-garch", -512.856974, [0.567423, 0.220869, 0.5, -0.565574, 0.01011262, 0.127499, 0.871501, 1.420224, 1.107353]),
        ("arfima-egarch", -427.568749, [0.615315, 0.923122, 0.035046, -0.79171, -0.076844, 0.22281, 0.078, 0.926494, 0, 1.861716, 1.07215]),
    ]:
        here = arfima(estimates, data, corner=0) if name.startswith("arfima") else MODELS[name][0](estimates, data)
        print(f"{name}: {here[0]:.4f} here, {value:.4f} in rugarch 1.5-6")


if __name__ == "__main__":
    compare_with_rugarch(sys.argv[1]) if len(sys.argv) > 1 else write_references()
