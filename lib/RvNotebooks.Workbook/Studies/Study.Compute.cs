using RvNotebooks.Learning;

namespace RvNotebooks.Workbook;

public sealed partial class Study
{
    /// <summary>
    /// Computes one unit of work for each item, in parallel and with progress, and returns the results in the items' order.
    /// Each result is cached under a fingerprint of its item, every value that the function reads and all the code run so far, so a
    /// unit must be deterministic (seed any draws from the item) and change nothing. If units fail, the error is that of the earliest.
    /// </summary>
    public double[][] Compute<T>(IEnumerable<T> items, Func<T, double[]> unit)
    {
        var all = items.ToArray();
        var code = new Lazy<UserCode>(host.CodeSoFar);
        var function = new Lazy<string>(() => Fingerprint.Within(code, "numbers 1", unit));
        var batch = new UnitBatch(
            all.Length,
            i => Fingerprint.Within(code, function.Value, all[i]),
            one => ResultBytes.Of(unit(all[one.Index]) ?? throw new InvalidOperationException($"Unit {one.Index + 1} returned null.")));
        return Array.ConvertAll(host.Units.Run(batch, host), ResultBytes.ToNumbers);
    }

    /// <summary>
    /// <see cref="RvNotebooks.Backtest"/> with progress, cancellation and the cache. Each model and symbol is a unit as in
    /// <see cref="Compute"/>; a pooled model is one unit. So is each network of a pooled ensemble, and each fit of pooled trees,
    /// at each refit and horizon.
    /// </summary>
    public ForecastTable Backtest(Panel panel, IEnumerable<Model> models, BacktestOptions? options = null)
    {
        options ??= new();
        var units = RvNotebooks.Backtest.Units(panel, models, options, isAhead: false);
        var batch = BatchOf(units, panel, options);
        var table = ForecastTable.Join(host.Units.Run(batch, host).Select(ResultBytes.ToForecasts));
        if (!UnitRunner.IsNested)
        {
            said.Add(BacktestSummary.Of(table, units.Select(unit => unit.Model)));
        }

        return table;
    }

    /// <summary><see cref="LearnedModel.Fit"/> with progress, cancellation and the cache. Each network, or the trees, is a unit as in <see cref="Compute"/>.</summary>
    public FittedModel Fit(LearnedModel model, Panel panel)
    {
        var parts = model.Parts(panel, Cancellation);
        var fit = UnitParts.Of(model, new(host.CodeSoFar), () => panel, () => parts);
        var batch = new UnitBatch(parts.Length, i => fit.KeyOf(parts[i]), unit => parts[unit.Index].Compute(unit.Run))
        {
            IsTraining = true,
        };
        var results = parts.Select(part => part.Name).Zip(host.Units.Run(batch, host)).ToDictionary();
        if (!UnitRunner.IsNested)
        {
            said.Add(BacktestSummary.OfFit(model));
        }

        return model.FitFrom((part, _) => results[part.Name], panel, Cancellation);
    }

    private UnitBatch BatchOf(BacktestUnit[] units, Panel panel, BacktestOptions options)
    {
        var code = new Lazy<UserCode>(host.CodeSoFar);
        var shared = options with { Horizons = options.Horizons.ToArray(), Symbols = null, Threads = null };
        var design = new Lazy<string>(() => Fingerprint.Within(code, "forecasts 2", panel, shared));
        var codes = units.Select(unit => unit.Model).DistinctBy(model => model.Name)
            .ToDictionary(model => model.Name, model => new Lazy<string>(() => Fingerprint.Within(code, model)));
        var cancellation = Cancellation;
        var batch = new UnitBatch(
            units.Length,
            i => Fingerprint.Of(design.Value, codes[units[i].Model.Name].Value, Symbols(units[i])),
            unit => ResultBytes.Of(units[unit.Index].Run(unit.Run.Cancellation, unit.Parts)),
            options.Threads);
        foreach (var (i, unit) in units.Index().Where(unit => unit.Item.HasParts))
        {
            batch.Parts[i] = UnitParts.Of(unit.Model, code, () => (design.Value, Symbols(unit)), () => unit.Parts(cancellation));
        }

        return batch;

        static string[] Symbols(BacktestUnit unit) => Array.ConvertAll(unit.Series, series => series.Symbol);
    }

    /// <summary>
    /// On a cluster, sends independent backtests to the queue together. Whatever is wrong with one is left for its own
    /// run to say.
    /// </summary>
    private void Prepare(IEnumerable<(Sample Sample, Model Model)> backtests)
    {
        List<UnitBatch> batches = [];
        foreach (var (sample, model) in backtests)
        {
            try
            {
                var units = RvNotebooks.Backtest.Units(sample.Panel, [model], sample.Design, isAhead: false);
                var batch = BatchOf(units, sample.Panel, sample.Design);

                // Both throw now if they ever will.
                _ = batch.Key(0);
                _ = batch.Parts.Values.FirstOrDefault()?.List();
                batches.Add(batch);
            }
            catch (Exception e) when (e is InputException or UncacheableException)
            {
                // It stays out of the joint batch.
            }
        }

        host.Units.Prepare(batches, host);
    }
}
