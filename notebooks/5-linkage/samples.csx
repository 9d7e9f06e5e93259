// The chapter's samples and the models that it compares on them.
using NodaTime;
using RvNotebooks;
using RvNotebooks.Workbook;

// An index with its stocks. Every series also has a column for each of the macro factors.
record Sample(string Name, string Description, bool IsSimulated, Panel Panel, Regressor[] Macro, BacktestOptions Options)
    : Provenance(Name, Description, IsSimulated)
{
    public MeasureSeries Index => Panel[Panel.Index];

    public Panel Stocks => Panel.Keep(series => series.Symbol != Panel.Index);

    public Sample WithoutMacro() =>
        this with { Name = $"{Name}-no-macro", Description = Description.Replace($"with {Macro.Length} macro", "with no macro"), Macro = [] };

    // The rivals of section 5 whose columns these series have, each with the macro factors.
    public Model[] Rivals(params MeasureSeries[] series) =>
    [
        .. new (HarModel Model, string Needs)[]
        {
            (Har.Ar22, "rv"), (Har.Standard, "rv"), (Har.J, "bv"), (Har.CJ, "bv"), (Har.RsI, "rs_pos rs_neg"),
            (Har.RsII, "rs_pos rs_neg ret"), (Har.SjI, "rs_pos rs_neg bv"), (Har.SjII, "rs_pos rs_neg bv"),
        }
        .Where(rival => series.All(one => rival.Needs.Split(' ').All(one.Has))).Select(rival => rival.Model.Plus(rival.Model.Name, Macro)),
    ];

    // The rival that is the panel HAR without its factors.
    public string Baseline => new[] { "har-rs-ii", "har-j", "har" }.First(name => Rivals(Index).Any(rival => rival.Name == name));
}

class Samples(Study study)
{
    public MarketSettings Market => study.Size(quick: new MarketSettings { Stocks = 12, Days = 1400 }, paper: new() { Stocks = 89, Days = 2625 });

    // In place of the NASDAQ 100 fund at one minute.
    public Sample First() => study.Data.IsPublic ? Dow("dji", null, null) : Finest(Market, 0);

    // In place of the Dow. On public data: the Dow itself on the paper's dates, and SPY.
    public Sample[] Second() =>
        study.Data.IsPublic ? [Dow("dji-paper-dates", new(2007, 5, 22), new(2017, 10, 20)), FiveMinute("SPY")]
        : study.Data.IsSimulated ? [Finest(Market with { Stocks = study.Size(quick: 8, paper: 30), Seed = 2 }, 0)]
        : [Finest(null, 1)];

    public Sample FiveMinute(string wanted = "QQQ")
    {
        var prices = study.Data.Intraday("us-5min", Market);
        var position = study.Data.IsPublic ? prices.Indices.ToList().IndexOf(wanted) : 0;
        return Make(prices, prices.Measure(5), position, " from 5-minute returns");
    }

    Sample Finest(MarketSettings market, int position)
    {
        if (study.Data.Try(data => data.Intraday("us-5min", market)) is { Index: not null, Stocks.Count: > 2 } prices)
        {
            var minutes = (int)Math.Ceiling(prices.Interval.TotalMinutes);
            return Make(prices, prices.Measure(minutes), position, $" from {minutes}-minute returns");
        }

        var daily = study.Data.Daily("capire", market);
        return Make(daily, daily.Panel, position, "");
    }

    // The days that the index, the complete stocks and the macro factors all cover.
    Sample Dow(string name, LocalDate? from, LocalDate? to)
    {
        var (indices, stocks) = (study.Data.Daily("oxford-man-full"), study.Data.Daily("capire"));
        var complete = stocks.Panel.Keep(stock => stock.Count == stocks.Panel.Max(other => other.Count));
        var macro = new MacroFactors(study.Data.Series("macro").Panel);
        var dji = macro.AddTo(indices["DJI"]).Between(complete[0].Dates[0], complete[0].Dates[^1]);
        var covered = dji.Dates.Where((_, t) => macro.Names.All(factor => double.IsFinite(dji[factor][t]))).ToArray();
        var panel = new Panel([indices["DJI"], .. complete], "DJI").Map(series => series.Between(from ?? covered[0], to ?? covered[^1]));
        var credit = "Index: Oxford-Man Institute's realized library 0.3 (Heber, Lunde, Shephard and Sheppard 2009). "
            + $"Stocks: CaPiRe, University of Padova, without the incomplete {string.Join(", ", stocks.Panel.Symbols.Except(complete.Symbols))}; "
            + "they have no semivariances, so their regressors are HAR-J's. Macro: Federal Reserve Board, Moody's and EIA";
        return Make(new(name, credit, false), panel, " from 5-minute returns");
    }

    Sample Make(Dataset data, Panel panel, int position, string sampling)
    {
        var stocks = panel.Where(series => !data.Indices.Contains(series.Symbol)).ToArray();
        if (data.Indices.Count <= position || stocks.Length < 3)
            throw new MissingDataException($"{(position == 0 ? "An index" : "A second index")} and at least three stocks are needed, but {data.Name} has "
                + $"{data.Indices.Count} and {stocks.Length}. Name the indices under \"index\" in rvnb.json.");
        var index = data.Indices[position];
        var name = study.Data.IsSimulated ? data.Name : index.ToLowerInvariant();
        return Make(new(name, data.Description, data.IsSimulated), new([panel[index], .. stocks], index), sampling);
    }

    Sample Make(Provenance source, Panel panel, string sampling)
    {
        var macro = new MacroFactors(study.Data.Try(data => data.Series("macro"))?.Panel ?? new Panel([]));
        panel = panel.Map(macro.AddTo);
        var index = panel[panel.Index];
        var covering = macro.Names.Where(factor => index[factor].All(double.IsFinite)).Select(Regressor.Of).ToArray();

        // A short sample gives half its days to the window, and keeps the horizons that leave 30 forecasts.
        var window = index.Count >= 1300 ? 1000 : index.Count / 20 * 10;
        int[] horizons = [.. new[] { 1, 5, 10, 22 }.Where(h => index.Count - 20 - window - 2 * h >= 30)];
        if (window < 70)
            throw new MissingDataException($"At least 140 days of the index are needed, but {index.Symbol} has {index.Count}.");
        var isReduced = study.IsQuick && study.Data.IsSimulated;
        study.Reduced("fewer stocks and days than the paper's 89 and 2,625, and weekly refits", when: isReduced);
        var options = new BacktestOptions { Window = window, Horizons = horizons, Target = ForecastTarget.SingleDay, RefitEvery = isReduced ? 5 : 1 };
        var description = $"Daily variances of {index.Symbol} and {panel.Count - 1} stocks{sampling}, "
            + $"{index.Dates[0]:uuuu-MM-dd} to {index.Dates[^1]:uuuu-MM-dd}, "
            + $"with {(covering.Length == 0 ? "no" : covering.Length)} macro factors. {source.Description}"
            + (window < 1000 ? $". Shortened window: {window} days, not 1,000" : "");
        return new(source.Name, description, source.IsSimulated, panel, covering, options);
    }
}
