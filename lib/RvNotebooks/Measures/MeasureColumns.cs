using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;

namespace RvNotebooks;

/// <summary>
/// What a column holds, which decides how its units change and whether filtered returns give it a twin.
/// </summary>
internal enum MeasureKind
{
    /// <summary>An estimator in squared returns. A daily file may hold it.</summary>
    Variance,

    /// <summary>An estimator in fourth powers. A daily file may hold it.</summary>
    Quarticity,

    /// <summary>In squared returns, and derived from the estimators.</summary>
    Part,

    /// <summary>Without units.</summary>
    Statistic,

    /// <summary>A count, return or price. It has no filtered twin.</summary>
    Path,
}

/// <summary>
/// The one definition of each realized measure. Grids, filtering, the readers and changes of units all follow it.
/// </summary>
/// <param name="options">The jump test, and whether multipowers allow for staleness.</param>
/// <param name="hasPath">Whether the <see cref="MeasureKind.Path"/> columns are written too.</param>
/// <param name="listing">If given, nothing is measured, and the columns are listed there.</param>
internal sealed class MeasureColumns(
    FilterOptions options, bool hasPath, OrderedDictionary<string, MeasureKind>? listing = null)
{
    private readonly int[] written = listing is not null ? []
        : [.. Enumerable.Range(0, Kinds.Count).Where(c => hasPath || Kinds.GetAt(c).Value != MeasureKind.Path)];

    private readonly double critical = listing is not null ? 0
        : options.Level is > 0 and < 1 ? Normal.InvCDF(0, 1, 1 - options.Level)
        : throw new InputException("The jump test's level must lie between 0 and 1.");

    /// <summary>Every column, in order.</summary>
    public static OrderedDictionary<string, MeasureKind> Kinds { get; } = List();

    /// <summary>Null for a name that is none of these columns.</summary>
    public static MeasureKind? KindOf(string? name) =>
        name is not null && Kinds.TryGetValue(name, out var kind) ? kind : null;

    /// <summary>Measures a day or bucket into a row of the columns, and gives its closing price.</summary>
    [SkipLocalsInit]
    public double Write(ReadOnlySpan<double> returns, ReadOnlySpan<double[]> columns, int row, double open = 0)
    {
        var plain = listing is null ? RealizedMeasures.Of(returns) : default;
        var multi = options.StalenessRobust && returns.Contains(0.0)
            ? RealizedMeasures.Of(Staleness.Rescale(returns)) : plain;
        var (zBns, zMedRv) = (multi.ZBns, multi.ZMedRv);
        var (z, robust) = options.Test == JumpTest.Bipower ? (zBns, multi.Bv) : (zMedRv, multi.MedRv);
        var jump = double.IsNaN(z) ? double.NaN : z > critical ? Math.Max(plain.Rv - robust, 0) : 0;
        var (total, high, low) = Cumulate(hasPath ? returns : []);
        double Price(double cumulated) => hasPath ? open * Math.Exp(cumulated) : 0;
        var close = Price(total);

        // This is the order of the CSV files, so a new measure goes last.
        ReadOnlySpan<double> values =
        [
            Column("n", MeasureKind.Path, returns.Length),
            Column("rv", MeasureKind.Variance, plain.Rv),
            Column("bv", MeasureKind.Variance, multi.Bv),
            Column("rs_pos", MeasureKind.Variance, plain.RsPos),
            Column("rs_neg", MeasureKind.Variance, plain.RsNeg),
            Column("rq", MeasureKind.Quarticity, plain.Rq),
            Column("tpq", MeasureKind.Quarticity, multi.Tpq),
            Column("medrv", MeasureKind.Variance, multi.MedRv),
            Column("medrq", MeasureKind.Quarticity, multi.MedRq),
            Column("z_bns", MeasureKind.Statistic, zBns),
            Column("minrv", MeasureKind.Variance, multi.MinRv),
            Column("z_medrv", MeasureKind.Statistic, zMedRv),
            Column("signed_jump", MeasureKind.Part, plain.SignedJump),
            Column("jump", MeasureKind.Part, jump),
            Column("continuous", MeasureKind.Part, plain.Rv - jump),
            Column("ret", MeasureKind.Path, total),
            Column("open", MeasureKind.Path, open),
            Column("high", MeasureKind.Path, Price(high)),
            Column("low", MeasureKind.Path, Price(low)),
            Column("close", MeasureKind.Path, close),
        ];
        for (var c = 0; c < written.Length; c++)
        {
            columns[c][row] = values[written[c]];
        }

        return close;
    }

    private static OrderedDictionary<string, MeasureKind> List()
    {
        OrderedDictionary<string, MeasureKind> kinds = [];
        new MeasureColumns(new(), hasPath: false, kinds).Write(returns: [], columns: [], row: 0);
        return kinds;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static (double Total, double High, double Low) Cumulate(ReadOnlySpan<double> returns)
    {
        double total = 0, high = 0, low = 0;
        foreach (var r in returns)
        {
            total += r;
            high = double.MaxNative(high, total);
            low = double.MinNative(low, total);
        }

        return (total, high, low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Column(string name, MeasureKind kind, double value)
    {
        listing?.Add(name, kind);
        return value;
    }
}
