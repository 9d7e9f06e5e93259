using System.CommandLine;

namespace RvNotebooks.Cli;

/// <summary>The options of <c>backtest</c> and <c>forecast</c> that work on finished forecasts.</summary>
internal sealed class ColumnOptions
{
    private readonly Option<double?> interval = new("--interval")
    {
        Description = "Add the columns lower and upper: a prediction interval at this level.",
        HelpName = "0.9",
    };

    private readonly Option<bool> wholeDay = new("--whole-day")
    {
        Description = "Forecast the variance from close to close, with the night. It needs closes "
            + "or --with returns=FILE. Default: that of the trading hours, which for a stock is much lower.",
    };

    private readonly Option<double?> risk = new("--var")
    {
        Description = "Add the columns var and es: value at risk and expected shortfall over the horizon, "
            + "from close to close, for this probability of a breach.",
        HelpName = "0.01",
    };

    public ColumnOptions(Command command) => Array.ForEach<Option>([interval, wholeDay, risk], command.Options.Add);

    public bool NeedsRecord(ParseResult parsed) => (parsed.GetValue(interval) ?? parsed.GetValue(risk)) is not null;

    public bool NeedsReturns(ParseResult parsed) => parsed.GetValue(wholeDay) || parsed.GetValue(risk) is not null;

    public void Validate(ParseResult parsed, BacktestOptions options)
    {
        if (parsed.GetValue(risk) is { } level)
        {
            TailRisk.RequireLevel(level);
            if (options.Target != ForecastTarget.Mean)
            {
                throw new InputException(
                    "--var is the risk over the whole horizon, so it cannot go with --target day.");
            }
        }
    }

    /// <summary>Refuses before a long backtest what would be refused after it.</summary>
    public void RequireReturns(ParseResult parsed, Panel panel, BacktestOptions options)
    {
        foreach (var series in (options.Symbols ?? panel.Symbols).Select(symbol => panel[symbol]))
        {
            if (parsed.GetValue(wholeDay) && !ForecastTargets.AreSquaredReturns(panel))
            {
                WholeDayForecasts.Realized(series);
            }

            if (parsed.GetValue(risk) is not null)
            {
                TailRisk.Returns(series, _ => { });
            }
        }
    }

    public AddedColumns Apply(
        ParseResult parsed, ForecastTable table, Panel panel, Model[] models, BacktestOptions options)
    {
        List<BacktestNote> notes = [];

        // Risk is formed first, so that it is the same with the night and without.
        var risks = parsed.GetValue(risk) is { } level
            ? table.Risk(panel, level, sentence => notes.Add(new("all symbols", "risk", sentence.TrimEnd('.'), 1)))
            : [];
        var isScaled = parsed.GetValue(wholeDay) && !ForecastTargets.AreSquaredReturns(panel);
        table = isScaled
            ? WholeDayForecasts.ForWholeDay(table, panel, options.Target, ForecastTargets.OfReturns(models))
            : table;
        return new(new(table.Series, [.. table.Notes, .. notes]), isScaled, parsed.GetValue(interval), risks);
    }
}
