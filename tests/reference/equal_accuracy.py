"""The fixed-m test and the jackknife interval of InferenceTests, from SciPy's cosine transform and Student's t."""
import numpy as np
from scipy import fft, stats

t = np.arange(1000)
first = 1 + 0.5 * np.sin(t * t * 0.37) + 0.1 * np.cos(t * 0.011)
second = 1.02 + 0.5 * np.sin(t * t * 0.59)


def standard_error(series, waves):
    return np.sqrt(np.mean(fft.dct(series, norm="ortho")[1:waves + 1] ** 2) / len(series))


# At 40 days ahead, 1,000 origins leave five waves, and the jackknife has twelve blocks.
statistic = np.mean(first - second) / standard_error(first - second, 5)
print("test", repr(statistic), repr(2 * stats.t.sf(abs(statistic), 5)))

edges = np.arange(13) * 1000 // 12
without = [np.log(np.delete(first, block).sum() / np.delete(second, block).sum())
           for block in map(range, edges[:-1], edges[1:])]
reach = stats.t.ppf(0.95, 5) * np.sqrt(1 + 8 * 40 / 1000) * standard_error(11 * np.array(without), 5)
independent = np.linalg.norm(first / first.sum() - second / second.sum())
reach = max(reach, stats.t.ppf(0.95, 999) * independent)
print("interval", [repr(x) for x in first.mean() / second.mean() * np.exp([-reach, reach])])
