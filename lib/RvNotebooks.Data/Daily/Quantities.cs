using static System.FormattableString;

namespace RvNotebooks.Data;

/// <summary>
/// Settles what a daily column holds, from the options, its header and how its values move, and says so.
/// </summary>
internal static class Quantities
{
    public const string Volatility = "volatility";
    private const int TradingDays = 252;
    private const int FewestToJudge = 20, Enough = 500;

    // In decimals, a daily variance is usually below this and a daily standard deviation above it.
    private const double Divide = 0.0025;

    // The logarithm of a realized variance usually changes by 0.3 to 0.5 a day, and that of its root by half as much.
    private const double SmoothestVariance = 0.24;

    /// <summary>
    /// The series with <c>rv</c>, <c>close</c> or <c>ret</c> in place of an unnamed column or a volatility.
    /// </summary>
    /// <exception cref="InputException">
    /// The values cannot be what they claim, or may be either of two things.
    /// </exception>
    public static MeasureSeries Settle(MeasureSeries series, Quantity? stated, Tally tally)
    {
        var column = new[] { "rv", Volatility, "value" }.FirstOrDefault(series.Has);
        var isWanted = stated is null ? column == "rv" || (column == Volatility && IsRealized(series))
            : column is not null && stated is not (Quantity.Prices or Quantity.Returns);
        if (!isWanted && (series.Has("close") || series.Has("ret")))
        {
            if (column == Volatility && stated is null)
            {
                tally.Notes.Add(
                    "The column of volatility is not used; "
                    + "--values volatility or --values annual-volatility takes it.");
            }

            // Prices or returns that stand alone may be mislabelled. Beside each other, or in a bar, they are what they
            // say.
            column = series.Has("open") || (series.Has("close") && series.Has("ret"))
                ? null
                : series.Has("ret") ? "ret" : "close";
        }

        if (column is null)
        {
            return InDecimals(series, tally);
        }

        var values = Array.FindAll(series.Values(column), double.IsFinite);
        var quantity = stated ?? Infer(
            column,
            values,
            tally,
            cause => new($"{tally.Files[0]}: {cause.Replace("{0}", series.Symbol, StringComparison.Ordinal)}"));
        var (name, change) = quantity switch
        {
            Quantity.Volatility => ("rv", x => x * Math.Abs(x)),
            Quantity.AnnualVolatility => ("rv", x => x * Math.Abs(x) / TradingDays),
            _ => (
                quantity == Quantity.Variance ? "rv" : quantity == Quantity.Prices ? "close" : "ret",
                (Func<double, double>?)null),
        };
        series = name == column && change is null ? series : Replace(series, column, name, change ?? (x => x));
        if (name != "rv")
        {
            tally.Reading.AddRange(name == "close" && column != name ? ["taken as prices"] : []);
            return InDecimals(series, tally);
        }

        var isPercent = Plausibility.Median(FirstPositive(series.Values("rv"))) > 0.01;
        tally.Reading.Add((change is null ? "variances"
            : quantity == Quantity.Volatility ? "standard deviations, squared,"
            : "annual standard deviations, squared and divided by 252,")
            + (isPercent ? " in percent squared by their size" : " in decimals"));
        return series;
    }

    /// <summary>
    /// The usual change from day to day: tens of percent for a realized variance, a few at most for a price.
    /// </summary>
    public static double UsualChange(double[] values)
    {
        var positive = FirstPositive(values);
        var changes = new double[Math.Max(positive.Length - 1, 0)];
        for (var t = 0; t < changes.Length; t++)
        {
            changes[t] = Math.Abs(Math.Log(positive[t + 1] / positive[t]));
        }

        return Plausibility.Median(changes);
    }

    /// <summary>As returns do, and no price, rate or variance.</summary>
    public static bool ChangeSignOften(double[] values)
    {
        var moves = Array.FindAll(values, value => Math.Abs(value) > 0);
        return moves.Length >= 10
            && moves.Skip(1).Where((value, t) => value * moves[t] < 0).Count() > 0.25 * moves.Length;
    }

    /// <summary>
    /// Beside closes, a volatility is what is to be forecast, unless it is as smooth as a moving average.
    /// </summary>
    private static bool IsRealized(MeasureSeries series) =>
        !series.Has("open") && UsualChange(series.Values(Volatility)) > 0.08;

