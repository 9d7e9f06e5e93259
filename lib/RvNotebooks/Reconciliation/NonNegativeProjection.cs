namespace RvNotebooks;

/// <summary>
/// The non-negative vector nearest to b in the metric V⁻¹. It is b + Vμ, where μ ≥ 0 minimises ½μ′Vμ + b′μ: a problem that needs no
/// inverse, solved by the active-set method of Lawson and Hanson (1974). A step is taken only if it lowers that objective, so no
/// set of bounds is visited twice and the search ends whatever the rounding. A negative value that V cannot move is set to zero.
/// </summary>
internal static class NonNegativeProjection
{
    /// <param name="covariance">V, row by row; positive semidefinite.</param>
    /// <param name="values">b; overwritten with the result.</param>
    public static void Apply(double[] covariance, Span<double> values)
    {
        var start = values.ToArray();
        var n = start.Length;
        var (multipliers, moved, objective) = (new double[n], start, 0.0);
        for (var improved = true; improved;)
        {
            improved = false;
            foreach (var entering in Enumerable.Range(0, n).Where(i => multipliers[i] == 0 && moved[i] < 0).OrderBy(i => moved[i]))
            {
                var trial = Descend(covariance, start, multipliers, entering);
                double[] result = [.. start.Select((b, i) => b + trial.Select((mu, j) => covariance[(i * n) + j] * mu).Sum())];
                var reached = trial.Select((mu, i) => mu * (start[i] + result[i]) / 2).Sum();
                if (reached < objective)
                {
                    (multipliers, moved, objective, improved) = (trial, result, reached, true);
                    break;
                }
            }
        }

        for (var i = 0; i < n; i++)
        {
            values[i] = multipliers[i] > 0 ? 0 : Math.Max(moved[i], 0);
        }
    }

    // Binds one more value at zero, then releases a bound on each pass until all multipliers are positive.
    private static double[] Descend(double[] covariance, double[] start, double[] multipliers, int entering)
    {
        double[] current = [.. multipliers];
        List<int> bound = [.. Enumerable.Range(0, start.Length).Where(i => current[i] > 0 || i == entering)];
        while (true)
        {
            var target = Solve(covariance, start, bound);
            double Reach(int i) => current[i] > 0 ? current[i] / (current[i] - target[i]) : 0;
            if (bound.Where(i => target[i] <= 0).OrderBy(Reach).ToArray() is not [var leaving, ..])
            {
                return target;
            }

            var step = Reach(leaving);
            bound.ForEach(i => current[i] += step * (target[i] - current[i]));
            bound.Remove(leaving);
        }
    }

    // The multipliers that hold exactly these values at zero.
    private static double[] Solve(double[] covariance, double[] start, List<int> bound)
    {
        double[] system = [.. bound.SelectMany((i, k) => bound.Take(k + 1).Select(j => covariance[(i * start.Length) + j])), .. bound.Select(i => -start[i]), 0];
        double[] solution = new double[bound.Count], all = new double[start.Length];
        NormalEquations.Solve(system, solution);
        foreach (var (k, i) in bound.Index())
        {
            all[i] = solution[k];
        }

        return all;
    }
}
