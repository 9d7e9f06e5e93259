namespace RvNotebooks.Data;

/// <summary>A day whose values look wrong.</summary>
/// <param name="Date">The day.</param>
/// <param name="What">What was seen and its likely cause, as a clause.</param>
/// <param name="IsImpossible">No market does this. Otherwise it may be real, and no policy removes the day.</param>
internal sealed record Finding(LocalDate Date, string What, bool IsImpossible)
{
    private const int MostDays = 4;

    /// <summary>The days that the policy removes.</summary>
    public static HashSet<LocalDate> ToDrop(List<Finding> findings, ImpossibleDays policy) =>
        [.. findings.Where(one => one.IsImpossible && policy == ImpossibleDays.Drop).Select(one => one.Date)];

    /// <summary>One warning for the impossible days and one for the doubtful ones, each naming the first few.</summary>
    public static void Report(List<Finding> findings, ImpossibleDays policy, Tally tally)
    {
        var days = findings.OrderBy(one => one.Date).ThenBy(one => !one.IsImpossible).DistinctBy(one => one.Date);
        var byKind = days.ToLookup(one => one.IsImpossible);
        tally.ImpossibleDays.AddRange(byKind[true].Select(one => one.Date));
        if (byKind[true].Any())
        {
            tally.Warnings.Add(policy == ImpossibleDays.Drop
                ? $"Dropped as impossible: {List([.. byKind[true]])}."
                : $"Impossible values: {List([.. byKind[true]])}. They are in the results: "
                    + "mend the file, or leave such days out with --impossible-days drop.");
        }

        if (byKind[false].Any())
        {
            tally.Warnings.Add($"Doubtful values: {List([.. byKind[false]])}. They may be real, and are kept: "
                + "check them at their source.");
        }
    }

    private static string List(List<Finding> days) =>
        string.Join("; ", days.Take(MostDays).Select(day => $"on {day.Date.Iso()} {day.What}"))
        + (days.Count > MostDays ? $"; and {CleaningReport.List([.. days.Skip(MostDays).Select(d => d.Date)])}" : "");
}
