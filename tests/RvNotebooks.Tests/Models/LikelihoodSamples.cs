namespace RvNotebooks.Tests;

/// <summary>Samples from the likelihood models, written straight from their equations and sharing no code with the library.</summary>
internal static class LikelihoodSamples
{
    public static readonly Dictionary<string, (LikelihoodModel Model, double[] Truth)> Cases = new()
    {
        ["garch"] = (new GarchModel("garch"), [0.05, 0.04, 0.1, 0.86]),
        ["arfima-garch"] = (new ArfimaModel("arfima-garch", ErrorVariance.Garch), [6, 0.3, 0.25, 0.5, 0.01, 0.12, 0.8, 1, 1.6]),
        ["arfima-egarch"] = (new ArfimaModel("arfima-egarch", ErrorVariance.Egarch), [6, 0.3, 0.25, 0.5, -0.9, 0.1, 0.2, 0.85, 0.08, 1, 1.6]),
        ["log-linear"] = (new RealizedGarchModel("log-linear"), [0.02, 0.15, 0.6, 0.35, -0.4, 1, -0.1, 0.1, 0.45]),
        ["linear"] = (new RealizedGarchModel("linear", RealizedGarchForm.Linear), [0.02, 0.2, 0.55, 0.4, 0.1, 0.85, -0.1, 0.15, 0.2]),
    };

    public static MeasureSeries Simulate(string name, int days, int seed)
    {
        var (p, random) = (Cases[name].Truth, new Rng(seed));
        var (ret, rv) = (new double[days], new double[days]);
        if (name.StartsWith("arfima", StringComparison.Ordinal))
        {
            Arfima(p, random, rv);
        }
        else
        {
            // Each starts at its long-run mean.
            Returns(name, p, random, ret, rv, state: name switch { "log-linear" => 0.2, "linear" => 2.2, _ => 1 });
        }

        return new("X", Series.Days(days), ("rv", rv), ("ret", ret));
    }

    /// <returns>The variance, or its logarithm, on the day after the last.</returns>
    public static double Returns(string name, double[] p, Rng random, double[] ret, double[] rv, double state)
    {
        var isLog = name == "log-linear";
        for (var t = 0; t < ret.Length; t++)
        {
            var z = random.Normal();
            var error = z * Math.Sqrt(isLog ? Math.Exp(state) : state);
            var x = name == "garch" ? error * error : p[4] + (p[5] * state) + (p[6] * z) + (p[7] * ((z * z) - 1)) + (p[8] * random.Normal());
            (ret[t], rv[t]) = (p[0] + error, isLog ? Math.Exp(x) : x);
            state = name == "garch" ? p[1] + (p[2] * x) + (p[3] * state) : p[1] + (p[2] * state) + (p[3] * x);
        }

        return state;
    }

    private static void Arfima(double[] p, Rng random, double[] y)
    {
        // The law's moments by quadrature.
        double Raw(double normal) => Math.Sinh((normal + p[^2]) / p[^1]);
        double Expect(Func<double, double> f) => Enumerable.Range(-1000, 2001).Sum(i => f(Raw(i / 100.0)) * Math.Exp(-i * i / 2e4)) / (100 * Math.Sqrt(2 * Math.PI));
        var mean = Expect(x => x);
        var deviation = Math.Sqrt(Expect(x => (x - mean) * (x - mean)));
        var meanSize = Expect(x => Math.Abs(x - mean)) / deviation;

        var arma = new double[y.Length];
        double variance = 0.1, before = 0;
        for (var t = 0; t < y.Length; t++)
        {
            var s = (Raw(random.Normal()) - mean) / deviation;
            var error = s * Math.Sqrt(variance);
            arma[t] = (t == 0 ? 0 : p[1] * arma[t - 1]) + error + (p[3] * before);
            (y[t], before) = (p[0], error);
            for (var (j, weight) = (0, 1.0); j <= t; weight *= (j + p[2]) / (j + 1), j++)
            {
                y[t] += weight * arma[t - j];
            }

            variance = p.Length == 9
                ? p[4] + (p[5] * error * error) + (p[6] * variance)
                : Math.Exp(p[4] + (p[5] * s) + (p[6] * (Math.Abs(s) - meanSize)) + (p[7] * Math.Log(variance)) + (p[8] * y[t]));
        }
    }
}
