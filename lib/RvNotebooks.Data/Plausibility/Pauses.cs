namespace RvNotebooks.Data;

/// <summary>
/// Finds the times of day at which the price never moves. As zero returns they bias every measure but RV.
/// </summary>
internal static class Pauses
{
    private const int MostDays = 250;

    /// <summary>A warning with the hours that the prices show; null if they fill those of the calendar.</summary>
    public static string? Warning(ReturnGrid grid)
    {
        var (slots, days) = (grid.ReturnsPerDay, new List<int>());
        var stills = new int[slots];
        for (var d = grid.Count - 1; d >= 0 && days.Count < MostDays; d--)
        {
            if (grid[d].Length == slots)
            {
                days.Add(d);
                CountStills(grid[d], stills);
            }

            // Nearly every file shows within a few weeks that it has none.
            if (days.Count == 20 && stills.Max() < 15)
            {
                return null;
            }
        }

        return days.Count > 0 && stills.Max() >= 0.95 * days.Count
            ? Describe(grid, days.Count, grid.Dates[days[0]], stills)
            : null;
    }

    private static void CountStills(ReadOnlySpan<double> returns, int[] stills)
    {
        for (var i = 0; i < stills.Length; i++)
        {
            stills[i] += returns[i] == 0 ? 1 : 0;
        }
    }

    private static string? Describe(ReturnGrid grid, int days, LocalDate last, int[] stills)
    {
        var slots = stills.Length;

        // A run counts only if it is too long to be chance, given how often the price stands still elsewhere.
        var chance = Math.Max(0.05, stills.Order().ElementAt(slots / 10) / (double)days);
        chance = Math.Max(
            chance,
            stills.Where(count => count < days).Select(count => count / (double)days).DefaultIfEmpty(1).Average());
        chance = days > 1 ? chance : Math.Max(chance, stills.Average());
        var pauses = new List<(int From, int To)>();
        for (var (from, to) = (0, 0); from < slots; from = ++to)
        {
            while (to < slots && stills[to] >= 0.95 * days)
            {
                to++;
            }

            var isLong = (to - from) * grid.Interval >= Duration.FromMinutes(15);
            pauses.AddRange(isLong && Math.Pow(chance, (to - from) * days) < 1e-6 ? [(from, to)] : []);
        }

        if (pauses.Count == 0 || pauses.Sum(pause => pause.To - pause.From) == slots)
        {
            return null;
        }

        var stretches = grid.Calendar.StretchesOn(last);
        string Clock(int slot, bool isOpen) =>
            At(stretches, slot * grid.Interval, isOpen).InZone(grid.Calendar.Zone).TimeOfDay
                .ToString("HH':'mm", null);
        var shut = string.Join(
            " or ", pauses.Select(pause => $"from {Clock(pause.From, true)} to {Clock(pause.To, false)}"));
        int[] edges = [0, .. pauses.SelectMany(pause => new[] { pause.From, pause.To }), slots];
        var hours = string.Join(',', edges.Chunk(2).Where(open => open[0] < open[1])
            .Select(open => $"{Clock(open[0], true)}-{Clock(open[1], false)}"));
        var advice = grid.Calendar.HasBreaks ? "give its hours with --exchange"
            : $"use --exchange {CodeFor(hours, last) ?? $"{hours}@{grid.Calendar.Zone.Id}"}";
        return $"The price never moves {shut}. Those zero returns raise the quarticity and bias the jump tests. "
            + $"If the market takes a break then, {advice}.";
    }

    /// <summary>An exchange that has these very hours, with a break, which few share.</summary>
    private static string? CodeFor(string hours, LocalDate date) => TradingCalendar.Codes.FirstOrDefault(
        code => TradingCalendar.Parse(code).RegularHoursOn(date) is { HasBreaks: true } own && own.ToString() == hours);

    private static Instant At((Instant Open, Instant Close)[] stretches, Duration traded, bool isOpen)
    {
        foreach (var (open, close) in stretches)
        {
            if (isOpen ? traded < close - open : traded <= close - open)
            {
                return open + traded;
            }

            traded -= close - open;
        }

        return stretches[^1].Close;
    }
}
