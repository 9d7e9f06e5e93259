// The forecasting design that notebooks 2 to 5 share (the paper's section 6.1 and table B.1). Load it after sample.csx.
using RvNotebooks;
using RvNotebooks.Learning;
using RvNotebooks.Workbook;

// Stocks, evenly spaced through the list. Every seventh, or fourth in a quick run, is kept unseen for table 4.
var stockCount = Math.Min(grids.Length, study.Size(quick: 16, paper: int.MaxValue));
var stocks = Enumerable.Range(0, stockCount).Select(i => grids[i * grids.Length / stockCount]).ToArray();
string[] unseen = [.. stocks.Where((_, i) => i % study.Size(quick: 4, paper: 7) == 3).Select(grid => grid.Symbol)];
string[] raw = [.. stocks.Select(grid => grid.Symbol).Except(unseen)];

// Periods, in days. The last quarter of the first window validates; the window then grows, and that period rolls on.
const int LagDays = 21;
var studyDays = days.TakeLast(study.Size(quick: 230, paper: days.Length)).ToArray();
var windowDays = Math.Min(1000, (studyDays.Length - LagDays - 1) * 2 / 3 / 4 * 4);
var refitDays = study.Size(quick: studyDays.Length, paper: windowDays / 4);
var testStart = studyDays[LagDays + 1 + windowDays];

// Learners. At the paper's size they keep their defaults, which are table B.1.
T Sized<T>(T network) where T : NeuralLearner => study.IsQuick
    ? (T)(network with { Ensemble = 2, Epochs = 10, Patience = 3, EpochRows = 6000, BatchRows = 128, LearningRate = 0.003 })
    : network;
var coarseTrees = new BoostedTrees { MaxRows = 8000, Settings = new() { MaxDepth = 4, Bins = 31, LearningRate = 0.2 } };
var learners = new Dictionary<string, Learner>
{
    ["OLS"] = new Ols(),
    ["LASSO"] = new Lasso(),
    ["Trees"] = study.Size(quick: coarseTrees, paper: new BoostedTrees()),
    ["MLP"] = Sized(new Mlp()),
    ["LSTM"] = Sized(study.Size(quick: new Lstm { Layers = [16, 8] }, paper: new Lstm())),
};
int LagsFor(Learner learner, int perDay) =>
    perDay * (study.IsQuick && perDay > 1 && learner is not (Ols or Lasso) ? 5 : LagDays);

study.Reduced($"backtests train once, on {raw.Length} stocks, not 93, and give trees and networks 5 days of intraday lags, "
    + "not 21; 2 networks of up to 10 epochs of 6,000 rows, not 10 of 100 full ones; an LSTM of 16 and 8 units; "
    + "coarser trees of depth 4 on up to 8,000 rows");
study.Shortened($"{windowDays * 3 / 4} training, {windowDays / 4} validation and "
    + $"{studyDays.Length - LagDays - 1 - windowDays} test days, not 3, 1 and 6 years", when: studyDays.Length < 2400);

// A model under each scheme. The paper trains no network on a single stock.
IEnumerable<LearnedModel> Schemes(string name, Learner learner, params Input[] inputs) =>
    from scheme in Enum.GetValues<TrainingScheme>()
    where scheme != TrainingScheme.Single || learner is not NeuralLearner
    select new LearnedModel($"{name} {scheme}", learner, inputs) { Scheme = scheme, TrainOn = raw };

// Forecasts of the test period. Models that cannot be fitted here are left out, and their cells stay blank.
ForecastTable Forecast(Panel panel, IEnumerable<Model> models, string[] symbols, int? refitEveryDays = null)
{
    var perDay = panel[0].PeriodsPerDay;
    int Coefficients(LearnedModel m) => m.Inputs.Sum(input => input.Lags) * (m.Scheme == TrainingScheme.Augmented ? 2 : 1) + 1;
    bool CanFit(LearnedModel m) => m.Learner is BoostedTrees ? TreeEnsemble.IsAvailable
        : m.Learner is not Ols || Coefficients(m) < windowDays * perDay * (m.IsPooled ? raw.Length : 1);
    Model[] all = [.. models.Where(model => model is not LearnedModel learned || CanFit(learned))];
    var options = new BacktestOptions
    {
        Window = windowDays * perDay, Expanding = true, RefitEvery = (refitEveryDays ?? refitDays) * perDay,
        From = testStart, Filter = ForecastFilter.None,
    };

    // Pooled models forecast every stock, so that tables 3 and 4 share their fits through the cache.
    var table = ForecastTable.Join(all.GroupBy(model => model.IsPooled, (isPooled, group) =>
        study.Backtest(panel, group, options with { Symbols = isPooled ? null : symbols })));
    return new(from model in all from symbol in symbols select table[symbol, model.Name], table.Notes);
}
