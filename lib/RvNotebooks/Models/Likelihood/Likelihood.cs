using System.Numerics;

namespace RvNotebooks;

/// <summary>
/// A model's log-likelihood on a window, with its exact gradient. The window is divided by its own scale, so the search is the
/// same in any units. An instance holds buffers and serves one thread.
/// </summary>
internal abstract class Likelihood
{
    /// <summary>A window with fewer rows is short: its likelihood changes shape from one day to the next.</summary>
    public const int LongWindow = 500;

    /// <summary>The bounds of the search.</summary>
    public abstract Coordinate[] Coordinates { get; }

    /// <summary>Where a search with no earlier estimate begins.</summary>
    public abstract double[][] Starts { get; }

    /// <summary>What turns <see cref="Evaluate"/> into the log-likelihood in the data's own units.</summary>
    public double UnitsCorrection { get; protected set; }

    /// <summary>The state of the last evaluation.</summary>
    public Innovations Rows { get; private set; } = new(0);

    public bool IsShort => Rows.Count < LongWindow;

    /// <summary>Whether <see cref="Penalised"/> differs from <see cref="Evaluate"/> on this window.</summary>
    public bool IsShrunk => IsShort && Usual.Length > 0;

    /// <summary>For a model that a short window cannot pin down, each coordinate's usual value and spread.</summary>
    protected virtual (double Centre, double Spread)[] Usual => [];

    /// <summary>Moves to the window from row <paramref name="start"/> to the origin. Windows only move forward.</summary>
    /// <returns>False if the window does not vary, so that there is nothing to fit.</returns>
    public bool Load(History past, int start)
    {
        var count = past.Count - start;
        if (count > Rows.Errors.Length)
        {
            // An expanding window gets room to grow.
            var capacity = (count + (Rows.Count / 2) + Vector<double>.Count) / Vector<double>.Count * Vector<double>.Count;
            Rows = new(capacity);
            Reserve(capacity);
        }

        Rows.Count = count;
        return Read(past, start);
    }

    /// <summary>The coordinate that sets this one of the <see cref="Starts"/> apart: the one that carries its persistence.</summary>
    public abstract int Persistence(double[] start);

    /// <inheritdoc cref="Objective"/>
    public abstract double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);

    /// <summary>What the search maximises: the log-likelihood less a normal prior's penalty, which fades as the window grows.</summary>
    public double Penalised(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var (value, weight) = (Evaluate(point, gradient), 1 - ((double)Rows.Count / LongWindow));
        for (var i = 0; IsShrunk && i < point.Length; i++)
        {
            var distance = (point[i] - Usual[i].Centre) / Usual[i].Spread;
            value -= weight * distance * distance / 2;
            gradient[i] -= weight * distance / Usual[i].Spread;
        }

        return value;
    }

    /// <summary>The log-likelihood at a peak of <see cref="Penalised"/>, without the penalty and in the data's own units.</summary>
    public double At(QuasiNewton peak) =>
        UnitsCorrection + (IsShrunk ? Evaluate(peak.Point, new double[peak.Point.Length]) : peak.Value);

    /// <summary>The parameters as the model's equations have them, in the data's units.</summary>
    public abstract (string Name, double Value)[] Parameters(ReadOnlySpan<double> point);

    /// <summary>The expected value on each of the days after the window, in the data's units.</summary>
    public abstract void Forecast(ReadOnlySpan<double> point, Span<double> path);

    protected static ReadOnlySpan<double> Column(History past, string column, int start)
    {
        var values = past[column][start..];
        for (var t = 0; t < values.Length; t++)
        {
            if (!double.IsFinite(values[t]))
            {
                throw new InputException($"{past.Symbol}: '{column}' is missing on {past.Through(start + t).Date.Iso()}.");
            }
        }

        return values;
    }

    protected static bool Varies(ReadOnlySpan<double> values) => values.ContainsAnyExcept(values[0]);

    protected abstract void Reserve(int capacity);

    protected abstract bool Read(History past, int start);
}
