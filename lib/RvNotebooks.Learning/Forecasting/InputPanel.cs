namespace RvNotebooks.Learning;

/// <summary>A series' mean and standard deviation on the training rows.</summary>
internal readonly record struct Scale(double Mean, double Deviation)
{
    public static Scale Of(IEnumerable<double> values)
    {
        double count = 0, mean = 0, squares = 0;
        foreach (var value in values.Where(double.IsFinite))
        {
            var step = value - mean;
            mean += step / ++count;
            squares += step * (value - mean);
        }

        // What rounding leaves of a constant must not be blown up to unit variance.
        return new(mean, Math.Sqrt(squares / count) is var deviation && deviation > 1e-12 * Math.Abs(mean) ? deviation : 0);
    }

    /// <summary>The standardised value: 0 if it is missing or the series constant.</summary>
    public double Apply(double value) => double.IsNaN(value) || Deviation == 0 ? 0 : (value - Mean) / Deviation;

    public double Restore(double standardised) => Mean + (Deviation * standardised);
}

/// <summary>The standardised series of the symbols that one forecaster trains on or forecasts.</summary>
internal sealed class InputPanel
{
    private readonly LearnedModel model;
    private readonly ForecastTask task;
    private readonly OrderedDictionary<string, SymbolInputs> symbols = [];
    private readonly Dictionary<(RowTime, long), double[]> market = [];
    private Scale[] scales = [];

    public InputPanel(LearnedModel model, ForecastTask task)
    {
        (this.model, this.task) = (model, task);
        int[] lags = [.. model.Inputs.Select(input => input.Lags)];
        Lags = model.Scheme == TrainingScheme.Augmented ? [.. lags, .. lags] : lags;
    }

    /// <summary>The number of lags of each scaled series.</summary>
    public int[] Lags { get; }

    public Scale Target { get; private set; }

    public OrderedDictionary<string, SymbolInputs>.ValueCollection Symbols => symbols.Values;

    /// <summary>The symbols that train the model.</summary>
    public IEnumerable<SymbolInputs> Members => symbols.Values.Where(one => one.IsMember);

    /// <summary>
    /// Sets bounds and scales from the rows between two moments, null being the start of the data. The scales apply to all
    /// rows, and the bounds to training rows only: a model whose live inputs were clipped could not see a crisis.
    /// </summary>
    public void Fit(History past, History? trainingStart, History trainingEnd)
    {
        foreach (var symbol in model.IsPooled ? model.TrainOn ?? [] : [])
        {
            // An unknown symbol throws here.
            past.Peer(symbol);
        }

        Advance(past);
        Arrange(past);
        foreach (var one in Members)
        {
            var symbol = one.Past.Symbol;
            one.FitTails(Math.Max(0, trainingStart?.Peer(symbol).Count - 1 ?? 0), trainingEnd.Peer(symbol).Count);
        }

        Target = Pooled((one, row) => one.Bounds[^1].Apply(one.Excess(row)));
        scales = [.. Lags.Select((_, c) => Pooled((one, row) => one.Bounds[c].Apply(one[c][row])))];
        if (model.InputsHaveTargetUnits)
        {
            scales = Array.ConvertAll(scales, scale => scale with { Deviation = Math.Max(scale.Deviation, Target.Deviation) });
        }

        foreach (var one in symbols.Values)
        {
            one.ScaledRows = 0;
            for (var c = 0; one.IsMember && c < Lags.Length; c++)
            {
                for (var row = 0; row < one.Training.End; row++)
                {
                    one.Clipped[c][row] = scales[c].Apply(one.Bounds[c].Apply(one[c][row]));
                }
            }
        }

        Standardise();
    }

    /// <summary>Brings every series up to this moment, with the scales of the last fit.</summary>
    public void Extend(History past)
    {
        Advance(past);
        Standardise();
    }

    /// <summary>The standardised log target of each origin whose target has ended: winsorised, and as it is.</summary>
    public (double[] Clipped, double[] Plain) Targets(SymbolInputs one, int horizon)
    {
        var values = one.Past[task.Options.Column];
        var (clipped, plain) = (new double[values.Length], new double[values.Length]);
        for (var row = 0; row + horizon < values.Length; row++)
        {
            var target = horizon == 1 ? 0 : task.Target(values, row, horizon);
            var excess = (target > 0 ? Math.Log(target) : one[Lags.Length][row + horizon]) - one.Baseline(row);
            (clipped[row], plain[row]) = (Target.Apply(one.Bounds[^1].Apply(excess)), Target.Apply(excess));
        }

        return (clipped, plain);
    }

    private Scale Pooled(Func<SymbolInputs, int, double> value) => Scale.Of(Members.SelectMany(one =>
        Enumerable.Range(one.Training.Start, one.Training.End - one.Training.Start).Select(row => value(one, row))));

    private bool IsMember(string symbol, History past) =>
        !model.IsPooled || (model.TrainOn?.Contains(symbol) ?? (symbol != past.Index || past.Peers.Count() == 1));

    /// <summary>Makes a fit depend on the past alone, and not on the order in which earlier origins met the symbols.</summary>
    private void Arrange(History past)
    {
        foreach (var peer in model.IsPooled ? past.Peers : [])
        {
            if (symbols.Remove(peer.Symbol, out var one))
            {
                one.IsMember = IsMember(peer.Symbol, past);
                symbols.Add(peer.Symbol, one);
            }
        }
    }

    private void Advance(History past)
    {
        foreach (var peer in model.IsPooled ? past.Peers : [past])
        {
            if (!symbols.TryGetValue(peer.Symbol, out var one))
            {
                var isMember = IsMember(peer.Symbol, past);
                var isForecast = task.Options.Symbols?.Contains(peer.Symbol) ?? true;
                if (!isMember && !isForecast)
                {
                    continue;
                }

                symbols[peer.Symbol] = one = new(model, task, Lags.Length) { IsMember = isMember, IsForecast = isForecast };
            }

            one.Advance(peer);
        }

        foreach (var one in model.Scheme == TrainingScheme.Augmented ? symbols.Values : Enumerable.Empty<SymbolInputs>())
        {
            one.AdvanceMarket(MarketAt);
        }
    }

    /// <summary>Each input's mean over the training stocks, every one as of its latest close.</summary>
    private double[] MarketAt(History known)
    {
        if (market.TryGetValue(known.Moment, out var means))
        {
            return means;
        }

        var own = model.Inputs.Count;
        var (sums, counts) = (new double[own], new int[own]);
        foreach (var peer in known.Peers)
        {
            if (IsMember(peer.Symbol, known) && peer.IsUpToDateAt(known) && symbols.TryGetValue(peer.Symbol, out var one))
            {
                for (var c = 0; c < own; c++)
                {
                    if (one[c][peer.Count - 1] is var value && !double.IsNaN(value))
                    {
                        (sums[c], counts[c]) = (sums[c] + value, counts[c] + 1);
                    }
                }
            }
        }

        return market[known.Moment] = [.. sums.Select((sum, c) => sum / counts[c])];
    }

    private void Standardise()
    {
        foreach (var one in symbols.Values)
        {
            for (var c = 0; c < Lags.Length; c++)
            {
                for (var row = one.ScaledRows; row < one.Past.Count; row++)
                {
                    one.Scaled[c][row] = scales[c].Apply(one[c][row]);
                }
            }

            one.ScaledRows = Math.Max(one.ScaledRows, one.Past.Count);
        }
    }
}
