namespace RvNotebooks.Learning;

/// <summary>One symbol's series for a <see cref="LearnedModel"/>, up to the latest origin.</summary>
/// <param name="model">Its inputs and baseline.</param>
/// <param name="task">The backtest.</param>
/// <param name="width">The number of series that the learner sees: the inputs, then the market's if the scheme has them.</param>
internal sealed class SymbolInputs(LearnedModel model, ForecastTask task, int width)
{
    private readonly Regressor[] inputs = [.. model.Inputs.Select(input => input.Series)];
    private readonly Regressor logTarget = Regressor.Of(task.Options.Column).Log();

    // The learner's series, then the log of the target column, then the baseline.
    private readonly double[][] raw = Empty(width + 2);
    private int rowsRead;
    private int marketRowsRead;

    public required bool IsMember { get; set; }

    public required bool IsForecast { get; init; }

    public History Past { get; private set; }

    /// <summary>The winsorised and standardised series, on the rows that train.</summary>
    public double[][] Clipped { get; } = Empty(width);

    /// <summary>The standardised series as they are, for validating and forecasting.</summary>
    public double[][] Scaled { get; } = Empty(width);

    /// <summary>How many rows of <see cref="Scaled"/> are up to date.</summary>
    public int ScaledRows { get; set; }

    /// <summary>The rows that set the bounds and the scales.</summary>
    public (int Start, int End) Training { get; private set; }

    /// <summary>The first row whose target has a logarithm; every later one has too.</summary>
    public int FirstTarget => Array.FindIndex(raw[width], 0, Past.Count, double.IsFinite) is >= 0 and var row ? row : Past.Count;

    /// <summary>The bounds of each series, and last those of the target.</summary>
    public Tails[] Bounds { get; } = new Tails[width + 1];

    /// <summary>A series as it is, NaN where it is missing. The one after the learner's is the log of the target column.</summary>
    public double[] this[int c] => raw[c];

    /// <summary>What the learner's function is added to; 0 if the model has no baseline.</summary>
    public double Baseline(int row) => raw[^1][row];

    /// <summary>A row's log target less the baseline of the row before.</summary>
    public double Excess(int row) => raw[width][row] - Baseline(Math.Max(row - 1, 0));

    public void Advance(History past)
    {
        if (raw[0].Length < past.Count)
        {
            var rows = past.Count + (past.Count / 4);
            Array.ForEach([raw, Scaled, Clipped], columns => Vectors.Resize(columns, rows));
        }

        for (; rowsRead < past.Count; rowsRead++)
        {
            Read(past.Through(rowsRead));
        }

        Past = past;
    }

    /// <summary>Fills in the market's series on the new rows, each from what was known at that row.</summary>
    public void AdvanceMarket(Func<History, double[]> marketAt)
    {
        for (; marketRowsRead < Past.Count; marketRowsRead++)
        {
            var means = marketAt(Past.Through(marketRowsRead));
            for (var c = 0; c < inputs.Length; c++)
            {
                raw[inputs.Length + c][marketRowsRead] = means[c];
            }

            if (Array.TrueForAll(means, double.IsNaN) && marketRowsRead >= model.Lookback)
            {
                task.Note("no training stock has this row: the market's training mean used");
            }
        }
    }

    public void FitTails(int start, int end)
    {
        Training = (Math.Min(start, end), end);
        for (var c = 0; c < width; c++)
        {
            Bounds[c] = Tails.Of(raw[c].AsSpan(Training.Start..end), model.Winsorise);
        }

        double[] targets = [.. Enumerable.Range(Training.Start, end - Training.Start).Select(Excess)];
        Bounds[width] = Tails.Of(targets, model.Winsorise);
    }

    private static double[][] Empty(int count) => [.. Enumerable.Repeat(Array.Empty<double>(), count)];

    private static double ValueOf(Regressor series, History known) =>
        known.Count >= series.Lookback && series.Value(known) is var value && double.IsFinite(value) ? value : double.NaN;

    private void Read(History known)
    {
        var (row, isMissing) = (known.Count - 1, false);
        for (var c = 0; c < inputs.Length; c++)
        {
            raw[c][row] = ValueOf(inputs[c], known);
            isMissing |= known.Count >= inputs[c].Lookback && double.IsNaN(raw[c][row]);
        }

        raw[width][row] = ValueOf(logTarget, known);
        raw[^1][row] = model.Baseline is null ? 0 : ValueOf(model.Baseline, known);
        if (isMissing || double.IsNaN(raw[width][row]))
        {
            task.Note("missing input replaced by its training mean");
        }

        if (!(known.Last(task.Options.Column) > 0))
        {
            task.Note(Tails.FlatRowNote);
        }
    }
}
