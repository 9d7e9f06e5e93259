using System.CommandLine;
using System.Globalization;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The options that <c>backtest</c> and <c>forecast</c> share: the data, the models and the design.</summary>
internal sealed class ModelOptions
{
    private readonly Option<string[]> models = new("--model")
    {
        Description = "Models, separated by commas; rvnb models lists them. har+NAME adds an outside series.",
        HelpName = "har,log-har",
    };
    private readonly Option<string[]> horizons = new("--horizon") { Description = "Days ahead, separated by commas. Default: 1,5,22.", HelpName = "1,5,22" };
    private readonly Option<int?> window = new("--window") { Description = "Regression rows in the estimation window. Default: 1000.", HelpName = "ROWS" };
    private readonly Option<bool> expanding = new("--expanding") { Description = "Let the window grow and keep every row." };
    private readonly Option<bool> chooseWindow = new("--choose-window")
    {
        Description = "Let each model take the rolling or the expanding window, whichever has forecast better so far.",
    };

    private readonly Option<string[]> tradedOn = new("--traded-on")
    {
        Description = "The markets of daily data, which say when a symbol's day is known to the others; "
            + "with no symbol, of all the rest.",
        HelpName = "SYMBOL=EXCHANGE,…",
    };

    private readonly Option<string> target = new("--target") { Description = "The mean over the horizon, or its last day. Default: mean.", HelpName = "mean|day" };
    private readonly Option<string> filter = new("--filter") { Description = "The guard against implausible forecasts. Default: range.", HelpName = "range|insanity|none" };
    private readonly Option<string> index = new("--index") { Description = "The symbol that panel-har and pca-har forecast from the others.", HelpName = "SYMBOL" };
    private readonly Option<string> scheme = new("--scheme") { Description = "Whose rows train the LASSO, trees and networks. Default: single.", HelpName = "single|universal|augmented" };
    private readonly Option<int?> threads = new("--threads") { Description = "The most threads to use. Default: one for each core.", HelpName = "N" };
    private readonly ReadingOptions reading;
    private readonly OutsideOptions outside;
    private readonly string defaultModel;

    public ModelOptions(Command command, string defaultModel)
    {
        (this.defaultModel, models.Description) = (defaultModel, $"{models.Description} Default: {defaultModel}.");
        Array.ForEach<Option>(
            [models, horizons, window, expanding, chooseWindow, target, filter, index, scheme, tradedOn, threads],
            command.Options.Add);
        (outside, Columns) = (new(command), new(command));
        reading = new(command);
    }

    public ColumnOptions Columns { get; }

    /// <summary>The rows that a symbol needs before and at its first origin, beyond the window.</summary>
    public static int Overhead(Model[] models, BacktestOptions options) => models.Max(model => model.Lookback) + options.Horizons.Max() - 1;

    /// <summary>Leaves out, with a warning, the symbols that are too short, unless all are: the backtest then says why.</summary>
    public static BacktestOptions ForLongEnough(Panel panel, BacktestOptions options, int rowsNeeded, TextWriter error)
    {
        var fit = (options.Symbols ?? panel.Symbols).ToLookup(symbol => panel[symbol].Count >= rowsNeeded);
        if (!fit[true].Any() || !fit[false].Any())
        {
            return options;
        }

        error.WriteLine(TerminalText.Printable($"Warning: left out, with fewer than the {rowsNeeded} days that the window needs: {string.Join(", ", fit[false])}."));
        return options with { Symbols = [.. fit[true]] };
    }

    /// <summary>The files, as a caption names them.</summary>
    public static Provenance Source(ParseResult parsed)
    {
        var paths = parsed.GetValue<string[]>("FILE")!;
        var isSimulated = paths.Any(path => FolderSettings.Of(File.Exists(path) ? Path.GetDirectoryName(Path.GetFullPath(path))! : path).IsSimulated);
        return new("files", string.Join(", ", paths.Take(5).Select(path => Path.GetFileName(Path.TrimEndingDirectorySeparator(path)))) + (paths.Length > 5 ? ", …" : ""), isSimulated);
    }

