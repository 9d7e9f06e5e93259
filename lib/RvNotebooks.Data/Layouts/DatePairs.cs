namespace RvNotebooks.Data;

/// <summary>Series pasted side by side, each after a date column of its own: Date, ACME, Date, BOLT.</summary>
internal static class DatePairs
{
    /// <summary>The date columns, if there are several, each with values after it; else none.</summary>
    public static List<int> Find(InputTable table, string[] names, TimeColumns time)
    {
        if (time.DateColumn < 0 || time.ClockColumn >= 0 || names.Length < 4
            || table.Options.Fields?.ContainsKey("date") == true)
        {
            return [];
        }

        int Days(int c) => table.Cells(c).Take(100).Distinct().Count();
        bool IsDates(int c) => names[c] != "-" && (IsCalledDate(names[c])
            ? table.Mostly(c, cell =>
                StampParser.IsStamp(cell) || new StampParser(DateOrder.Mdy, true).TryParse(cell, out _))
            : table.Mostly(c, cell => !Numbers.IsNumber(cell) && StampParser.IsStamp(cell)))
            && 2 * Days(c) > Days(time.DateColumn);
        var dates = Enumerable.Range(0, names.Length - 1).Where(IsDates).ToList();
        dates.RemoveAll(c => dates.Contains(c + 1) || !table.Mostly(c + 1, Numbers.IsNumber));

        // A namesake of the date column with no values after it leaves open which series it dates.
        bool IsStray(int c) => c != time.DateColumn && !dates.Contains(c) && IsCalledDate(names[c])
            && Stem(names[c]) == Stem(names[time.DateColumn]) && IsDates(c) && !AreOneClock(table, time.DateColumn, c);
        if (Enumerable.Range(0, names.Length).Any(IsStray))
        {
            throw Refusal(
                table, "Put each date column before its values, or choose one for all with --column date=NAME");
        }

        return dates.Count > 1 && dates.Contains(time.DateColumn) ? dates : [];
    }

    /// <summary>Refuses pairs whose values have one name, or belong to no symbol.</summary>
    public static void RequireSymbols(InputTable table, string[] names, List<int> dates)
    {
        if (dates.Count > 0 && dates.TrueForAll(c => IsCalledDate(names[c]) || names[c].Length == 0)
            && dates.Exists(c => ColumnNames.Field(names[c + 1]) is not null)
            && dates.Skip(1).Any(other => !AreOneClock(table, dates[0], other)))
        {
            throw Refusal(table, "Name each series after its symbol, as in --columns date,ACME,date,BOLT");
        }
    }

    /// <summary>Gives each series the date column before it.</summary>
    public static Layout Assign(Layout layout, string[] names, List<int> dates)
    {
        var table = layout.Table;
        if (dates.Count == 0 || layout.Series.Count < 2)
        {
            return layout;
        }

        if (layout.Kind != TableKind.Daily)
        {
            return table.Sample.Exists(row => dates.Select(row.ElementAtOrDefault).Distinct().Count() > 1)
                ? throw Refusal(table, "Read one series at a time, as in --columns -,-,date,price")
                : layout;
        }

        var times = dates.ToDictionary(
            own => own, own => new TimeColumns(table, layout.Vendor, [.. Enumerable.Repeat("-", own), "date"]));
        return layout with
        {
            Series = layout.Series.ConvertAll(
                one => one with { Time = times[dates.LastOrDefault(c => c < one.Main.Value, dates[0])] }),
            Notes = [.. layout.Notes, $"It has {dates.Count} date columns, and each series was given its own dates."],
        };
    }

    /// <summary>
    /// Whether two columns spell the same moments, if in other zones, as a stamp and its Unix time do.
    /// </summary>
    private static bool AreOneClock(InputTable table, int one, int other)
    {
        var (first, second, offsets) = (table.Stamps(one), table.Stamps(other), new HashSet<long>());
        foreach (var row in table.Sample.Where(row => row.ElementAtOrDefault(one) != row.ElementAtOrDefault(other)))
        {
            var areRead = first.TryParse(row.ElementAtOrDefault(one) ?? string.Empty, out var left)
                & second.TryParse(row.ElementAtOrDefault(other) ?? string.Empty, out var right);
            offsets.Add(areRead ? left.Clock - right.Clock : Stamp.DayLength);
        }

        return offsets.Count <= 3 && offsets.All(offset => Math.Abs(offset) < Stamp.DayLength);
    }

    private static bool IsCalledDate(string name) => ColumnNames.IsTime(Stem(name));

    private static string Stem(string name) => name.TrimEnd("0123456789._ ".ToCharArray());

    private static InputException Refusal(InputTable table, string advice) =>
        table.Error($"it has several date columns, which differ, for series side by side. {advice}");
}
