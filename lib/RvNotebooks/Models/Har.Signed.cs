namespace RvNotebooks;

public static partial class Har
{
    /// <summary><c>har-rs-i</c>: <see cref="Semivariance"/> under the name it has in equation 6 of Qiu, Xie, Yu and Zhou (2019).</summary>
    public static HarModel RsI => Semivariance with { Name = "har-rs-i" };

    /// <summary><c>har-rs-ii</c>: <see cref="RsI"/> with a leverage term, RV on days whose return <c>ret</c> is negative (their equation 7).</summary>
    public static HarModel RsII => new("har-rs-ii", [RvOnFallingDays, .. RsI.Regressors]);

    /// <summary><c>har-sj-i</c>: the daily term replaced by the signed jump RS⁺ − RS⁻ and bipower variation (their equation 8).</summary>
    public static HarModel SjI => new("har-sj-i", [SemivarianceGap, Regressor.Of("bv"), Rv.Mean(5), Rv.Mean(22)]);

    /// <summary><c>har-sj-ii</c>: <see cref="SjI"/> with one slope for negative signed jumps and one for positive (their equation 9).</summary>
    public static HarModel SjII => new("har-sj-ii",
        [SemivarianceGap.Map("sj_neg", sj => Math.Min(sj, 0)), SemivarianceGap.Map("sj_pos", sj => Math.Max(sj, 0)), .. SjI.Regressors.Skip(1)]);

    private static Regressor SemivarianceGap => new("sj", past => past.Last("rs_pos") - past.Last("rs_neg"));

    private static Regressor RvOnFallingDays => new("rv × (ret < 0)", past => past.Last("ret") switch { < 0 => past.Last("rv"), >= 0 => 0, _ => double.NaN });
}
