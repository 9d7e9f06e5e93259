using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>
/// The cross-products behind <see cref="CommonCorrelatedEffects"/>, on a window that moves forward. All units share Q, the observed
/// factors and lagged cross-section means, so Q′Q is formed and eliminated once for all of them.
/// Nothing is subtracted when a row leaves, as the rounding left by a huge value would hide Q's exact collinearities: a window is a stored
/// sum of older rows, the few rows before those, and a running sum of newer ones.
/// </summary>
internal sealed class CceSums
{
    // A column is collinear if less than this share of its sum of squares is left by those before it.
    private const double Collinear = 1e-10;
    private const int RowsBetweenCheckpoints = 16;
    private readonly int units, variables, observed, lags, common, width;

    // A row is Q's columns, then each variable (the regressors, then y) for every unit.
    private readonly List<double[]> rows = [];

    // Checkpoint c is the sum of the (c + 1) × RowsBetweenCheckpoints rows before the anchor.
    private readonly List<double[]> checkpoints = [];
    private readonly double[] running, work;
    private int anchor = -1, summedTo;

    /// <param name="units">N.</param>
    /// <param name="regressors">The number of each unit's own regressors.</param>
    /// <param name="observed">The number of observed common factors, the constant included.</param>
    /// <param name="lags">The number of lags of the means.</param>
    public CceSums(int units, int regressors, int observed, int lags)
    {
        (this.units, variables, this.observed, this.lags) = (units, regressors + 1, observed, lags);
        common = observed + (variables * (lags + 1));
        width = common + (variables * units);

        // Q′[Q W] row by row, then the packed triangle of Wᵢ′Wᵢ with all units side by side.
        running = new double[(common * width) + (NormalEquations.PackedLength(regressors) * units)];
        work = new double[running.Length];
    }

    public int Count => rows.Count;

    /// <summary>The fewest rows that leave a degree of freedom.</summary>
    public static long RowsNeeded(int regressors, int observed, int lags) => lags + observed + ((regressors + 1) * (lags + 1L)) + regressors + 1;

    /// <summary>Appends a row.</summary>
    /// <param name="factor">Observed factor j.</param>
    /// <param name="value">A unit's variable: its regressors, then y.</param>
    public void Add(Func<int, double> factor, Func<int, int, double> value)
    {
        var row = new double[width];
        for (var j = 0; j < observed; j++)
        {
            row[j] = factor(j);
        }

        for (var v = 0; v < variables; v++)
        {
            var own = Own(row, v);
            for (var i = 0; i < units; i++)
            {
                own[i] = value(i, v);
            }

            row[observed + v] = Vectors.Mean(own);
        }

        if (Count > 0)
        {
            rows[^1].AsSpan(observed, variables * lags).CopyTo(row.AsSpan(observed + variables));
        }

        rows.Add(row);
    }

    /// <summary>Each unit's slopes on the rows from <paramref name="start"/> on, of which the first only supply lags. The start may not move back.</summary>
    public double[][] Slopes(int start)
    {
        SumWindow(start + lags);
        var before = work.AsSpan(common * width).ToArray();
        EliminateCommon();
        var slopes = new double[units][];
        var sums = new double[before.Length / units];
        for (var i = 0; i < units; i++)
        {
            for (var at = 0; at < sums.Length; at++)
            {
                sums[at] = work[(common * width) + (at * units) + i];
            }

            for (int v = 0, diagonal = 0; v < variables - 1; v++, diagonal += v + 1)
            {
                // A regressor that Q explains has only rounding left; a zero here gives it the slope 0.
                sums[diagonal] = sums[diagonal] > Collinear * before[(diagonal * units) + i] ? sums[diagonal] : 0;
            }

            NormalEquations.Solve(sums, slopes[i] = new double[variables - 1]);
        }

        return slopes;
    }

    private Span<double> Own(Span<double> row, int variable) => row.Slice(common + (variable * units), units);

    private void SumWindow(int first)
    {
        if (anchor < 0)
        {
            anchor = summedTo = first;
        }
        else if (first > anchor)
        {
            Checkpoint(first);
        }

        for (; summedTo < Count; summedTo++)
        {
            Accumulate(rows[summedTo], running);
        }

        var blocks = (anchor - first) / RowsBetweenCheckpoints;
        if (blocks == 0)
        {
            running.CopyTo(work, 0);
        }
        else
        {
            TensorPrimitives.Add(running, checkpoints[blocks - 1], work);
        }

        for (var t = first; t < anchor - (blocks * RowsBetweenCheckpoints); t++)
        {
            Accumulate(rows[t], work);
        }
    }

    private void Checkpoint(int first)
    {
        anchor = summedTo = Count;
        Array.Clear(running);
        Array.Clear(work);
        checkpoints.Clear();
        for (var t = anchor - 1; t >= first; t--)
        {
            Accumulate(rows[t], work);
            if ((anchor - t) % RowsBetweenCheckpoints == 0)
            {
                checkpoints.Add([.. work]);
            }
        }
    }

    private void Accumulate(Span<double> row, double[] sums)
    {
        for (var q = 0; q < common; q++)
        {
            InPlace.AddScaled(sums.AsSpan((q * width) + q, width - q), row[q], row[q..]);
        }

        AddOwnProducts(row, row, sums);
    }

    private void AddOwnProducts(Span<double> left, Span<double> right, double[] sums)
    {
        for (int a = 0, at = common * width; a < variables; a++)
        {
            for (var b = 0; b <= a; b++, at += units)
            {
                InPlace.AddProducts(sums.AsSpan(at, units), Own(left, a), Own(right, b));
            }
        }
    }

    // Turns each Wᵢ′Wᵢ into Wᵢ′M Wᵢ. Passing over dependent columns projects on the same space as the Moore-Penrose inverse.
    private void EliminateCommon()
    {
        double[] sizes = [.. Enumerable.Range(0, common).Select(q => work[(q * width) + q])];
        var scaled = new double[width];
        for (var q = 0; q < common; q++)
        {
            var line = work.AsSpan(q * width, width);
            if (line[q] > Collinear * sizes[q])
            {
                TensorPrimitives.Multiply(line, -1 / line[q], scaled);
                for (var later = q + 1; later < common; later++)
                {
                    InPlace.AddScaled(work.AsSpan((later * width) + later, width - later), scaled[later], line[later..]);
                }

                AddOwnProducts(line, scaled, work);
            }
        }
    }
}
