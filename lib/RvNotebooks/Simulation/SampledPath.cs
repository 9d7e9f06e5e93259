using System.Globalization;
using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>One grid's view of a simulated path: its measures, filtered by factors estimated once from the first days.</summary>
internal sealed class SampledPath
{
    private static readonly int Bipower = Array.IndexOf(FilteredRows.Names, "bv");
    private readonly FilteredRows rows;
    private readonly double[][] columns;
    private readonly double[] trulyFiltered, inverseTrue, scratch;
    private readonly List<StandardisedDay> held = [];
    private double[]? inverseEstimated;
    private double fourthMoment;

    private SampledPath(double[] trueFactors, int days)
    {
        rows = new(new() { StalenessRobust = false }, trueFactors.Length, trueFactors);
        columns = Array.ConvertAll(FilteredRows.Names, _ => new double[days]);
        (trulyFiltered, inverseTrue, scratch) = (new double[days], Array.ConvertAll(trueFactors, f => 1 / f), new double[trueFactors.Length]);
    }

    public static Panel Measure(Diffusion model, LocalDate[] dates, int seed, int[] grids, int estimationDays)
    {
        if (grids.Length == 0 || grids.Min() < 3 || Periodicity.RequireWindow(estimationDays) > dates.Length)
        {
            throw new InputException("Give at least one grid, each of three returns or more, and no more estimation days than days.");
        }

        int[] sizes = [.. grids.Distinct().OrderDescending()];
        var views = Array.ConvertAll(sizes, size => new SampledPath(model.Factors(size), dates.Length));

        // Each grid is summed from the coarsest one that refines it.
        int[] sources = [.. sizes.Select(size => Array.FindLastIndex(sizes, finer => finer > size && finer % size == 0))];
        var sampled = new ReadOnlyMemory<double>[sizes.Length];
        double[] variance = new double[dates.Length], jumps = new double[dates.Length];
        foreach (var (t, day) in model.Days(seed).Take(dates.Length).Index())
        {
            (variance[t], jumps[t]) = (day.IntegratedVariance, day.SquaredJumps);
            for (var g = 0; g < sizes.Length; g++)
            {
                var finer = sources[g] < 0 ? day.Returns : sampled[sources[g]];
                sampled[g] = finer.Length == sizes[g] ? finer : Vectors.BlockSums(finer.Span, finer.Length / sizes[g]);
                views[g].Add(sampled[g].Span, t, estimationDays);
            }
        }

        return new(grids.Select(size => (Name: size.ToString(CultureInfo.InvariantCulture), View: views[Array.IndexOf(sizes, size)])).Select(grid => new MeasureSeries(
            grid.Name, dates, [.. FilteredRows.Names, "rv_true_f", "iv", "squared_jumps"], [.. grid.View.columns, grid.View.trulyFiltered, variance, jumps])));
    }

    private void Add(ReadOnlySpan<double> returns, int row, int estimationDays)
    {
        rows.WritePlain(returns, columns, row);
        TensorPrimitives.Multiply(returns, inverseTrue, scratch);
        trulyFiltered[row] = Realized.Variance(scratch);
        if (inverseEstimated is not null)
        {
            WriteFiltered(returns, row);
            return;
        }

        held.Add(StandardisedDay.Of(returns.ToArray(), returns.Length, columns[Bipower][row]));
        if (held.Count == estimationDays)
        {
            var factors = SlotScales.Factors([.. held], returns.Length, PeriodicityEstimator.WeightedDeviation);
            (inverseEstimated, fourthMoment) = (Array.ConvertAll(factors, f => 1 / f), Periodicity.FourthMoment(factors));
            for (var t = 0; t < held.Count; t++)
            {
                WriteFiltered(held[t].Returns.Span, t);
            }

            held.Clear();
        }
    }

    private void WriteFiltered(ReadOnlySpan<double> returns, int row)
    {
        TensorPrimitives.Multiply(returns, inverseEstimated, scratch);
        rows.WriteFiltered(scratch, fourthMoment, columns, row);
    }
}
