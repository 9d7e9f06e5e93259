namespace RvNotebooks;

/// <summary>One model's forecasts of one symbol at one horizon, dated by origin: the last day that the model saw.</summary>
public sealed class ForecastSeries
{
    /// <summary>Wraps forecasts made anywhere. The lists are kept, not copied.</summary>
    /// <exception cref="InputException">The lengths differ, or the origins do not increase.</exception>
    public ForecastSeries(
        string symbol, string model, int horizon, IReadOnlyList<LocalDate> origins, IReadOnlyList<double> forecasts, IReadOnlyList<double> actuals,
        IReadOnlyList<int>? periods = null)
    {
        (Symbol, Model, Horizon, Origins, Forecasts, Actuals, Periods) = (symbol, model, horizon, origins, forecasts, actuals, periods);
        if (forecasts.Count != Count || actuals.Count != Count || (periods?.Count ?? Count) != Count)
        {
            throw new InputException($"{this}: origins, forecasts and actual values differ in number.");
        }

        for (var i = 1; i < Count; i++)
        {
            if (Time(i).CompareTo(Time(i - 1)) <= 0)
            {
                throw new InputException($"{this}: the origin {origins[i].Iso()} is repeated or out of order.");
            }
        }
    }

    /// <summary>What was forecast.</summary>
    public string Symbol { get; }

    /// <summary>The model's name.</summary>
    public string Model { get; }

    /// <summary>How many rows ahead.</summary>
    public int Horizon { get; }

    /// <summary>The day of each origin.</summary>
    public IReadOnlyList<LocalDate> Origins { get; }

    /// <summary>The bucket of each origin within its day, or null for daily forecasts.</summary>
    public IReadOnlyList<int>? Periods { get; }

    /// <summary>The forecasts, after the guard.</summary>
    public IReadOnlyList<double> Forecasts { get; }

    /// <summary>The targets; NaN where not yet known.</summary>
    public IReadOnlyList<double> Actuals { get; }

    /// <summary>The number of origins.</summary>
    public int Count => Origins.Count;

    /// <summary>
    /// How many of the forecasts are not the model's: it gave none, or one that the guard threw away, and a mean of past
    /// values stood in. A forecast that was only capped does not count.
    /// </summary>
    public int FallBacks => FellBack?.Count(fell => fell) ?? 0;

    /// <summary>For each origin, whether the fall-back stood in; null if it never did.</summary>
    internal bool[]? FellBack { get; init => field = value is not null && value.Contains(true) ? value : null; }

    /// <summary>A copy with another name, other forecasts or other targets at the same origins. Fall-backs stay marked.</summary>
    public ForecastSeries With(string? model = null, IEnumerable<double>? forecasts = null, IEnumerable<double>? actuals = null) =>
        new(Symbol, model ?? Model, Horizon, Origins, forecasts?.ToArray() ?? Forecasts, actuals?.ToArray() ?? Actuals, Periods)
        {
            FellBack = FellBack,
        };

    /// <summary>The origins from <paramref name="first"/> to <paramref name="last"/>, both included; null leaves that end open.</summary>
    public ForecastSeries Between(LocalDate? first, LocalDate? last) => Keep(i => !(Origins[i] < first) && !(Origins[i] > last));

    /// <inheritdoc/>
    public override string ToString() => $"{Model} on {Symbol} at horizon {Horizon}";

    /// <summary>Whether more than half of these forecasts are fall-backs, so that a score would not be the model's.</summary>
    internal static bool MostlyFellBack(IEnumerable<ForecastSeries> series) =>
        series.Sum(one => (2L * one.FallBacks) - one.Count) > 0;

    internal bool IsFallBack(int i) => FellBack?[i] ?? false;

    internal RowTime Time(int i) => new(Origins[i], Periods?[i] ?? 0);

    /// <summary>The row of each origin in the data.</summary>
    internal int[] RowsIn(MeasureSeries data)
    {
        // Origins mostly follow one another, which spares the search.
        var row = -1;
        bool Holds(int at, int i) => (uint)at < (uint)data.Count && data.Time(at) == Time(i);
        return [.. Enumerable.Range(0, Count).Select(i =>
            Holds(++row, i) || Holds(row = data.CountThrough(Time(i)) - 1, i) ? row
            : throw new InputException($"{this}: the data have no row for the origin {Origins[i].Iso()}."))];
    }

    internal ForecastSeries Keep(Func<int, bool> keep)
    {
        int[] kept = [.. Enumerable.Range(0, Count).Where(keep)];
        T[] Pick<T>(IReadOnlyList<T> values) => Array.ConvertAll(kept, i => values[i]);
        if (kept.Length == Count)
        {
            return this;
        }

        var periods = Periods is null ? null : Pick(Periods);
        return new(Symbol, Model, Horizon, Pick(Origins), Pick(Forecasts), Pick(Actuals), periods)
        {
            FellBack = FellBack is null ? null : Pick(FellBack),
        };
    }
}