    private static double[] FirstPositive(double[] values) =>
        Array.FindAll(values, value => value > 0) is var positive && positive.Length > Enough
            ? positive[..Enough]
            : positive;

    private static MeasureSeries Replace(MeasureSeries series, string column, string name, Func<double, double> change)
    {
        var others = series.Columns
            .Where(other => other != column && other != name)
            .Select(other => (other, series[other].AsEnumerable()));
        return new MeasureSeries(series.Symbol, series.Dates, [(name, series[column].Select(change)), .. others]);
    }

    private static Quantity Infer(string column, double[] values, Tally tally, Func<string, InputException> refuse)
    {
        var (level, change) = (Plausibility.Median(FirstPositive(values)), UsualChange(values));
        var isLong = values.Length >= FewestToJudge;
        if (column == "ret")
        {
            return !isLong || values.Any(value => value < 0) ? Quantity.Returns
                : throw refuse("the returns of {0} are never negative, so they are not returns. "
                    + "If they are prices, say so with --values prices; if squared returns, with --values variance. "
                    + "Gross returns need 1 taken off.");
        }

        if (column == "close")
        {
            return ChangeSignOften(values)
                ? Say(Quantity.Returns, "as returns, not prices, since their sign changes as often")
                : !isLong || !(change > 0.15) ? Quantity.Prices
                : throw refuse("the prices of {0} move too much from day to day to be prices. Say what they are with "
                    + "--values prices, --values variance or --values volatility.");
        }

        if (Array.FindAll(values, value => value < 0).Length > Math.Max(2, values.Length / 10))
        {
            return column == "value" && ChangeSignOften(values)
                ? Say(Quantity.Returns, "as returns, since their sign changes as often")
                : throw refuse("many values of {0} are negative, so they are not variances. They may be logarithms, "
                    + "which must be undone first, or returns: say so with --values returns.");
        }

        if (column == Volatility)
        {
            return level < Divide / 2.5
                ? Say(Quantity.Variance, "as variances, being too small for standard deviations")
                : level is >= Divide and < 0.045 ? Say(Quantity.Volatility, "as daily standard deviations, and squared")
                : throw refuse(
                    Invariant($"the volatility of {{0}} is usually {level:G3}, which may be a variance ")
                    + "or a standard deviation, daily or annual. "
                    + "Say which with --values variance, --values volatility or --values annual-volatility.");
        }

        if (isLong && change < 0.05 && column == "value")
        {
            return level > 0.01 ? Say(Quantity.Prices, "as prices or rates, since they move so slowly")
                : Say(Quantity.Variance, "as smoothed variances, being small and slow");
        }

        if (isLong && change < 0.04 && level > 0.1)
        {
            throw refuse(
                Invariant($"the values of {{0}}, usually {level:G3}, move as slowly as prices do, ")
                + "not as a realized variance. Say which they are with --values prices or --values variance.");
        }

        if (isLong && level is >= 2 * Divide and < 0.05)
        {
            tally.Warnings.Add(
                Invariant($"The values are usually {level:G2}: ")
                + Invariant($"as variances, a volatility of {100 * Math.Sqrt(TradingDays * level):F0}% a year. ")
                + "If they are standard deviations, use --values volatility; "
                + "--values variance confirms them as they are.");
        }
        else if (values.Length >= 3 * FewestToJudge && level >= Divide / 2.5 && change < SmoothestVariance)
        {
            tally.Warnings.Add(
                "The values move half as much as a realized variance does, as a standard deviation would. "
                + "If they are one, use --values volatility or --values annual-volatility; "
                + "--values variance confirms them as they are.");
        }

        return column == "value"
            ? Say(Quantity.Variance, "as variances, since they move as one does")
            : Quantity.Variance;

        Quantity Say(Quantity quantity, string why)
        {
            tally.Notes.Add($"The values were taken {why}; --values says otherwise.");
            return quantity;
        }
    }

    /// <summary>Returns that stand alone become decimals; beside a variance they keep its units.</summary>
    private static MeasureSeries InDecimals(MeasureSeries series, Tally tally)
    {
        if (!series.Has("ret") || series.Has("open"))
        {
            return series;
        }

        var isPercent = Plausibility.Median(series["ret"].Select(Math.Abs).Where(size => size > 0)) > 0.08;
        tally.Reading.Add(isPercent ? "returns in percent by their size, divided by 100" : "returns in decimals");
        return isPercent ? series.With("ret", series["ret"].Select(r => r / 100)) : series;
    }
}
