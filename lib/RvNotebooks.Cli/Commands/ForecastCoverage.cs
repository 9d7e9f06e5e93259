using RvNotebooks.Data;

namespace RvNotebooks.Cli;

/// <summary>Which days and hours the forecasts from a panel's last rows cover.</summary>
internal sealed class ForecastCoverage(Panel panel, ForecastTarget target, bool isWholeDay, Model[] models)
{
    private const string TradingHours = "trading hours", WholeDay = "whole day";
    private const int MostLines = 3;

    public string Aim => target == ForecastTarget.Mean ? "the mean of the days up to it" : "its day alone";

    public ForecastColumn[] Columns =>
    [
        ForecastColumn.Word("first_day", one => Days(one).First.Iso()),
        ForecastColumn.Word("last_day", one => Days(one).Last.Iso()),
        ForecastColumn.Word("hours", Hours),
    ];

    public string Hours(ForecastSeries one)
    {
        var series = panel[one.Symbol];
        var isOfReturns = ForecastTargets.AreSquaredReturns(series)
            || (series.Has(OutsideSeries.Returns) && ForecastTargets.OfReturns(models).Contains(one.Model));
        var neverCloses = (series.StatedCalendar ?? series.Intraday?.Calendar) is { IsContinuous: true };
        return isWholeDay || neverCloses || (isOfReturns && !series.Has("open")) ? WholeDay : TradingHours;
    }

    public void Say(ForecastTable ahead, TextWriter error)
    {
        string Span(ForecastSeries one) =>
            Days(one) is var (first, last) && first == last ? first.Iso() : $"{first.Iso()} to {last.Iso()}";
        string Spans(IGrouping<string, ForecastSeries> symbol) => string.Join("; ", symbol.Select(Span).Distinct())
            + (new ComingDays(panel[symbol.Key]).HasCalendar
                ? ""
                : ", with no allowance for holidays (--traded-on gives the calendar)");
        var same = ahead.Series.GroupBy(one => one.Symbol).GroupBy(Spans, symbol => symbol.Key).ToArray();
        foreach (var symbols in same.Take(MostLines))
        {
            error.WriteLine(
                TerminalText.Printable($"Note, {SymbolRemarks.Few([.. symbols])}: the forecasts cover {symbols.Key}."));
        }

        if (same.Length > MostLines)
        {
            error.WriteLine("Other symbols' forecasts cover other days; --annualise adds them as columns.");
        }

        error.WriteLine(ahead.Series.Any(one => Hours(one) == TradingHours)
            ? "Note: forecasts and volatilities are for the hours that the data measure, "
                + "taken to be the trading hours. "
                + "They leave out the night, and so understate the risk of holding; --whole-day includes it."
            : "Note: forecasts and volatilities are for the whole day, from close to close.");
    }

    /// <summary>
    /// An event's effect is learnt from the trading hours, though earnings mostly move prices overnight.
    /// </summary>
    public void WarnOfEventNights(ForecastTable ahead, TextWriter error)
    {
        bool HasEvent(ForecastSeries one) => panel[one.Symbol] is var series && series.Has(EventColumns.Next)
            && (series[EventColumns.Today][^1] > 0
                || (series[EventColumns.Next][^1] is > 0 and var days && days <= one.Horizon));
        if (ahead.Series.Where(HasEvent).Select(one => one.Symbol).Distinct().ToArray() is [_, ..] symbols)
        {
            error.WriteLine(TerminalText.Printable(
                $"Warning, {string.Join(", ", symbols)}: an event falls within a horizon. "
                + "Its night is scaled like any other, so the risk of a jump then is understated."));
        }
    }

    private (LocalDate First, LocalDate Last) Days(ForecastSeries one)
    {
        var series = panel[one.Symbol];
        LocalDate[] days = [.. new ComingDays(series).After(series.Count - 1).Take(one.Horizon)];
        return (target == ForecastTarget.Mean ? days[0] : days[^1], days[^1]);
    }
}
