using System.Numerics.Tensors;

namespace RvNotebooks;

/// <summary>The pooled regression of <see cref="AutoModel"/> at one horizon. Its constants were chosen on data up to 2014.</summary>
internal sealed class AutoEquation
{
    private const double MemoryHalfLife = 2000;
    private const double PriorDays = 50;
    private const double CrossSectionPenalty = 3;
    private const int ErrorsNeeded = 60;
    private static readonly double Decay = Math.Pow(0.5, 1 / MemoryHalfLife);

    // Whole weeks, so that earnings dates and holidays recur on the same weekday.
    private static readonly int[] YearsAgo = [364, 728, 1092], QuartersAgo = [91, 182, 273];

    private readonly Dictionary<AutoSymbol, Record> records = [];
    private readonly ForecastTask task;
    private readonly AutoInputs inputs;
    private readonly AutoBlend blend;
    private readonly int position, horizon;
    private readonly int sharedWidth, ownWidth;
    private readonly int width;
    private readonly double[] sums, scratch, coefficients, prior, crossSection;
    private double residualVariance;

    /// <param name="task">The backtest.</param>
    /// <param name="position">Which of its horizons.</param>
    /// <param name="inputs">Which regressors there are.</param>
    public AutoEquation(ForecastTask task, int position, AutoInputs inputs)
    {
        (this.task, this.inputs, this.position, horizon) = (task, inputs, position, task.Horizons[position]);
        blend = new(horizon);
        sharedWidth = inputs.Width + 2 + (inputs.Events ? 1 : 0);
        ownWidth = sharedWidth + inputs.UnsharedWidth;
        crossSection = new double[inputs.HasPeers ? sharedWidth : 0];
        width = 1 + ownWidth + crossSection.Length + (horizon == 1 ? 4 : 0);
        (sums, scratch) = (new double[NormalEquations.PackedLength(width)], new double[NormalEquations.PackedLength(width)]);
        double[] usual = horizon switch { 1 => [0.15, 0.3, 0.25, 0.15, 0.1], <= 10 => [0.05, 0.25, 0.3, 0.2, 0.1], _ => [0.03, 0.15, 0.25, 0.25, 0.15] };
        prior = [0, .. usual, .. new double[width - 1 - usual.Length]];
        coefficients = [.. prior];
    }

    /// <summary>Makes all that was learnt a day older.</summary>
    public void Fade()
    {
        TensorPrimitives.Multiply(sums, Decay, sums);
        blend.Fade();
    }

    /// <summary>Learns from the targets that end at this close, refits, and forms the new regressors.</summary>
    /// <param name="traded">The symbols that have just closed.</param>
    /// <param name="active">The cross-section, each member as of its latest close.</param>
    /// <param name="symbols">How many symbols have had a row so far.</param>
    public void Step(List<(AutoSymbol Symbol, History Past)> traded, AutoSymbol[] active, int symbols)
    {
        foreach (var (symbol, past) in traded)
        {
            var record = records.TryGetValue(symbol, out var known) ? known : records[symbol] = new(ownWidth);
            Learn(symbol, record, past, active.Length);
            Describe(symbol, record);
        }

        Solve(symbols);
        Array.Clear(crossSection);
        foreach (var symbol in crossSection.Length > 0 ? active : [])
        {
            var shared = records[symbol].Own.AsSpan(0, sharedWidth);
            TensorPrimitives.MultiplyAdd(shared, 1.0 / active.Length, crossSection, crossSection);
        }

        foreach (var (symbol, _) in traded)
        {
            var record = records[symbol];
            var row = new double[width + 1];
            row[0] = 1;
            record.Own.CopyTo(row, 1);
            crossSection.CopyTo(row, 1 + ownWidth);
            if (horizon == 1 && symbol.Date.DayOfWeek is > IsoDayOfWeek.Monday and <= IsoDayOfWeek.Friday and var weekday)
            {
                row[width + (int)weekday - 6] = 1;
            }

            // The mean of a lognormal, with the variance of the symbol's own errors out of sample.
            var fit = symbol.Level + Reduce.Dot(row.AsSpan(0, width), coefficients);
            var own = fit + ((record.Errors < ErrorsNeeded ? residualVariance : record.SquaredError.Value) / 2);
            var pair = blend.Pair(own, Math.Log(symbol.RivalForecasts[position]), symbol, active.Length);
            record.Forecast = Math.Exp(blend.Mix(pair));
            record.Open.Enqueue((row, symbol.Level, fit, pair));
        }
    }

