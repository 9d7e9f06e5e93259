using RvNotebooks.Data;

namespace RvNotebooks.Cli;

/// <summary>
/// Gives each series the column <c>rv</c> to forecast: its own, or else the best stand-in that it has.
/// </summary>
internal static class ForecastTargets
{
    private const string SquaredReturn = "squared_return";

    /// <summary>Whether only squared daily returns stand in, which suit GARCH and little else.</summary>
    public static bool AreSquaredReturns(Panel panel) => panel.All(series => series.Has(SquaredReturn));

    /// <summary>The models that forecast the variance of <c>ret</c>, whatever the target.</summary>
    public static string[] OfReturns(Model[] models) =>
        [.. models.Where(model => model is GarchModel or BestWindow { Inner: GarchModel }).Select(model => model.Name)];

    /// <summary>A series with no stand-in is left out, unless all are.</summary>
    public static Panel Complete(Panel panel, TextWriter error)
    {
        static bool IsBars(MeasureSeries series) =>
            !series.Has("rv") && new[] { "open", "high", "low", "close" }.All(series.Has);
        static bool IsReturns(MeasureSeries series) => !series.Has("rv") && series.Has("ret");
        void Tell(string what, Func<MeasureSeries, bool> holds)
        {
            if (panel.Where(holds).Select(series => series.Symbol).ToArray() is [_, ..] symbols)
            {
                error.WriteLine(TerminalText.Printable($"{what}: {string.Join(", ", symbols)}."));
            }
        }

        Tell("Note: the target is the mean of three range estimators, as there is no realized variance for", IsBars);
        panel = panel.Map(series =>
            IsBars(series) && series.WithRangeEstimators() is var ranged ? ranged.With("rv", ranged["range"]) : series);
        Tell("Note: the target is the squared daily return, which is noisy and suits garch best, for", IsReturns);
        panel = panel.Map(series => IsReturns(series) ? WithSquaredReturns(series) : series);
        if (!panel.Any(series => series.Has("rv")))
        {
            throw new InputException($"{panel[0].Symbol} has no realized variance, prices or returns. "
                + "Say what its values are with --values, "
                + "or name a column with --column rv=HEADER or --column close=HEADER.");
        }

        Tell("Warning: left out, with no realized variance, prices or returns", series => !series.Has("rv"));
        return panel.Keep(series => series.Has("rv"));
    }

    /// <summary>On the days that have a return.</summary>
    private static MeasureSeries WithSquaredReturns(MeasureSeries series)
    {
        var returns = series["ret"];
        series = series.Where(series.Dates.Where((_, t) => double.IsFinite(returns[t])).ToHashSet().Contains);
        var squares = series["ret"].Select(r => r * r).ToList();
        return series.With("rv", squares).With(SquaredReturn, squares);
    }
}
