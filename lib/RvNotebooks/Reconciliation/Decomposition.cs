using System.Buffers;

namespace RvNotebooks;

/// <summary>
/// A split of each day's realized variance into parts that add up to it: every intraday return goes to one part, and a part is the
/// sum of its squared returns. A part is read from its column if the series has one, and else computed from the intraday returns.
/// </summary>
public sealed partial class Decomposition
{
    private readonly string[] parts;
    private readonly string[] columns;
    private readonly Func<Classifier>? start;

    private Decomposition(string[] parts, string[] columns, Func<Classifier>? start)
    {
        (this.parts, this.columns, this.start) = (parts, columns, start);
        if (parts.Length == 0 || parts.Distinct().Count() < parts.Length)
        {
            throw new InputException("A decomposition needs at least one part, and a different name for each.");
        }
    }

    /// <summary>Writes the part of each of the origin's returns.</summary>
    private delegate void Classifier(History past, Span<int> parts);

    /// <summary>The parts' names in a hierarchy, such as <c>SV⁻</c> or <c>T2PV1</c>.</summary>
    public IReadOnlyList<string> Parts => parts;

    /// <summary>The parts' columns in a series. The names carry the settings, so that two decompositions never share one by accident.</summary>
    public IReadOnlyList<string> Columns => columns;

    /// <summary>Each part's value at the origin, as a regressor.</summary>
    public IReadOnlyList<Regressor> Regressors => [.. parts.Select((part, p) => new Regressor(part, past => Part(past, p)))];

    /// <summary>Whether the classifier estimates something from earlier days, and so must be walked through a series once.</summary>
    private bool Learns { get; init; }

    /// <summary>The decompositions that were crossed to make this one, each with the part of it to which each of ours belongs.</summary>
    private (Decomposition Factor, int[] PartOf)[] Margins { get; init; } = [];

    /// <summary>
    /// The crossing with another decomposition: a part for each pair (equation 9 of Caporin, Di Fonzo and Girolimetto 2023).
    /// This one's part changes fastest: T1SV⁻, T2SV⁻, … for time of day crossed with sign.
    /// </summary>
    /// <exception cref="InputException">One of the two is made of daily columns, which do not say where each return went.</exception>
    public Decomposition Cross(Decomposition other)
    {
        if (start is not { } startThis || other.start is not { } startOther)
        {
            throw new InputException("Only decompositions of intraday returns can be crossed.");
        }

        var size = parts.Length;
        int[] cells = [.. Enumerable.Range(0, size * other.parts.Length)];
        int[] ours = [.. cells.Select(cell => cell % size)], theirs = [.. cells.Select(cell => cell / size)];
        static IEnumerable<(Decomposition, int[])> WithMargins(Decomposition factor, int[] partOf) =>
            factor.Margins.Select(margin => (margin.Factor, Array.ConvertAll(partOf, p => margin.PartOf[p]))).Prepend((factor, partOf));
        return new(
            [.. cells.Select(cell => parts[ours[cell]] + other.parts[theirs[cell]])],
            [.. cells.Select(cell => $"{columns[ours[cell]]}&{other.columns[theirs[cell]]}")],
            () => Crossed(startThis(), startOther(), size))
        {
            Learns = Learns || other.Learns,
            Margins = [.. WithMargins(this, ours), .. WithMargins(other, theirs)],
        };
    }

    /// <summary>RV above the parts, with a level of subtotals for each decomposition named. Two levels make a grouped structure.</summary>
    /// <param name="subtotals">Decompositions that were crossed to make this one.</param>
    /// <exception cref="InputException">One was not.</exception>
    public Hierarchy Hierarchy(params Decomposition[] subtotals)
    {
        int[] PartOf(Decomposition level) => Array.Find(Margins, margin => margin.Factor.columns.SequenceEqual(level.columns)).PartOf
            ?? throw new InputException($"The parts {level} are not sums of the parts {this}.");
        return new("RV", parts,
        [
            .. from level in subtotals
               let partOf = PartOf(level)
               from subtotal in level.parts.Index()
               select (subtotal.Item, parts.Where((_, p) => partOf[p] == subtotal.Index).ToArray()),
        ]);
    }

    /// <summary>Each part's values, in the series' units. A row's values use that row and earlier ones only.</summary>
    /// <exception cref="InputException">The series has neither the parts' columns nor intraday returns.</exception>
    public double[][] Split(MeasureSeries series)
    {
        if (columns.All(series.Has))
        {
            return [.. columns.Select(column => series[column].ToArray())];
        }

        var (all, row) = (new History(series, series, series.Count), new double[parts.Length]);
        var classifier = Start(all);
        var result = Array.ConvertAll(parts, _ => new double[series.Count]);
        for (var t = 0; t < series.Count; t++)
        {
            Accumulate(classifier, all.Through(t), row);
            for (var p = 0; p < row.Length; p++)
            {
                result[p][t] = row[p];
            }
        }

        return result;
    }

    /// <summary>The series with the parts as <see cref="Columns"/>, which spares each model from computing them again.</summary>
    /// <inheritdoc cref="Split" path="/exception"/>
    public MeasureSeries AddTo(MeasureSeries series) => columns.Zip(Split(series)).Aggregate(series, (grown, part) => grown.With(part.First, part.Second));

    /// <summary>The parts' names.</summary>
    public override string ToString() => string.Join(" + ", parts);

    /// <summary>Writes the parts of the origin's row.</summary>
    internal void Read(History past, Span<double> values)
    {
        var found = 0;
        for (; found < columns.Length && past.Has(columns[found]); found++)
        {
            values[found] = past.Last(columns[found]);
        }

        if (found < columns.Length)
        {
            var classifier = Start(past);
            Accumulate(Learns ? throw new InputException($"The parts {this} depend on earlier days: add them to the series first, with AddTo.") : classifier, past, values);
        }
    }

    private static Classifier Crossed(Classifier fast, Classifier slow, int size) => (past, cells) =>
    {
        var other = ArrayPool<int>.Shared.Rent(cells.Length);
        fast(past, cells);
        slow(past, other.AsSpan(0, cells.Length));
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] += size * other[i];
        }

        ArrayPool<int>.Shared.Return(other);
    };

    private static void Accumulate(Classifier classifier, History past, Span<double> values)
    {
        var returns = past.Returns;
        var partOf = ArrayPool<int>.Shared.Rent(returns.Length);
        classifier(past, partOf.AsSpan(0, returns.Length));
        values.Clear();
        for (var i = 0; i < returns.Length; i++)
        {
            values[partOf[i]] += returns[i] * returns[i];
        }

        ArrayPool<int>.Shared.Return(partOf);
    }

    private Classifier Start(History past) => start is not null && past.HasIntraday ? start() : throw new InputException(
        $"{past.Symbol}: the parts {this} need {(start is null ? "" : "intraday prices, or ")}a column '{columns.First(column => !past.Has(column))}', which the data lack.");

    private double Part(History past, int part)
    {
        if (past.Has(columns[part]))
        {
            return past.Last(columns[part]);
        }

        var values = new double[parts.Length];
        Read(past, values);
        return values[part];
    }
}
