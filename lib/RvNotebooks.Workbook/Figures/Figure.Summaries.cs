using Deedle;

namespace RvNotebooks.Workbook;

public sealed partial class Figure
{
    /// <summary>
    /// Two models' mean losses against each other, with a panel for each loss, a point for each symbol, and the line on
    /// which they are equal.
    /// </summary>
    /// <param name="name">The name of its files.</param>
    /// <param name="caption">What it shows, as plain text.</param>
    /// <param name="scores">Scores by symbol at one horizon, with <paramref name="across"/> as their benchmark.</param>
    /// <param name="across">The model on the x axis.</param>
    /// <param name="up">The model on the y axis.</param>
    /// <exception cref="InputException">
    /// The frame has no scores of <paramref name="up"/> against <paramref name="across"/>.
    /// </exception>
    public static Figure Pairs(string name, string caption, Frame<int, string> scores, string across, string up)
    {
        var figure = new Figure(name, caption, across, up).LogX().LogY();
        var scored = scores.Keep("model", up).Keep("benchmark", across).Without("ratio", "");
        if (scored.RowCount == 0)
        {
            throw new InputException($"{name}: there are no scores of {up} with {across} as the benchmark.");
        }

        // Dividing by the ratio puts the benchmark's loss on the same origins as the model's.
        static double[] Rival(Frame<int, string> rows) =>
            [.. rows.Numbers("value").Zip(rows.Numbers("ratio"), (loss, ratio) => loss / ratio)];
        foreach (var (loss, rows) in scored.By("loss"))
        {
            double[] all = [.. rows.Numbers("value"), .. Rival(rows)];
            var below = rows.Numbers("ratio").Count(ratio => ratio < 1);
            figure.Panel($"{loss}: {below} of {rows.RowCount} below the line", $"{loss} of {across}", $"{loss} of {up}")
                .Segment(all.Min(), all.Min(), all.Max(), all.Max())
                .Each(rows.By("kind"),
                    (panel, kind) => panel.Points(Rival(kind.Rows), kind.Rows.Numbers("value"), kind.Key));
        }

        return figure;
    }

    /// <summary>
    /// A forest plot: a line for each label, the first on top, with its value as a point and its interval as a bar.
    /// Where an end is NaN there is no bar. Long labels are wrapped.
    /// </summary>
    public Figure Forest(
        IEnumerable<string> labels, IEnumerable<double> values, IEnumerable<double> lower, IEnumerable<double> upper,
        string? name = null)
    {
        var centre = values.ToArray();
        var pen = Pen(name);
        double?[] Reach(IEnumerable<double> ends, int sign) =>
            Plot.Numbers(SameLength(ends.ToArray(), centre.Length).Zip(centre, (end, mid) => sign * (end - mid)));
        Current.Y.IsReversed = true;
        Current.X.Values(lower.Concat(upper));
        return Add(
            new()
            {
                ["type"] = "scatter",
                ["mode"] = "markers",
                ["x"] = Current.X.Values(centre),
                ["y"] = SameLength(Current.Y.Values(labels.Select(Wrapped)), centre.Length),
                ["marker"] = new { color = pen.Color, symbol = pen.Symbol, size = 8 },
                ["error_x"] = new
                {
                    type = "data",
                    array = Reach(upper, 1),
                    arrayminus = Reach(lower, -1),
                    color = pen.Color,
                    thickness = 1.4
                },
            },
            name);
    }

    /// <summary>
    /// A hierarchy on a <see cref="Diagram"/>. Each series hangs from the smallest one that holds it, so a grouped
    /// structure is drawn as its two trees. With over eight bottom series it grows from left to right.
    /// </summary>
    public Figure Tree(Hierarchy tree)
    {
        string[] Above(string name) =>
            [.. tree.Upper.Where(up => up != name && !tree.PartsOf(name).Except(tree.PartsOf(up)).Any())];
        string? Parent(string name) => Above(name).MinBy(up => tree.PartsOf(up).Count);
        var leaves = tree.Bottom.OrderBy(leaf => tree.Upper.ToList().IndexOf(Parent(leaf)!)).ToList();
        (double X, double Y) Place(string name)
        {
            var (middle, depth) = (tree.PartsOf(name).Average(leaves.IndexOf), Above(name).Length);
            return leaves.Count > 8 ? (depth, -middle) : (middle, -depth);
        }

        foreach (var name in tree.Series)
        {
            var (x, y) = Place(name);
            if (Parent(name) is { } parent)
            {
                Segment(x, y, Place(parent).X, Place(parent).Y);
            }

            Text(x, y, name, boxed: true);
        }

        return this;
    }

    private static string Wrapped(string label)
    {
        const int Width = 52;
        List<string> lines = [""];
        foreach (var word in label.Split(' '))
        {
            if (lines[^1].Length > 0 && lines[^1].Length + word.Length >= Width)
            {
                lines.Add("");
            }

            lines[^1] += lines[^1].Length > 0 ? " " + word : word;
        }

        return string.Join('\n', lines);
    }
}
