namespace RvNotebooks.Data;

/// <summary>The order of a date's parts, where the year does not come first in four digits.</summary>
public enum DateOrder
{
    /// <summary>01/02/2020 is 2 January.</summary>
    Mdy,

    /// <summary>01/02/2020 is 1 February.</summary>
    Dmy,

    /// <summary>20/01/02 is 2 January 2020.</summary>
    Ymd,
}

/// <summary>Which instant of a bar its time stamp names.</summary>
public enum StampSide
{
    /// <summary>The five-minute bar stamped 09:30 closes at 09:35.</summary>
    Start,

    /// <summary>The five-minute bar stamped 09:35 closes at 09:35.</summary>
    End,
}

/// <summary>What becomes of a day with values that no market gives, such as a slipped decimal point.</summary>
public enum ImpossibleDays
{
    /// <summary>Keep it, and name it in a warning.</summary>
    Keep,

    /// <summary>Leave it out, and name it. A day that may be a real crash is never left out.</summary>
    Drop,
}

/// <summary>What a daily column holds.</summary>
public enum Quantity
{
    /// <summary>Each day's variance.</summary>
    Variance,

    /// <summary>Each day's standard deviation, which is squared.</summary>
    Volatility,

    /// <summary>A standard deviation for a year of 252 days, which is squared and divided by 252.</summary>
    AnnualVolatility,

    /// <summary>Closing prices.</summary>
    Prices,

    /// <summary>Daily returns.</summary>
    Returns,
}

/// <summary>How to read market-data files. Whatever is left null is detected from each file, and the report says what was taken.</summary>
public sealed record ReadOptions
{
    private readonly DuplicateStamps? duplicates;

    /// <summary>The sampling interval; five minutes by default. Null takes the files' own bar length, and one minute for finer data.</summary>
    public Duration? Every { get; init; } = Duration.FromMinutes(5);

    /// <summary>The market's sessions. By default the NYSE's, or round the clock for Binance and HistData files.</summary>
    public TradingCalendar? Calendar { get; init; }

    /// <summary>The zone of stamps that carry no offset. By default the vendor's, or else the exchange's.</summary>
    public DateTimeZone? TimeZone { get; init; }

    /// <summary>Reads the clock time as written, in <see cref="TimeZone"/>, although the stamps claim an offset or UTC.</summary>
    public bool IgnoreOffsets { get; init; }

    /// <summary>Whether bars are stamped at their start or their end.</summary>
    public StampSide? Stamp { get; init; }

    /// <summary>The length of a bar.</summary>
    public Duration? BarLength { get; init; }

    /// <summary>A vendor's layout, such as <c>kibot</c>, or <c>wide</c> for a column per symbol.</summary>
    public string? Layout { get; init; }

    /// <summary>Names for the file's columns, in order, in place of its header; <c>-</c> leaves a column out.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The column that holds a field, by its header: <c>close</c> to <c>Adj Close</c>, or <c>rv</c> to <c>rk_parzen</c>.</summary>
    public IReadOnlyDictionary<string, string>? Fields { get; init; }

    /// <summary>The symbol of files without a symbol column. By default the start of the file's name.</summary>
    public string? Name { get; init; }

    /// <summary>New names for symbols, so that files from different sources agree: <c>GSPC</c> to <c>SPX</c>.</summary>
    public IReadOnlyDictionary<string, string>? Renames { get; init; }

    /// <summary>The symbols to keep. By default all.</summary>
    public IReadOnlyCollection<string>? Symbols { get; init; }

    /// <summary>The only worksheet or R object to read. By default all.</summary>
    public string? Sheet { get; init; }

    /// <summary>The character between cells.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The decimal mark, a point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The order of day, month and year.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>
    /// The text encoding, such as <c>windows-1250</c>. By default a byte-order mark decides, then UTF-8, then the
    /// header's words, then Windows-1252.
    /// </summary>
    public string? Encoding { get; init; }

    /// <summary>The day of a file whose rows have only a time of day. By default the date in the file's name.</summary>
    public LocalDate? Date { get; init; }

    /// <summary>
    /// The one TAQ exchange code to keep, such as <c>N</c>, or <c>all</c>. By default each symbol's busiest of the day.
    /// </summary>
    public string? Venue { get; init; }

    /// <summary>Samples mid-quotes where the files have both trades and quotes.</summary>
    public bool PreferQuotes { get; init; }

    /// <summary>The share of a day's intervals that must hold a price for the day to be kept; 0.2 by default.</summary>
    public double MinimumCoverage { get; init; } = 0.2;

    /// <summary>Keeps a day whose prices begin late or stop early, by more than a tenth of the session.</summary>
    public bool KeepPartialDays { get; init; }

    /// <summary>Which of several prices with one stamp stands; the last by default. A file written newest first counts from its end.</summary>
    public DuplicateStamps Duplicates { get => duplicates ?? DuplicateStamps.Last; init => duplicates = value; }

    /// <summary>Whether days with impossible values stay; by default they do, with a warning.</summary>
    public ImpossibleDays ImpossibleDays { get; init; }

    /// <summary>What daily values are. By default their header and the way they move decide.</summary>
    public Quantity? Values { get; init; }

    /// <summary>The first day to keep.</summary>
    public LocalDate? From { get; init; }

    /// <summary>The last day to keep.</summary>
    public LocalDate? To { get; init; }

    /// <summary>The day from which dates written as numbers count: 1960-01-01 in Stata and SAS.</summary>
    public LocalDate? DayZero { get; init; }

    /// <summary>
    /// Whether the heaviest print within 15 minutes after the close is the day's last price. By default it is not, with
    /// a warning if the files seem to have such auctions.
    /// </summary>
    public bool? KeepClosingAuction { get; init; }

    /// <summary>The user has said which of repeated stamps stands, and so that they are one instrument's.</summary>
    internal bool HasChosenDuplicates => duplicates is not null;
}
