using static System.FormattableString;

namespace RvNotebooks;

/// <summary>Gathers what is said of each symbol, so that a remark on many is told once.</summary>
internal sealed class SymbolRemarks
{
    private const int MostNamed = 5;
    private readonly List<(string Symbol, string Text)> remarks = [];

    public static string Few(IReadOnlyList<string> symbols) => string.Join(", ", symbols.Take(MostNamed))
        + (symbols.Count > MostNamed ? Invariant($" and {symbols.Count - MostNamed} more") : "");

    public Action<string> Of(string symbol) => text => remarks.Add((symbol, text));

    public void Tell(string subject, Action<string>? report)
    {
        foreach (var same in remarks.Distinct().GroupBy(remark => remark.Text, remark => remark.Symbol))
        {
            report?.Invoke($"{subject} for {Few([.. same])}: {same.Key}.");
        }
    }
}
