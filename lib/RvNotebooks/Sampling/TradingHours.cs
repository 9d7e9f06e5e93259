namespace RvNotebooks;

/// <summary>One day's stretches of trading on the exchange's clock, in order. A break lies between any two.</summary>
internal sealed class TradingHours(params (LocalTime Open, LocalTime Close)[] stretches)
{
    private static readonly LocalTime Dawn = new(6, 0);

    public LocalTime Open => stretches[0].Open;

    public LocalTime Close => stretches[^1].Close;

    public bool HasBreaks => stretches.Length > 1;

    /// <summary>The trading time, without breaks, on a day without a clock change.</summary>
    public Duration Length { get; } = Duration.FromNanoseconds(stretches.Sum(one => Between(one.Open, one.Close)));

    /// <summary>Reads <c>09:30-11:30,13:00-15:00</c>; null if the text is not such hours within one day.</summary>
    public static TradingHours? Parse(string text)
    {
        var parts = text.Split(',', StringSplitOptions.TrimEntries);
        var stretches = new (LocalTime Open, LocalTime Close)[parts.Length];
        for (var i = 0; i < parts.Length; i++)
        {
            if (parts[i].Split('-') is not [var from, var to]
                || Time(from) is not { } open || Time(to) is not { } close)
            {
                return null;
            }

            stretches[i] = (open, close);
        }

        var breaks = 0L;
        for (var i = 1; i < stretches.Length; i++)
        {
            breaks += Between(stretches[i - 1].Close, stretches[i].Open);
        }

        var hours = new TradingHours(stretches);
        return hours.Length + Duration.FromNanoseconds(breaks) <= Duration.FromDays(1) ? hours : null;
    }

    /// <summary>
    /// The stretches of a trading day. Those before its midnight fall on the day before; but a night session that ends
    /// by dawn follows the last weekday, so that Friday's belongs to Monday.
    /// </summary>
    public (LocalDateTime Open, LocalDateTime Close)[] On(LocalDate date)
    {
        var times = new (LocalDateTime Open, LocalDateTime Close)[stretches.Length];
        var end = date.PlusDays(Close == LocalTime.Midnight ? 1 : 0).At(Close);
        for (var i = stretches.Length - 1; i >= 0; i--)
        {
            times[i] = (end.PlusNanoseconds(-Between(stretches[i].Open, stretches[i].Close)), end);
            end = i == 0 ? end : times[i].Open.PlusNanoseconds(-Between(stretches[i - 1].Close, stretches[i].Open));
        }

        if (HasBreaks && date.DayOfWeek == IsoDayOfWeek.Monday
            && times[0].Open.Date < date && times[^1].Close > date.At(Dawn))
        {
            for (var i = 0; times[i].Close <= date.At(Dawn); i++)
            {
                times[i] = (times[i].Open.PlusDays(-2), times[i].Close.PlusDays(-2));
            }
        }

        return times;
    }

    public override string ToString() =>
        string.Join(',', Array.ConvertAll(stretches, one => FormattableString.Invariant(
            $"{one.Open.Hour:00}:{one.Open.Minute:00}-{one.Close.Hour:00}:{one.Close.Minute:00}")));

    /// <summary>Nanoseconds until the clock next shows the second time: a whole day if they are equal.</summary>
    private static long Between(LocalTime from, LocalTime to) =>
        to.NanosecondOfDay - from.NanosecondOfDay + (to <= from ? NodaConstants.NanosecondsPerDay : 0);

    private static LocalTime? Time(string text) =>
        text.Split(':') is [var h, { Length: 2 } m]
        && byte.TryParse(h, out var hour) && byte.TryParse(m, out var minute)
        && hour < 24 && minute < 60 ? new LocalTime(hour, minute) : null;
}
