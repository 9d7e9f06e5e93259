using System.Globalization;

namespace RvNotebooks.Data;

/// <summary>One symbol's rows from one daily table, as they stood in the file.</summary>
internal sealed class DailyPiece(string symbol, SeriesColumns columns)
{
    public string Symbol { get; set; } = symbol;

    public SeriesColumns Columns { get; } = columns;

    public string[] Fields { get; } = [.. columns.Fields.Keys];

    /// <summary>Dates of events stay apart from the same symbol's values.</summary>
    public bool AreEvents => Fields is [DailySymbol.Event];

    public List<int> Days { get; } = [];

    /// <summary>Row after row, a value for each field.</summary>
    public List<double> Values { get; } = [];

    public Tally Tally { get; } = new();
}

/// <summary>Reads a table with a row a day, long or wide.</summary>
internal static class DailyTable
{
    /// <summary>Reads the table again if its dates repeat and a column turns out to hold symbols.</summary>
    public static List<DailyPiece> Read(Layout layout)
    {
        var pieces = ReadAs(layout);
        return layout.SymbolColumn < 0 && pieces is [var first, ..]
            && first.Days.Count > 1.2 * first.Days.Distinct().Count()
            && LabelColumns.Split(layout, 1) is { } split ? ReadAs(split) : pieces;
    }

    private static List<DailyPiece> ReadAs(Layout layout)
    {
        var (table, series) = (layout.Table, layout.Series);
        var current = series[0];
        var pieces = new SymbolMap<DailyPiece>(table, symbol => new DailyPiece(symbol, current));
        var named = series.ConvertAll(one => layout.SymbolColumn < 0 ? pieces.For((current = one).Symbol) : null);
        var columns = series.ConvertAll(one => one.Fields.Values.ToArray());
        var isNeeded = series.ConvertAll(one => one.Fields.Keys.Select(field => field != "volume" && (field == "value" || ColumnNames.Field(field) is not null)).ToArray());
        var isDayEarly = DayEarly(layout);
        var (hasOwnDates, isCrsp) = (series[0].Time is not null, layout.Vendor.Name == "crsp");
        using var rows = table.Rows();
        while (rows.Read())
        {
            var stamp = default(Stamp);
            if (!hasOwnDates && !layout.Time.TryRead(rows, out stamp))
            {
                continue;
            }

            for (var s = 0; s < series.Count; s++)
            {
                if (series[s].Time is { } own && (rows.Cells[own.DateColumn].IsEmpty || !own.TryRead(rows, out stamp)))
                {
                    continue;
                }

                if ((layout.SymbolColumn < 0 ? named[s] : pieces.For(rows, layout.SymbolColumn)) is { } piece)
                {
                    piece.Days.Add(stamp.Day + (isDayEarly?.Invoke(stamp) == true ? 1 : 0));
                    for (var f = 0; f < columns[s].Length; f++)
                    {
                        // A fault in a column that nothing uses, such as a volume of "1.2M", is no reason to refuse the file.
                        piece.Values.Add(columns[s][f] < 0 ? 1 : isCrsp ? Crsp(rows, columns[s][f], piece.Fields[f])
                            : isNeeded[s][f] ? rows.Number(columns[s][f])
                            : Numbers.TryParse(rows.Cells[columns[s][f]], table.DecimalMark, out var value) ? value
                            : double.NaN);
                    }
                }
            }
        }

        foreach (var piece in pieces.Items)
        {
            piece.Tally.Describe(layout, "daily", piece.Columns.Fields);
            piece.Tally.Rows = piece.Days.Count;
            if (isDayEarly is not null)
            {
                piece.Tally.Warnings.Add("Its dates are midnights east of Greenwich stored as UTC, so that Mondays fell on Sunday; they were moved back to their own days.");
            }
        }

        pieces.Items.FirstOrDefault()?.Tally.AddSkipped(rows);
        return [.. pieces.Items];
    }

