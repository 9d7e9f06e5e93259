namespace RvNotebooks;

/// <summary>A loss function; lower is better.</summary>
/// <param name="Name">Its label.</param>
/// <param name="Of">The loss, from the actual value and then the forecast.</param>
/// <param name="NeedsPositive">Whether it is defined only if both are above zero.</param>
public sealed record Loss(string Name, Func<double, double, double> Of, bool NeedsPositive = false)
{
    /// <summary>Squared error. Its ranking is robust to noise in the target (Patton 2011).</summary>
    public static Loss Mse { get; } = new("MSE", (actual, forecast) => (actual - forecast) * (actual - forecast));

    /// <summary>Absolute error. It favours forecasts of the median.</summary>
    public static Loss Mae { get; } = new("MAE", (actual, forecast) => Math.Abs(actual - forecast));

    /// <summary>x − ln x − 1 with x = actual/forecast: free of units, and robust to noise in the target (Patton 2011).</summary>
    public static Loss Qlike { get; } = new("QLIKE", (actual, forecast) => (actual / forecast) - Math.Log(actual / forecast) - 1, NeedsPositive: true);

    /// <inheritdoc/>
    public override string ToString() => Name;
}

/// <summary>What a loss such as QLIKE does with a forecast of zero or less.</summary>
public enum NonPositiveForecasts
{
    /// <summary>Stop with an error that names it.</summary>
    Refuse,

    /// <summary>Leave that origin out for every model, and count it. This flatters the model at fault.</summary>
    Drop,
}
