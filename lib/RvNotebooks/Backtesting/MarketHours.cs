namespace RvNotebooks;

/// <summary>When a symbol's market trades on a date, as far as the order of closes needs it.</summary>
/// <param name="Name">The same for symbols whose hours are the same.</param>
/// <param name="CalendarOn">The calendar in force on a date.</param>
internal sealed record MarketHours(string Name, Func<LocalDate, TradingCalendar> CalendarOn)
{
    // The indices of the Oxford-Man library, under its symbols, other usual names, and implied volatility
    // indices. Mexico moves its hours to keep to New York's.
    private static readonly (string Hours, string Symbols)[] Indices =
    [
        ("XASX", "AORD AXJO"),
        ("09:00-15:30@Asia/Tokyo", "N225"),
        ("09:00-15:30@Asia/Seoul", "KS11"),
        ("09:30-15:00@Asia/Shanghai", "SSEC"),
        ("09:30-16:00@Asia/Hong_Kong", "HSI"),
        ("09:00-17:00@Asia/Singapore", "STI"),
        ("XNSE", "NSEI BSESN NIFTY BANKNIFTY NSEBANK INDIAVIX INDIA_VIX"),
        ("09:30-15:30@Asia/Karachi", "KSE"),
        ("09:00-16:20@Europe/Oslo", "OSEAX"),
        ("09:00-17:00@Europe/Copenhagen", "OMXC20"),
        ("XLON", "FTSE BVLG"),
        ("XETR", "GDAXI VSTOXX V2TX VDAX"),
        ("XPAR", "FCHI AEX BFX IBEX SMSI SSMI FTMIB STOXX50E OMXSPI OMXHPI"),
        ("10:00-17:00@America/Sao_Paulo", "BVSP"),
        ("XTSE", "GSPTSE MXX"),
        ("XNYS", "SPX GSPC DJI IXIC NDX RUT VIX VIXCLS VXN VXD RVX"),
    ];

    // Former hours that put the closes in another order.
    private static readonly (string Symbol, LocalDate From, LocalDate To, string Hours)[] Former =
    [
        ("N225", LocalDate.MinIsoValue, new(2024, 11, 4), "09:00-15:00@Asia/Tokyo"),
        ("KS11", LocalDate.MinIsoValue, new(2016, 7, 31), "09:00-15:00@Asia/Seoul"),
        ("GDAXI", new(2000, 6, 2), new(2003, 10, 31), "09:00-20:00@Europe/Berlin"),
    ];

    /// <summary>
    /// The hours that the user stated, or else the grid's, or else a well-known index's; null if none.
    /// </summary>
    public static MarketHours? Of(MeasureSeries series)
    {
        if ((series.StatedCalendar ?? series.Intraday?.Calendar) is { } calendar)
        {
            return new(calendar.Name, _ => calendar);
        }

        var symbol = series.Symbol.TrimStart('.', '^').ToUpperInvariant();
        if (Array.Find(Indices, index => index.Symbols.Split(' ').Contains(symbol)).Hours is not { } hours)
        {
            return null;
        }

        var usual = TradingCalendar.Parse(hours);
        if (Array.Find(Former, one => one.Symbol == symbol) is not { Hours: not null } spell)
        {
            return new(usual.Name, _ => usual);
        }

        var former = TradingCalendar.Parse(spell.Hours);
        return new(symbol, date => date >= spell.From && date <= spell.To ? former : usual);
    }

    /// <summary>When a day, or one of its equal buckets, ends, in Unix seconds.</summary>
    public long End(RowTime time, int periodsPerDay)
    {
        var calendar = CalendarOn(time.Date);
        var session = calendar.SessionOn(time.Date);

        // Data may have a row on a day that the calendar takes for a holiday.
        var closingDay = time.Date.PlusDays(calendar.Close == LocalTime.Midnight ? 1 : 0);
        var close = session?.Close ?? calendar.Zone.AtLeniently(closingDay.At(calendar.Close)).ToInstant();
        var bucket = (session?.Length ?? calendar.RegularLength) / periodsPerDay;
        return (close - (bucket * (periodsPerDay - 1 - time.Period))).ToUnixTimeSeconds();
    }
}
