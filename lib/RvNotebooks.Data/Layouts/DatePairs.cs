namespace RvNotebooks.Data;

/// <summary>Series pasted side by side, each after a date column of its own: Date, ACME, Date, BOLT.</summary>
internal static class DatePairs
{
    /// <summary>The date columns, if there are several, each with values after it; else none.</summary>
    public static List<int> Find(InputTable table, string[] names, TimeColumns time)
    {
        if (time.DateColumn < 0 || time.ClockColumn >= 0 || names.Length < 4 || table.Options.Fields?.ContainsKey("date") == true)
        {
            return [];
        }

        int Days(int c) => table.Cells(c).Take(100).Distinct().Count();
        bool IsDates(int c) => names[c] != "-" && (IsCalledDate(names[c])
            ? table.Mostly(c, cell => StampParser.IsStamp(cell) || new StampParser(DateOrder.Mdy, true).TryParse(cell, out _))
            : table.Mostly(c, cell => !Numbers.IsNumber(cell) && StampParser.IsStamp(cell))) && 2 * Days(c) > Days(time.DateColumn);
        var dates = Enumerable.Range(0, names.Length - 1).Where(IsDates).ToList();
        dates.RemoveAll(c => dates.Contains(c + 1) || !table.Mostly(c + 1, Numbers.IsNumber));
        return dates.Count > 1 && dates.Contains(time.DateColumn) ? dates : [];
    }

    /// <summary>Refuses pairs whose values have one name, or belong to no symbol.</summary>
    public static void RequireSymbols(InputTable table, string[] names, List<int> dates)
    {
        bool Differ(string[] row) => dates.Select(row.ElementAtOrDefault).Distinct().Count() > 1;
        if (dates.Count > 0 && dates.TrueForAll(c => IsCalledDate(names[c]) || names[c].Length == 0)
            && dates.Exists(c => ColumnNames.Field(names[c + 1]) is not null) && table.Sample.Exists(Differ))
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
            Series = layout.Series.ConvertAll(one => one with { Time = times[dates.LastOrDefault(c => c < one.Main.Value, dates[0])] }),
            Notes = [.. layout.Notes, $"It has {dates.Count} date columns, and each series was given its own dates."],
        };
    }

    private static bool IsCalledDate(string name) => ColumnNames.IsTime(name.TrimEnd("0123456789._ ".ToCharArray()));

    private static InputException Refusal(InputTable table, string advice) =>
        table.Error($"it has several date columns, which differ, for series side by side. {advice}");
}
