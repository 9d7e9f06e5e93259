using System.Globalization;

namespace RvNotebooks;

/// <summary>One exchange's entry in exchanges.txt, which describes its own format.</summary>
/// <param name="Codes">Its names.</param>
/// <param name="Zone">Its IANA zone.</param>
/// <param name="Lines">Its hours, not yet parsed: most runs need one exchange only.</param>
internal sealed record ExchangeHours(string[] Codes, string Zone, List<string> Lines)
{
    public static List<ExchangeHours> All { get; } = Load();

    private static List<ExchangeHours> Load()
    {
        using var text = new StreamReader(typeof(ExchangeHours).Assembly.GetManifestResourceStream("exchanges.txt")!);
        var all = new List<ExchangeHours>();
        while (text.ReadLine() is { } line)
        {
            if (line is [' ', ..])
            {
                all[^1].Lines.Add(line.Trim());
            }
            else if (line is [not '#', ..])
            {
                var words = line.Split(' ');
                all.Add(new(words[..^1], words[^1], []));
            }
        }

        return all;
    }
}

/// <summary>Hours and the days on which they hold.</summary>
/// <param name="Hours">The hours.</param>
/// <param name="Holds">Whether they hold on a weekday.</param>
/// <param name="IsRegular">They are a period's usual hours, not those of single days.</param>
internal sealed record HoursRule(TradingHours Hours, Func<LocalDate, bool> Holds, bool IsRegular)
{
    public static HoursRule Always(TradingHours hours) => new(hours, _ => true, IsRegular: true);

    public static HoursRule Parse(string line)
    {
        var words = line.Split(' ');
        LocalDate? After(string word) => Array.IndexOf(words, word) is > 0 and var at ? Date(words[at + 1]) : null;
        var (first, last) = (After("from") ?? LocalDate.MinIsoValue, After("until") ?? LocalDate.MaxIsoValue);
        var days = words.SkipWhile(word => word != "on").Skip(1).Select(Day).ToList();
        return new(
            TradingHours.Parse(words[0])!,
            date => date >= first && date <= last && (days.Count == 0 || days.Exists(isDay => isDay(date))),
            IsRegular: days.Count == 0);
    }

    private static LocalDate Date(string text) => new(Number(text[..4]), Number(text[5..7]), Number(text[8..]));

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private static Func<LocalDate, bool> Day(string text)
    {
        if (text == "lunar-eve")
        {
            var lunar = new ChineseLunisolarCalendar();
            return date => date is { Year: > 1901 and < 2100, Month: <= 2 }
                && lunar.GetDayOfYear(date.PlusDays(1).ToDateTimeUnspecified()) == 1;
        }

        if (text.Length == 10)
        {
            return Date(text).Equals;
        }

        var (month, day) = (Number(text[^5..^3]), Number(text[^2..]));
        return date => date.Month == month && (date.Day == day || (text[0], date.DayOfWeek) switch
        {
            ('<', IsoDayOfWeek.Friday) => day - date.Day is 1 or 2,
            ('>', IsoDayOfWeek.Monday) => date.Day - day is 1 or 2,
            _ => false,
        });
    }
}
