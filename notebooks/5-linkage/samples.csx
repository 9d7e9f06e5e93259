// What this chapter's notebooks share: the data, and the rival models of the paper's section 2.
using NodaTime;
using RvNotebooks;
using RvNotebooks.Workbook;

MarketSettings Market(Study study) =>
    new() { Stocks = study.Size(quick: 10, full: 30, paper: 89), Days = study.Size(900, 2625) };

// The Dow, with those of its stocks that have every day. Their file does not state their hours.
Sample Dow(Study study, BacktestOptions design, string name, LocalDate first, LocalDate last)
{
    var (indices, stocks) = (study.Data.Daily("oxford-man-full"), study.Data.Daily("capire"));
    var complete = stocks.Panel.Keep(one => one.Count == stocks.Panel.Max(other => other.Count));
    var members = complete.Map(stock => stock.TradedOn(TradingCalendar.Nyse));
    var panel = new Panel([indices["DJI"], .. members], "DJI").Map(one => one.Between(first, last));
    var source = Study.PartOf(panel, indices, stocks, study.Data.Series("macro"));
    return Sample.Fit(source with { Name = name }, design, panel).IndexWithStocks();
}

// On public data the Dow on the paper's dates, and otherwise the data's own index and stocks.
Sample MainSample(Study study, BacktestOptions design) => study.Data.IsPublic
    ? Dow(study, design, "dji-paper-dates", new(2007, 5, 22), new(2017, 10, 20))
    : study.Samples(["us-5min"], design, Market(study))[0].IndexWithStocks();

// The sample with the macro factors as columns, and as regressors those that cover all its days.
(Sample Sample, Regressor[] Macro) WithMacro(Study study, Sample sample)
{
    if (sample.Design.Window < 70) throw new MissingDataException("This study needs 166 days.");
    var factors = new MacroFactors(study.Data.Try(data => data.Series("macro"))?.Panel ?? new([]));
    var index = factors.AddTo(sample.Panel[sample.Panel.Index]);
    var covering = factors.Names.Where(name => index[name].All(double.IsFinite));
    return (sample.Map(factors.AddTo), [.. covering.Select(Regressor.Of)]);
}

HarModel[] Rivals(Regressor[] macro)
{
    HarModel[] all = [Har.Ar22, Har.Standard, Har.J, Har.CJ, Har.RsI, Har.RsII, Har.SjI, Har.SjII];
    return [.. all.Select(rival => rival.Plus(rival.Name, macro))];
}
