namespace RvNotebooks.Workbook;

public sealed partial class Study
{
    /// <summary>
    /// A <see cref="Sample"/> of each public dataset named, or of the run's one simulated market or folder. Intraday
    /// prices are measured on their finest grid.
    /// </summary>
    /// <param name="publicSets">Intraday or daily datasets of the catalogue.</param>
    /// <param name="design">The paper's design, which <see cref="Sample.Fit"/> fits to each.</param>
    /// <param name="simulated">The simulated market; null for the default one.</param>
    /// <exception cref="MissingDataException">The data have no realized variance, or too few days.</exception>
    public IReadOnlyList<Sample> Samples(
        IEnumerable<string> publicSets, BacktestOptions design, MarketSettings? simulated = null)
    {
        Dataset Load(string name) => Data.IsPublic && RvNotebooks.Data.Catalog.Find(name).Role != "intraday"
            ? Data.Daily(name, simulated)
            : Data.Try(data => data.Intraday(name, simulated)) ?? (Dataset)Data.Daily(name, simulated);
        var names = Data.IsPublic ? publicSets : publicSets.Take(1);
        return [.. names.Select(name => Sample.Fit(Load(name), design))];
    }

    /// <summary>
    /// Backtests the models on each sample, under its design. A model that refuses a sample, for want of a column say, is
    /// left out of that sample, and its cells in a table give the reason.
    /// </summary>
    /// <exception cref="InputException">Every model refuses a sample, or the design does not fit it.</exception>
    public IReadOnlyList<SampleForecasts> Backtest(IEnumerable<Sample> samples, IEnumerable<Model> models)
    {
        Model[] all = [.. models];
        Sample[] each = [.. samples];
        if (each.Length > 1 && host.Units.IsQueued && !UnitRunner.IsNested)
        {
            Prepare(from sample in each from model in all where Suits(model, sample) select (sample, model));
        }

        return [.. each.Select(sample => BacktestWhatRuns(sample, all))];
    }

    private static bool Suits(Model model, Sample sample) =>
        !model.ForecastsIndexOnly || (sample.Symbols is [var only] && only == sample.Panel.Index);

    private SampleForecasts BacktestWhatRuns(Sample sample, Model[] models)
    {
        const string IndexOnly = "it forecasts only an index, from its stocks";
        var refusals = models.Where(model => !Suits(model, sample))
            .DistinctBy(model => model.Name).ToDictionary(model => model.Name, _ => IndexOnly);
        while (true)
        {
            var left = Array.FindAll(models, model => !refusals.ContainsKey(model.Name));
            try
            {
                var table = Backtest(sample.Panel, left, sample.Design);
                return new(sample, table) { Entrants = [.. models.Select(model => model.Name)], Refusals = refusals };
            }
            catch (InputException e) when (left.Length > 1 && Refuser(left, e) is { } model)
            {
                refusals[model] = WithoutNames(e.Message, model, sample);
            }
        }
    }

    private static string? Refuser(Model[] models, InputException error) => models.Select(model => model.Name)
        .FirstOrDefault(name => error.Message.StartsWith($"Model {name}: ", StringComparison.Ordinal));

    // Without the model and symbol, cells that are blank for one reason share one note.
    private static string WithoutNames(string message, string model, Sample sample)
    {
        var reason = message[$"Model {model}: ".Length..];
        var symbol = sample.Panel.Symbols.FirstOrDefault(one => reason.StartsWith($"{one}: ", StringComparison.Ordinal));
        return symbol is null ? reason : reason[(symbol.Length + 2)..];
    }
}