    /// <summary>Joins one symbol's pieces by date. A date that repeats within a field keeps one value.</summary>
    public static (MeasureSeries Series, Tally Tally) Join(List<DailyPiece> pieces, DuplicateStamps duplicates)
    {
        var distinct = new HashSet<int>();
        pieces.ForEach(piece => distinct.UnionWith(piece.Days));
        var days = distinct.ToArray();
        Array.Sort(days);
        var columns = new Dictionary<string, double[]>();
        var tally = new Tally();
        var conflicts = 0;
        foreach (var piece in pieces)
        {
            tally.Add(piece.Tally);
            var targets = Array.ConvertAll(piece.Fields, field => columns.GetValueOrDefault(field) ?? (columns[field] = [.. Enumerable.Repeat(double.NaN, days.Length)]));
            var isNewestFirst = piece.Days.Count > 0 && piece.Days[0] > piece.Days[^1];
            for (var i = 0; i < piece.Days.Count; i++)
            {
                var row = isNewestFirst ? piece.Days.Count - 1 - i : i;
                var (t, repeats, differs) = (Array.BinarySearch(days, piece.Days[row]), false, false);
                for (var f = 0; f < targets.Length; f++)
                {
                    var (old, value) = (targets[f][t], piece.Values[(row * targets.Length) + f]);
                    var bothExist = !double.IsNaN(old) && !double.IsNaN(value);
                    (repeats, differs) = (repeats || bothExist, differs || (bothExist && old != value));
                    targets[f][t] = double.IsNaN(old) || (bothExist && duplicates == DuplicateStamps.Last) ? value : old;
                }

                tally.Drop(Reasons.RepeatedStamp, repeats ? 1 : 0);
                conflicts += differs ? 1 : 0;
            }
        }

        if (pieces.Count == 1 && conflicts > Math.Max(5, days.Length / 2))
        {
            throw new InputException($"{tally.Files[0]}: most dates of {pieces[0].Symbol} appear more than once, with different values. If a column names the symbols, choose it with --column symbol=NAME.");
        }

        if (conflicts > 0)
        {
            tally.Warnings.Add(string.Create(CultureInfo.InvariantCulture, $"{conflicts} repeated dates disagree on a value; the {(duplicates == DuplicateStamps.Last ? "last" : "first")} stands. --duplicates chooses."));
        }

        // A model must not take an empty column for one that the data have.
        foreach (var empty in columns.Where(column => column.Key is not ("rv" or "value" or "close") && column.Value.All(double.IsNaN)).ToList())
        {
            columns.Remove(empty.Key);
        }

        return (Complete(new MeasureSeries(pieces[0].Symbol, Array.ConvertAll(days, Stamp.DateOf), [.. columns.Keys], [.. columns.Values])), tally);
    }

    /// <summary>
    /// CRSP signs a price that is a bid-ask average, and marks a missing return by a letter or by −44 to −99.
    /// </summary>
    private static double Crsp(TableRows rows, int column, string field)
    {
        var value = field == "close"
            || (field == "ret" && rows.Cells[column] is not ([>= (byte)'A'] or [(byte)'.', >= (byte)'A']))
            ? rows.Number(column)
            : Numbers.TryParse(rows.Cells[column], '.', out var other) ? other : double.NaN;
        return field == "ret" ? (value < -1 && value % 11 == 0 ? double.NaN : value)
            : field == "close" ? (value == 0 ? double.NaN : Math.Abs(value)) : value;
    }

    /// <summary>Adds the columns that follow from others, under the names that models look for.</summary>
    private static MeasureSeries Complete(MeasureSeries series)
    {
        Derive("close", "price", "price", (price, _) => price);
        Derive("close", "adj_close", "adj_close", (price, _) => price);
        Derive("rv", "rs_pos", "rs_neg", (up, down) => up + down);
        Derive("rs_pos", "rv", "rs_neg", (rv, down) => Math.Max(rv - down, 0));
        Derive("rs_neg", "rv", "rs_pos", (rv, up) => Math.Max(rv - up, 0));
        Derive("signed_jump", "rs_pos", "rs_neg", (up, down) => up - down);
        Derive("ret", "close", "open", (close, open) => close > 0 && open > 0 ? Math.Log(close / open) : double.NaN);
        return series;

        void Derive(string name, string first, string second, Func<double, double, double> formula) =>
            series = !series.Has(name) && series.Has(first) && series.Has(second) ? series.With(name, series[first].Zip(series[second], formula)) : series;
    }

    /// <summary>
    /// A local midnight east of Greenwich is the evening before in UTC, so Mondays show as Sundays and Fridays vanish. Copies of
    /// the Oxford-Man library have lost even the time, in British summer only. Null if the dates are right as written.
    /// </summary>
    private static Func<Stamp, bool>? DayEarly(Layout layout)
    {
        var stamps = new List<Stamp>();
        foreach (var row in layout.Table.Sample)
        {
            if (layout.Time.TryParse(row, out var stamp))
            {
                stamps.Add(stamp);
            }
        }

        bool Shows(Func<Stamp, bool> suspect) => stamps.Where(suspect).Sum(stamp => stamp.Date.DayOfWeek switch { IsoDayOfWeek.Sunday => 1, IsoDayOfWeek.Friday => -2, _ => 0 }) > 1;
        static bool IsEvening(Stamp stamp) => stamp.OffsetSeconds == 0 && stamp.Nanosecond >= 10 * 3600 * Stamp.Second;
        static bool IsEveOfBritishSummerDay(Stamp stamp) => TradingCalendar.FindZone("Europe/London").AtStartOfDay(stamp.Date.PlusDays(1)).Offset != Offset.Zero;
        return Shows(IsEvening) ? IsEvening : layout.Vendor.Name == "oxford-man" && Shows(IsEveOfBritishSummerDay) ? IsEveOfBritishSummerDay : null;
    }
}
