// The entrants and the rules that the review's notebooks share.
using RvNotebooks;
using RvNotebooks.Learning;
using RvNotebooks.Workbook;

// Where a contest is held: a panel, the symbols to forecast, and the data behind it.
record Arena(string Name, Panel Panel, IReadOnlyList<string> Symbols, params Provenance[] Data)
{
    // The benchmark's 630 rows, or 40% of a shorter sample.
    public int Window => Math.Min(630, (int)(0.4 * Panel.Min(s => s.Count)));

    // A model enters where every forecast symbol has what it needs: columns, intraday "prices", or "stocks" beside an index.
    public bool Offers(string need) => need switch
    {
        "prices" => Symbols.All(s => Panel[s].Intraday is not null),
        "stocks" => Panel.Count >= 6 && Symbols.SequenceEqual([Panel.Index]),
        _ => Symbols.All(s => Panel[s].Has(need)),
    };

    // Learners train on the stocks or, among only an index or two, on those. A short window gives them more validation days.
    public Model Suit(Model model) => model is LearnedModel learned
        ? learned with { TrainOn = Panel.Count < 3 ? Panel.Symbols : null, ValidationShare = Window < 150 ? 0.4 : 0.25 }
        : model;

    // Short histories would shorten everyone's window. Where most symbols are complete, only those enter; otherwise those with 85% of the longest.
    public static Arena Of(DailyData data)
    {
        var longest = data.Panel.Max(s => s.Count);
        var share = data.Panel.Count(s => s.Count == longest) > 0.8 * data.Panel.Count ? 1 : 0.85;
        var panel = data.Panel.Keep(s => s.Count >= share * longest || s.Symbol == data.Index);
        return panel.Min(s => s.Count) >= 150 ? new(data.Name, panel, panel.Symbols, data)
            : throw new MissingDataException($"A contest needs 150 days, and {data.Name} has {panel.Min(s => s.Count)}.");
    }
}

record Entrant(string Source, Model Model, int RefitEvery = 1, params string[] Needs);

// Each paper's leading models. Trees and networks are refitted every 250 days, as in their paper.
Entrant[] Entrants(Study study)
{
    LearnedModel Augmented(string name) => (LearnedModel)ModelCatalog.Find(name) with { Scheme = TrainingScheme.Augmented, CorrectsBias = true };
    var costly = study.Size(quick: 63, paper: 1);
    var (trees, mlp) = (Augmented("boosted-trees"), Augmented("mlp"));
    if (study.IsQuick)
    {
        trees = trees with { Learner = new BoostedTrees { Settings = new() { MaxDepth = 4, Bins = 63, MinLeafRows = 20 } } };
        mlp = mlp with { Learner = (Mlp)mlp.Learner with { EpochRows = 2000, Epochs = 20 } };
    }

    Entrant[] all =
    [
        new("Benchmarks", Har.Log), new("Benchmarks", Har.Standard),
        new("Commonality", Augmented("lasso"), costly), new("Commonality", trees),
        new("Commonality", mlp), new("Commonality", Augmented("lstm")),
        new("Periodicity", ModelCatalog.Find("harp"), 1, "prices"), new("Periodicity", ModelCatalog.Find("log-harp"), 1, "prices"),
        new("Reconciliation", ModelCatalog.Find("sv-shr"), 1, "rs_pos", "rs_neg"), new("Reconciliation", ModelCatalog.Find("pv3-shr"), 1, "prices"),
        new("Range", WeightedHar.Standard("weighted-har", "rv")), new("Range", ModelCatalog.Find("arfima-egarch"), costly),
        new("Range", ModelCatalog.Find("realized-garch"), costly, "ret"),
        new("Linkage", ModelCatalog.Find("panel-har"), 1, "stocks"),
        new("This workbook", new AutoModel()),
    ];
    return [.. all.Where(entrant => !study.IsQuick || entrant.Model.Name != "lstm")];
}

// Every entrant that the arena can feed, with the same window, target and guard.
ForecastTable Contest(Study study, Arena arena, IEnumerable<Entrant> entrants, int[] horizons) => ForecastTable.Join(
    from entrant in entrants
    where entrant.Needs.All(arena.Offers)
    group arena.Suit(entrant.Model) by entrant.RefitEvery into models
    select study.Backtest(arena.Panel, models,
        new() { Window = arena.Window, Horizons = horizons, RefitEvery = models.Key, Symbols = arena.Symbols }));

var reviewMarket = new MarketSettings { Stocks = 5, Days = 1100 };
var quickRefits = "the LASSO and likelihood models are refitted every 63 days, trees have depth 4, "
    + "the MLP trains for at most 20 epochs of 2,000 rows, and the LSTM stays out";
