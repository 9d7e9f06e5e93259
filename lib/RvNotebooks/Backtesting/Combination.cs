using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>
/// A way to make one forecast of several (Lyócsa, Molnár and Výrost 2021, equations 28 to 30). One that learns from losses uses only
/// those whose target has ended, so at horizon H it begins H − 1 origins after its calibration sample is full.
/// A combined forecast counts among the <see cref="ForecastSeries.FallBacks"/> if one entered it.
/// </summary>
public sealed class Combination
{
    private readonly Blend blend;
    private readonly Loss? loss;
    private readonly double[] discounts = [];

    private Combination(Blend blend) => this.blend = blend;

    private Combination(Blend blend, Loss loss, double discount, int calibration)
    {
        (this.blend, this.loss) = (blend, loss);
        discounts = discount is > 0 and <= 1 && calibration >= 1
            ? [.. Enumerable.Range(0, calibration).Select(j => Math.Pow(discount, calibration - 1 - j))]
            : throw new InputException("A combination needs a discount above 0 and at most 1, and a calibration sample of at least one loss.");
    }

    /// <summary>Whether the result is the best model's forecast alone.</summary>
    private bool Selects { get; init; }

    private delegate double Blend(ReadOnlySpan<double> forecasts, ReadOnlySpan<double> pastLosses);

    /// <summary>The mean without the highest and the lowest forecast. It needs three models.</summary>
    public static Combination TrimmedMean { get; } = new((forecasts, _) =>
    {
        Span<double> sorted = forecasts.Length <= 64 ? stackalloc double[forecasts.Length] : new double[forecasts.Length];
        forecasts.CopyTo(sorted);
        sorted.Sort();
        return sorted.Length < 3 ? throw new InputException("A trimmed mean needs at least three models.")
            : double.IsNaN(sorted[0]) ? double.NaN
            : Vectors.Mean(sorted[1..^1]);
    });

    /// <summary>The mean with weights inverse to each model's discounted past loss (Stock and Watson 2004).</summary>
    /// <param name="loss">The loss. An origin whose actual value it cannot score counts for no model.</param>
    /// <param name="discount">A loss counts this much less for each origin that it is older than the latest known.</param>
    /// <param name="calibration">The number of past losses.</param>
    public static Combination DiscountedLoss(Loss loss, double discount = 0.95, int calibration = 200) => new(InverseLossMean, loss, discount, calibration);

    /// <summary>The forecast of the model with the lowest discounted past loss; the first, in a tie.</summary>
    /// <inheritdoc cref="DiscountedLoss" path="/param"/>
    public static Combination RecentBest(Loss loss, double discount = 0.95, int calibration = 200) =>
        new((forecasts, pastLosses) => forecasts[TensorPrimitives.IndexOfMin(pastLosses)], loss, discount, calibration)
        {
            Selects = true,
        };

    /// <summary>Combines models for each symbol and horizon of a table, at the origins that they share.</summary>
    /// <param name="name">The name of the result.</param>
    /// <param name="forecasts">The models to combine. A symbol that lacks one combines the rest.</param>
    /// <exception cref="InputException">There are too few models or origins, or the loss cannot score a forecast.</exception>
    public ForecastTable Of(string name, ForecastTable forecasts) =>
        new(forecasts.Series.GroupBy(one => (one.Symbol, one.Horizon)).Select(group => Combine(name, ForecastTable.Align([.. group]))));

    private static double InverseLossMean(ReadOnlySpan<double> forecasts, ReadOnlySpan<double> pastLosses)
    {
        double least = TensorPrimitives.Min(pastLosses), sum = 0, weights = 0;
        for (var m = 0; m < forecasts.Length; m++)
        {
            // Relative to the best, so that a model with no loss at all takes the whole weight.
            var weight = pastLosses[m] == least ? 1 : least / pastLosses[m];
            (sum, weights) = (sum + (weight * forecasts[m]), weights + weight);
        }

        return sum / weights;
    }

    private ForecastSeries Combine(string name, ForecastSeries[] models)
    {
        var lead = models[0];
        var first = loss is null ? 0 : discounts.Length + lead.Horizon - 1;
        if (lead.Count <= first)
        {
            throw new InputException($"{name} needs more than {first} shared origins of {lead.Symbol} at horizon {lead.Horizon}, but there are {lead.Count}.");
        }

        double[][] values = [.. models.Select(one => one.Forecasts as double[] ?? [.. one.Forecasts])];
        double[][] losses = loss is null ? [] : [.. models.Select(one => Losses(one, loss))];
        double[] combined = new double[lead.Count - first], now = new double[models.Length], pastLosses = new double[losses.Length];
        var fellBack = new bool[combined.Length];
        for (var i = 0; i < combined.Length; i++)
        {
            for (var m = 0; m < now.Length; m++)
            {
                now[m] = values[m][first + i];
                fellBack[i] |= models[m].IsFallBack(first + i);
            }

            for (var m = 0; m < losses.Length; m++)
            {
                pastLosses[m] = Reduce.Dot(losses[m].AsSpan(i, discounts.Length), discounts);
            }

            combined[i] = blend(now, pastLosses);
            if (Selects)
            {
                fellBack[i] = models[TensorPrimitives.IndexOfMin<double>(pastLosses)].IsFallBack(first + i);
            }
        }

        var kept = lead.Keep(i => i >= first);
        return new(lead.Symbol, name, lead.Horizon, kept.Origins, combined, kept.Actuals, kept.Periods)
        {
            FellBack = fellBack,
        };
    }

    private static double[] Losses(ForecastSeries series, Loss loss)
    {
        ReadOnlySpan<double> actuals = series.Actuals.Span(), forecasts = series.Forecasts.Span();
        var losses = new double[series.Count];
        for (var i = 0; i < losses.Length; i++)
        {
            losses[i] = double.IsNaN(actuals[i]) || (loss.NeedsPositive && actuals[i] <= 0) ? 0 : loss.Of(actuals[i], forecasts[i]);
            if (!double.IsFinite(losses[i]))
            {
                throw new InputException($"{loss.Name} cannot score the forecast of {series} from {series.Origins[i].Iso()}. Guard the forecasts before combining them.");
            }
        }

        return losses;
    }
}
