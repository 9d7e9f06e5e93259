namespace RvNotebooks;

/// <summary>One right-hand variable of a <see cref="HarModel"/>: a number computed from what is known at a row.</summary>
/// <param name="name">Its label in a coefficient table.</param>
/// <param name="value">Its value at the origin of a history; NaN leaves that row out of the regression.</param>
/// <param name="lookback">The number of rows that it needs, the origin included.</param>
public sealed class Regressor(string name, Func<History, double> value, int lookback = 1)
{
    /// <summary>Its label in a coefficient table.</summary>
    public string Name { get; } = name;

    /// <summary>Its value at the origin of a history.</summary>
    public Func<History, double> Value { get; } = value;

    /// <summary>The number of rows that it needs, the origin included.</summary>
    public int Lookback { get; } = lookback;

    private string? Column { get; init; }

    internal (Regressor Base, Regressor Modifier)? Interaction { get; private init; }

    /// <summary>A column's value at the origin.</summary>
    public static Regressor Of(string column) => new(column, past => past.Last(column)) { Column = column };

    /// <summary>The mean over the last so many rows, the origin included.</summary>
    public Regressor Mean(int rows)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rows, 1);
        var (name, column) = ($"{Name} ({rows})", Column);
        return rows == 1 ? this
            : column is not null ? new(name, past => past.Mean(column, rows), rows)
            : new(name, MeanOverLags(rows, first: 0, step: 1), Lookback + rows - 1);
    }

    /// <summary>The value so many rows before the origin.</summary>
    public Regressor Lag(int rows) => rows == 0 ? this : new($"{Name} lag {rows}", past => Value(past.Before(rows)), Lookback + rows);

    /// <summary>The natural logarithm. Where the value is not positive, as on a flat day, the latest positive one stands in.</summary>
    public Regressor Log()
    {
        return new($"log {Name}", LogOfLastPositive, Lookback);

        double LogOfLastPositive(History past)
        {
            var value = Value(past);
            for (var lag = 1; value <= 0 && past.Count - lag >= Lookback; lag++)
            {
                value = Value(past.Before(lag));
            }

            return value > 0 ? Math.Log(value) : double.NaN;
        }
    }

    /// <summary>A function of the value.</summary>
    public Regressor Map(string name, Func<double, double> function) => new(name, past => function(Value(past)), Lookback);

    /// <summary>
    /// The product with a modifier, for a model that also has this regressor alone. <see cref="HarModel.Fit"/> centres the modifier on
    /// its mean over the series, so that the plain coefficient is the effect on an average day. Forecasts are the same either way,
    /// and the backtest does not centre.
    /// </summary>
    public Regressor Times(Regressor modifier) =>
        new($"{modifier.Name} × {Name}", past => Value(past) * modifier.Value(past), Math.Max(Lookback, modifier.Lookback)) { Interaction = (this, modifier) };

    /// <summary>The three HAR terms: the value, and its means over 5 and 22 rows.</summary>
    public Regressor[] DayWeekMonth() => [this, Mean(5), Mean(22)];

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal Func<History, double> MeanOverLags(int count, int first, int step) => past =>
    {
        var sum = 0.0;
        for (var i = 0; i < count; i++)
        {
            sum += Value(past.Before(first + (i * step)));
        }

        return sum / count;
    };
}
