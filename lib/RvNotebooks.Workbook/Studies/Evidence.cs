namespace RvNotebooks.Workbook;

/// <summary>How close our data are to a paper's.</summary>
public enum DataMatch
{
    /// <summary>Another market, or data whose likeness to the paper's is not known.</summary>
    OtherMarket,

    /// <summary>The same market, but other years, symbols or measures.</summary>
    Like,

    /// <summary>The paper's own data, or its own simulation.</summary>
    Same,
}

/// <summary>Our estimate of a claim's effect on one dataset.</summary>
/// <param name="Data">The data behind it.</param>
/// <param name="Estimate">The estimate, in the units of the published figure.</param>
public sealed record Evidence(Provenance Data, Estimate Estimate)
{
    /// <summary>The names by which a published number is joined to it.</summary>
    internal IReadOnlyDictionary<string, string> Keys { get; init; } = new Dictionary<string, string>();

    internal string Label => Data is Sample { Period: not "all" } part ? $"{part.Label}, {part.Period}"
        : Data is Sample sample ? sample.Label
        : Data.Name == "simulated" ? "simulated data"
        : Data.Name;

    /// <summary>The estimate and its data, as in "0.930 (0.907 to 0.955) on AORD (aord-1min)".</summary>
    public override string ToString() => $"{Estimate} on {Label}";

    /// <summary>Its place in the chapter's <c>datasets.csv</c>, which lists the public data closest first.</summary>
    internal (int Rank, DataMatch Match) Closeness(PublishedNumbers? datasets)
    {
        var symbols = (Data as Sample)?.Symbols;
        var kind = (Data as Sample)?.Kind;
        bool Names(string[] row) =>
            row[0] == Data.Name && (row[1] is "" || row[1] == kind || (symbols is [var only] && only == row[1]));
        var rank = datasets?.Rows.FindIndex(Names) ?? -1;
        return rank < 0 ? (int.MaxValue, DataMatch.OtherMarket) : (rank, datasets!.Rows[rank][2] switch
        {
            "same data" => DataMatch.Same,
            "like data" => DataMatch.Like,
            _ => DataMatch.OtherMarket,
        });
    }
}
