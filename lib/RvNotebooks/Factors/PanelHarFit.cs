namespace RvNotebooks;

/// <summary>A <see cref="PanelHar"/> estimated on a whole sample.</summary>
public sealed class PanelHarFit
{
    internal PanelHarFit(FactorWindow window, PanelRows rows, LocalDate[] dates, StandardErrors errors, BacktestNote[] notes)
    {
        (Stocks, Slopes, Residuals, Components, Dates, Notes) = (window.Stocks, window.Slopes, window.Residuals, window.Components, dates, notes);
        var y = rows.Index.Target(0)[window.Start..window.End].ToArray();
        (string, IReadOnlyList<double>)[] own = [.. rows.Index.Regressors.Select(r => r.Name).Zip(rows.Index.Columns(window.Start, window.End))];
        WithoutFactors = Regression.Fit(y, own, errors);
        WithFactors = Regression.Fit(y, [.. own, .. window.Factors.Select((f, j) => ($"f{j + 1}", (IReadOnlyList<double>)f))], errors);
    }

    /// <summary>The stocks that took part.</summary>
    public IReadOnlyList<string> Stocks { get; }

    /// <summary>Each stock's CCE slopes on its own regressors; none under <see cref="FactorSource.Levels"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Slopes { get; }

    /// <summary>The last day of each row's target, on which its residuals and factors become known.</summary>
    public IReadOnlyList<LocalDate> Dates { get; }

    /// <summary>Each stock's residuals û of equation 28, which still hold the factors.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Residuals { get; }

    /// <summary>The residuals' principal components.</summary>
    public PrincipalComponents Components { get; }

    /// <summary>The index on the observed factors and its own regressors.</summary>
    public RegressionFit WithoutFactors { get; }

    /// <summary>The same with the factors <c>f1</c>, <c>f2</c>, … of the target day.</summary>
    public RegressionFit WithFactors { get; }

    /// <summary>The days that were filled in and the stocks that were left out.</summary>
    public IReadOnlyList<BacktestNote> Notes { get; }

    /// <summary>The index's regression with the factors.</summary>
    public override string ToString() => WithFactors.ToString();
}
