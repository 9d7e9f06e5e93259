// What the notebooks share: the samples of the paper's section 6.1, and the learners of its table B.1.
using RvNotebooks;
using RvNotebooks.Learning;
using RvNotebooks.Workbook;

// The first window is four years less the lags. Its last quarter validates, and each yearly refit extends it.
var design = new BacktestOptions { Window = 982, Expanding = true, RefitEvery = 252, Filter = ForecastFilter.None };
var decade = study.Data.IsPublic ? new NodaTime.DateInterval(new(2011, 7, 1), new(2021, 6, 30)) : null;
var market = new MarketSettings { Stocks = study.Size(6, 16, 109), Days = study.Size(230, 400, 2517) };
var logMse = new Loss("MSE", (actual, forecast) => Math.Pow(Math.Log(actual / forecast), 2), NeedsPositive: true);

Sample Pooled(Dataset data, NodaTime.DateInterval days = null) =>
    Sample.Balanced(data, design, days) is { Symbols.Count: >= 4 } all ? all.Only(all.Symbols) with { Period = "1-day" }
        : throw new MissingDataException($"Four stocks that span the sample are needed, and {data.Name} has fewer.");
Sample[] Bucketed(Sample days) =>
    [.. new[] { 10, 30, 65 }.Select(minutes => study.Data.Try(_ => days.InBuckets(minutes))).OfType<Sample>()];
Sample[] LongIndices() => !study.Data.IsPublic ? [] : [.. study.Data.Intraday(["aord-1min", "nse-index-1min"])
    .SelectMany(data => (Sample.Balanced(data, design) with { Period = "1-day" }).Split())];
bool IsLong(Sample sample) => sample.Design.Window / sample.Panel[0].PeriodsPerDay >= design.Window / 4;

// A learner's defaults are the paper's. Sizes are listed as quick, full, paper; `reductions` goes into the captions.
var reductions = study.IsQuick ? "tiny trees and networks; 5 days of intraday lags, not 21"
    : "one small LSTM, trained briefly; trees with 31 bins; within the day, trees of depth 5 on 20,000 rows, "
        + "3 MLPs with epochs of 10,000 rows, and 5 days of lags for trees and networks, not 21";
NeuralLearner Brief(NeuralLearner network, int epochs) => network with
    { Ensemble = 1, Epochs = epochs, EpochRows = study.Size(1000, 4000), BatchRows = 128, LearningRate = 0.005 };
BoostedTrees Coarse(int depth, int rows) => new() { MaxRows = rows, Settings = new() { MaxDepth = depth, Bins = 31 } };
Dictionary<string, Learner> Learners(bool isDaily) => new()
{
    ["OLS"] = new Ols(), ["LASSO"] = new Lasso(),
    ["Trees"] = study.Size(Coarse(2, 1000), isDaily ? Coarse(10, 1_000_000) : Coarse(5, 20_000), new BoostedTrees()),
    ["MLP"] = study.IsQuick ? Brief(new Mlp { Layers = [32, 16, 8] }, epochs: 12)
        : study.IsPaper || isDaily ? new Mlp() : new Mlp { Ensemble = 3, EpochRows = 10_000 },
    ["LSTM"] = study.IsPaper ? new Lstm() : Brief(new Lstm { Layers = [16, 8] }, study.Size(4, 15)),
};
Input Lags(Learner learner, int perDay) =>
    Input.LogRv(perDay * (study.IsPaper || perDay == 1 || (learner is Ols or Lasso && !study.IsQuick) ? 21 : 5));
IEnumerable<LearnedModel> Schemes(string name, Learner learner, params Input[] inputs) =>
    Enum.GetValues<TrainingScheme>().Skip(learner is NeuralLearner ? 1 : 0)   // no network for a single stock
        .Select(scheme => new LearnedModel($"{name} {scheme}", learner, inputs) { Scheme = scheme });