    public void SayHowRead(TextWriter error)
    {
        reading.SayHowRead(error);
        outside.SayHowJoined(error);
    }

    public bool HasWindow(ParseResult parsed) => parsed.GetValue(window) is not null;

    public (Panel Panel, Model[] Models, BacktestOptions Options) Read(ParseResult parsed, CancellationToken cancellation)
    {
        var chosen = Models(parsed, defaultModel);
        var options = new BacktestOptions
        {
            Horizons = [.. List(parsed, horizons, "1,5,22").Select(Horizon).Distinct()],
            Window = parsed.GetValue(window) ?? new BacktestOptions().Window,
            Expanding = parsed.GetValue(expanding),
            Target = parsed.Choice(target, ("mean", ForecastTarget.Mean), ("day", ForecastTarget.SingleDay)),
            Filter = parsed.Choice(filter, ("range", ForecastFilter.Range), ("insanity", ForecastFilter.Insanity), ("none", ForecastFilter.None)),
            Threads = parsed.GetValue(threads),
        };
        options.Validate();
        Columns.Validate(parsed, options);
        var (read, named) = reading.ReadPanel(parsed, keepOthers: chosen.Any(model => model.IsPooled || model.ForecastsIndexOnly), cancellation);
        var panel = new Panel(
            ForecastTargets.Complete(read, parsed.InvocationConfiguration.Error),
            parsed.GetValue(index) is { } symbol ? ReadingOptions.Find(read, symbol) : read.Index);
        chosen = ForecastTargets.AreSquaredReturns(panel) ? Models(parsed, "garch") : chosen;
        var series = outside.Read(parsed, reading, cancellation);
        var markets = Markets(
            new([.. panel.Concat(series.Values.SelectMany(some => some)).DistinctBy(one => one.Symbol)]), parsed);
        MeasureSeries Placed(MeasureSeries one, TradingCalendar? rest) =>
            (markets.Stated.GetValueOrDefault(one.Symbol) ?? rest) is { } market ? one.TradedOn(market) : one;
        panel = outside.Join(panel.Map(one => Placed(one, markets.Others)), series, one => Placed(one, null));
        chosen = outside.WithRegressors(chosen, Columns.NeedsReturns(parsed));
        chosen = parsed.GetValue(chooseWindow) ? [.. chosen.Select(model => new BestWindow(model))] : chosen;
        return (panel, chosen, options with { Symbols = named });
    }

    private Model[] Models(ParseResult parsed, string otherwise)
    {
        Model[] chosen = [.. List(parsed, models, otherwise).Select(ModelCatalog.Find).DistinctBy(model => model.Name)];
        return parsed.GetValue(scheme) is { } training
            ? Array.ConvertAll(chosen, model => ModelCatalog.WithScheme(model, training))
            : chosen;
    }

    private (Dictionary<string, TradingCalendar> Stated, TradingCalendar? Others) Markets(
        Panel panel, ParseResult parsed)
    {
        var given = parsed.GetValue(tradedOn) ?? [];
        Dictionary<string, TradingCalendar> stated = [];
        TradingCalendar? rest = null;
        foreach (var entry in given.SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries)))
        {
            // A symbol such as ES=F has an equals sign of its own.
            var at = entry.LastIndexOf('=');
            var calendar = TradingCalendar.Parse(entry[(at + 1)..]);
            if (at < 0)
            {
                rest = calendar;
            }
            else
            {
                stated[ReadingOptions.Find(panel, entry[..at])] = calendar;
            }
        }

        return (stated, rest);
    }

    private static string[] List(ParseResult parsed, Option<string[]> option, string otherwise) =>
        [.. (parsed.GetValue(option) is [_, ..] given ? given : [otherwise]).SelectMany(text => text.Split(',', StringSplitOptions.TrimEntries))];

    private static int Horizon(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var days) ? days : throw new InputException($"--horizon takes whole numbers of days, such as 1,5,22, not '{text}'.");
}
