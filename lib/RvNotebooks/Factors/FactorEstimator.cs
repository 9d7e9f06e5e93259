namespace RvNotebooks;

/// <summary>Estimates the factors of a <see cref="PanelHar"/> at the k-th horizon, on windows that move forward.</summary>
internal sealed class FactorEstimator(PanelHar model, ForecastTask task, PanelRows rows, int k)
{
    private SymbolRows[] members = [];
    private CceSums? sums;
    private int firstSummed;

    public FactorWindow Estimate(int start, int end)
    {
        ChooseMembers(start);
        var observed = rows.Observed(start, end);
        var slopes = model.Source == FactorSource.Levels ? Array.ConvertAll(members, _ => Array.Empty<double>()) : Slopes(observed, start, end);
        double[][] residuals = [.. members.Select((stock, i) => FactorWindow.Unexplained(stock, slopes[i], k, start, end))];
        var projection = new Projection(observed);
        var exposures = Array.ConvertAll(residuals, projection.Remove);
        var components = new PrincipalComponents(residuals, model.Factors ?? Math.Min(PanelHar.MostFactors, members.Length / 2), model.Standardise);
        var count = model.Factors ?? components.BaiNg();
        if (model.Factors is null)
        {
            task.Note($"window with {count} factors by Bai-Ng at horizon {task.Horizons[k]}");
        }

        return new(k, start, end, [.. members.Select(stock => stock.Symbol)], slopes, exposures, residuals, components, count);
    }

    private void ChooseMembers(int start)
    {
        foreach (var stock in rows.Stocks.Values.Where(stock => stock.LastMissing >= start))
        {
            task.Note($"window without {stock.Symbol}, which lacks too many days, at horizon {task.Horizons[k]}");
        }

        SymbolRows[] complete = [.. rows.Stocks.Values.Where(stock => stock.LastMissing < start)];
        if (complete.Length <= (model.Factors ?? 1))
        {
            throw new InputException(
                $"The factors need at least {(model.Factors ?? 1) + 1L} stocks beside the index that cover a window, but {complete.Length} of {rows.Stocks.Count} do. "
                + $"A stock must start no later than the index, and miss at most {model.LongestGap} days in a row.");
        }

        if (!complete.SequenceEqual(members))
        {
            // Other members have other cross-section means.
            (members, sums) = (complete, null);
        }
    }

    private double[][] Slopes(double[][] observed, int start, int end)
    {
        var regressors = rows.StockRegressors.Length;
        if (sums is null || firstSummed + sums.Count < start)
        {
            var lags = model.Lags ?? CommonCorrelatedEffects.DefaultLags(task.Options.Window);
            (sums, firstSummed) = (CommonCorrelatedEffects.Start(members.Length, regressors, observed.Length, lags, end - start), start);
        }

        for (var t = firstSummed + sums.Count; t < end; t++)
        {
            sums.Add(j => observed[j][t - start], (i, variable) => variable < regressors ? members[i].Column(variable)[t] : members[i].Target(k)[t]);
        }

        return sums.Slopes(start - firstSummed);
    }
}

/// <summary>The factors of one window, and all that is needed to continue them on later rows. A row is dated by its origin.</summary>
/// <param name="K">The position of the horizon.</param>
/// <param name="Start">The first row.</param>
/// <param name="End">The row after the last.</param>
/// <param name="Stocks">The members.</param>
/// <param name="Slopes">Their slopes on their own regressors.</param>
/// <param name="Exposures">Their slopes on the observed factors.</param>
/// <param name="Residuals">What both leave.</param>
/// <param name="Components">The residuals' components.</param>
/// <param name="Count">How many of those are factors.</param>
internal sealed record FactorWindow(
    int K, int Start, int End, string[] Stocks, double[][] Slopes, double[][] Exposures, double[][] Residuals, PrincipalComponents Components, int Count)
{
    public double[][] Factors { get; } = [.. Components.Factors.Take(Count).Select(factor => factor.ToArray())];

    /// <summary>ĝ of equation 27: a stock's targets less its own regressors.</summary>
    public static double[] Unexplained(SymbolRows stock, double[] slopes, int k, int start, int end)
    {
        var g = stock.Target(k)[start..end].ToArray();
        for (var j = 0; j < slopes.Length; j++)
        {
            InPlace.AddScaled(g, -slopes[j], stock.Column(j)[start..end]);
        }

        return g;
    }

    /// <summary>The factors up to a later end, with this window's estimates.</summary>
    public double[][] Continued(PanelRows rows, int end)
    {
        if (end == End)
        {
            return Factors;
        }

        var observed = rows.Observed(End, end);
        double[][] residuals =
            [.. Stocks.Select((stock, i) => Vectors.Difference(Unexplained(rows.Stocks[stock], Slopes[i], K, End, end), SeriesSet.Combine(observed, Exposures[i])))];
        return [.. Factors.Select((factor, j) => (double[])[.. factor, .. SeriesSet.Combine(residuals, Components.Weights[j])])];
    }
}
