namespace RvNotebooks.Workbook;

public sealed partial class Study
{
    private readonly List<Claim> claims = [];

    /// <summary>Displays and saves the verdict on one of a paper's claims. On simulated data an empirical claim is recorded as not testable.</summary>
    /// <param name="id">A short name, such as <c>harp-beats-har</c>. It may be used again for other data.</param>
    /// <param name="statement">The claim, in plain text.</param>
    /// <param name="published">The paper's figure, which is labelled as quoted.</param>
    /// <param name="ours">Our figure.</param>
    /// <param name="verdict">A computed verdict: see <see cref="Verdicts"/>.</param>
    /// <param name="data">The data behind our figure.</param>
    /// <param name="kind">What the claim is about.</param>
    public void Claim(string id, string statement, string published, string ours, Verdict verdict, Provenance data, ClaimKind kind = ClaimKind.Empirical) =>
        Claim(id, statement, published, ours, verdict, [data], kind);

    /// <summary>The same, for a figure that rests on several datasets. It counts as simulated if any of them is.</summary>
    public void Claim(string id, string statement, string published, string ours, Verdict verdict, IEnumerable<Provenance> data, ClaimKind kind = ClaimKind.Empirical)
    {
        var caption = Complete("", statement, data);
        Record(new Claim(
            Chapter, Exhibit.FileName(id), statement, published, ours, verdict, kind,
            caption.DataNames, caption.Source(text => text, text => text), caption.IsSimulated));
    }

    /// <summary>
    /// The claims saved in the output folder by every chapter that has been run there, by chapter and notebook.
    /// </summary>
    public IReadOnlyList<Claim> SavedClaims() => ClaimFile.ReadAll(settings.Output);

    private void Record(Claim claim)
    {
        if (claims.RemoveAll(other => other.Key == claim.Key) > 0 && host is not InteractiveHost)
        {
            throw new InvalidOperationException($"The claim {claim.Id} is made twice for {claim.Data}.");
        }

        claims.Add(claim);
        host.Display(claim.Html, $"{claim.Statement} Verdict: {claim.Verdict.Words()}.");
        host.SaveClaims(ClaimFile.Write(claims));
    }
}
