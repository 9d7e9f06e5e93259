using Deedle;

namespace RvNotebooks.Workbook;

public sealed partial class Figure
{
    /// <summary>
    /// Mean loss against the horizon, with a panel for each symbol, a line for each model, and a marker wherever the
    /// model is in the confidence set.
    /// </summary>
    /// <param name="name">The name of its files.</param>
    /// <param name="caption">What it shows, as plain text.</param>
    /// <param name="scores">
    /// One loss's scores of the models to draw, as from <see cref="SymbolScores.ScoreEachSymbol"/>.
    /// </param>
    /// <param name="alpha">A model is in the set if its <c>set_p</c> is at least this.</param>
    /// <exception cref="InputException">The frame is empty or lacks a column.</exception>
    public static Figure ByHorizon(string name, string caption, Frame<int, string> scores, double alpha)
    {
        const int Columns = 3, Margin = 130, RowHeight = 190;
        var symbols = scores.By("symbol");
        var loss = scores.Labels("loss").FirstOrDefault() ?? throw new InputException($"{name} has no scores to draw.");
        var figure = new Figure(name, caption, "Days ahead", loss)
            .Layout(Math.Min(Columns, symbols.Count), Margin + (RowHeight * ((symbols.Count + Columns - 1) / Columns)));
        foreach (var (symbol, rows) in symbols)
        {
            figure.Panel(symbol);
            foreach (var (model, line) in rows.By("model"))
            {
                var (horizons, values) = (line.Numbers("horizon"), line.Numbers("value"));
                figure.Line(horizons, values, model).Current.Traces[^1]["mode"] = "lines";
                figure.Points(
                    horizons, values.Zip(line.Numbers("set_p"), (value, p) => p >= alpha ? value : double.NaN), model);
            }
        }

        return figure;
    }
}
