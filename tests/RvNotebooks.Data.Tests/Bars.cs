using System.Globalization;

namespace RvNotebooks.Data.Tests;

/// <summary>A bar, stamped at its start.</summary>
internal sealed record Bar(Instant Start, double Open, double Close)
{
    public static readonly DateTimeZone NewYork = DateTimeZoneProviders.Tzdb["America/New_York"];

    public double High => Math.Max(Open, Close);

    public double Low => Math.Min(Open, Close);

    public string Ohlc => FormattableString.Invariant($"{Open},{High},{Low},{Close}");

    public string Time(string format = "yyyy-MM-dd HH:mm:ss", string zone = "America/New_York", int plusMinutes = 0) =>
        (Start + Duration.FromMinutes(plusMinutes)).InZone(DateTimeZoneProviders.Tzdb[zone]).ToDateTimeOffset().ToString(format, CultureInfo.InvariantCulture);
}

/// <summary>Seeded bars, and their realized variance worked out without the library.</summary>
internal static class Bars
{
    public const string Header = "datetime,open,high,low,close,volume";

    /// <summary>The weekdays either side of the American change to summer time, and of the European one three weeks later.</summary>
    public static readonly List<Bar> March = On([.. new[] { 7, 8, 11, 12, 28 }.Select(day => new LocalDate(2024, 3, day)), new LocalDate(2024, 4, 1)]);

    public static List<Bar> On(LocalDate[] days, int minutes = 5, int sessionMinutes = 390)
    {
        var (random, price, bars) = (new Random(days[0].Day), 1234.5, new List<Bar>());
        foreach (var day in days)
        {
            for (var minute = 0; minute < sessionMinutes; minute += minutes)
            {
                var open = price;
                price = Math.Round(price + ((random.Next(2) == 0 ? 1 : -1) * (0.05 + random.NextDouble())), 2);
                bars.Add(new Bar(Bar.NewYork.AtStrictly(day.At(new LocalTime(9, 30).PlusMinutes(minute))).ToInstant(), open, price));
            }
        }

        return bars;
    }

    public static double[] Variance(IEnumerable<Bar> bars) =>
        [.. bars.GroupBy(bar => bar.Start.InZone(Bar.NewYork).Date).Select(day => day.Sum(bar => Math.Pow(Math.Log(bar.Close / bar.Open), 2)))];

    public static string Csv(IEnumerable<Bar> bars, string? header = Header, Func<Bar, FormattableString>? row = null) =>
        Lines(header, bars.Select(row ?? (bar => $"{bar.Time()},{bar.Ohlc},100")));

    public static string Lines(string? header, IEnumerable<FormattableString> rows) =>
        (header is null ? string.Empty : header + "\n") + string.Concat(rows.Select(row => FormattableString.Invariant(row) + "\n"));

    /// <summary>Options as the command line spells them: "stamp=end every=1min".</summary>
    public static ReadOptions Options(string settings) => settings.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        .Select(pair => pair.Split('=', 2)).Aggregate(new ReadOptions(), (options, pair) => ReadSetting.Named(pair[0])!.Apply(options, pair[1]));

    public static MarketData Read(string text, string settings = "", string name = "ABC.csv")
    {
        using var folder = new TempFolder();
        return MarketData.Read(folder.Write(name, text), Options(settings));
    }

    public static string Refusal(string text, string settings = "", string name = "ABC.csv") =>
        Assert.Throws<InputException>(() => Read(text, settings, name).ToPanel()).Message;

    public static void AssertMeasures(IEnumerable<Bar> bars, MarketData data) => Close.Relative(Variance(bars), data.ToPanel()[0]["rv"], 1e-9);
}