    /// <summary>The forecast from the symbol's latest close; NaN while it warms up.</summary>
    public double Forecast(AutoSymbol symbol) =>
        records.TryGetValue(symbol, out var record) ? record.Forecast : double.NaN;

    private void Learn(AutoSymbol symbol, Record record, History past, int active)
    {
        if (record.Open.Count < horizon)
        {
            return;
        }

        var (row, level, fit, pair) = record.Open.Dequeue();
        var origin = past.Count - 1 - horizon;
        var target = task.Target(past[task.Options.Column], origin, horizon);
        var log = Math.Log(target > 0 ? target : past.LastPositive(task.Options.Column));
        row[width] = log - level;
        NormalEquations.Add(sums, row);
        record.Surprises.Add((symbol.Days[origin], log - symbol.WeeklyLevels[origin]));
        record.SquaredError.Add((log - fit) * (log - fit));
        record.Errors++;
        if (origin >= AutoBlend.FirstJudgedRow)
        {
            blend.Judge(pair, log, ref record.RivalLoss, active);
        }
    }

    private void Describe(AutoSymbol symbol, Record record)
    {
        symbol.Regressors.CopyTo(record.Own, 0);
        record.Own[inputs.Width] = record.MeanSurprise(symbol.Days[^1], YearsAgo);
        record.Own[inputs.Width + 1] = record.MeanSurprise(symbol.Days[^1], QuartersAgo);
        if (inputs.Events)
        {
            record.Own[inputs.Width + 2] = symbol.Events.Ahead(horizon, task.Options.Target);
        }

        symbol.Unshared.CopyTo(record.Own, sharedWidth);
    }

    // Ridge regression towards the usual weights of the five speeds, and towards zero for the rest.
    private void Solve(int symbols)
    {
        if (sums[0] == 0)
        {
            return;
        }

        sums.CopyTo(scratch, 0);
        var last = NormalEquations.PackedLength(width - 1);
        for (int j = 1, start = 1; j < width; j++, start += j)
        {
            var variance = Math.Max((sums[start + j] / sums[0]) - Math.Pow(sums[start] / sums[0], 2), 1e-4);
            var penalty = PriorDays * Math.Sqrt(symbols) * variance * (j > ownWidth && j <= ownWidth + crossSection.Length ? CrossSectionPenalty : 1);
            scratch[start + j] += penalty;
            scratch[last + j] += penalty * prior[j];
            scratch[^1] += penalty * prior[j] * prior[j];
        }

        residualVariance = NormalEquations.Solve(scratch, coefficients).Rss / sums[0];
    }

    private sealed class Record(int width)
    {
        public FadingMean SquaredError = new(1000), RivalLoss = new(1000);

        public int Errors { get; set; }

        public double[] Own { get; } = new double[width];

        public double Forecast { get; set; }

        /// <summary>The rows whose targets have not ended.</summary>
        public Queue<(double[] Row, double Level, double Fit, AutoBlend.Logs Pair)> Open { get; } = [];

        /// <summary>For each past origin, how far its log target lay above the weekly average then.</summary>
        public List<(int Day, double Size)> Surprises { get; } = [];

        public double MeanSurprise(int today, int[] daysAgo)
        {
            var sum = 0.0;
            foreach (var ago in daysAgo)
            {
                var at = ~Surprises.BinarySearch((today - ago, double.PositiveInfinity)) - 1;
                sum += at >= 0 ? Surprises[at].Size : 0;
            }

            return sum / daysAgo.Length;
        }
    }
}
