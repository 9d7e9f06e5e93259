namespace RvNotebooks;

/// <summary>
/// Where the peaks of <see cref="ArfimaLikelihood"/> tend to lie, in its coordinates. φ, d and θ can each supply persistence,
/// and the likelihood often has a peak for each way of sharing it out.
/// </summary>
internal static class ArfimaPoints
{
    /// <summary>One for each kind of peak seen on 1,000-day windows of stock indices, the commonest first.</summary>
    public static readonly double[][] EgarchStarts =
    [
        [0.45, 0.95, 0.04, -0.65, -0.17, 0.28, 0.03, 0.92, 0.055, 0.86, 0.68],
        [1.2, 0.997, 0.13, -0.96, -0.004, 0.1, 0, 0.992, 0.005, 0.92, 1],
        [1.3, 0.985, 0.3, -0.9, -0.05, 0.27, 0, 0.975, 0.02, 0.82, 0.72],
        [1.2, 0.98, 0.02, -0.85, -0.02, 0.2, 0, 0.955, 0.03, 0.95, 0.85],
        [1.2, 0.15, 0.5, -0.45, -0.1, 0.15, 0.05, 0.92, 0.05, 0.85, 0.8],
    ];

    /// <summary>Half of them have a law near the lognormal, as noisy measures do.</summary>
    public static readonly double[][] GarchStarts =
    [
        [0.8, 0.95, 0.05, -0.7, -4.5, 0.98, 0.15, 0.7, 0.75],
        [0.8, 0.1, 0.85, -0.75, -1.5, 0.8, 0.4, 0.98, 1],
        [0.65, 0.994, 0.35, -0.997, -4.5, 0.96, 0.2, 0.72, 0.75],
        [0.8, 0.83, 0.02, -0.72, -2, 0.8, 0.12, 0.95, 0.88],
        [0.8, 0.98, 0.3, -0.98, -4.5, 0.98, 0.15, 0.7, 0.75],
        [1.2, 0.985, 0.02, -0.9, -1.5, 0.8, 0.4, 0.98, 1],
        [0.8, 0.2, 0.45, -0.4, -4.5, 0.98, 0.15, 0.7, 0.75],
        [0.8, 0.99, 0.2, -0.994, -2.5, 0.85, 0.1, 0.9, 0.86],
    ];

    /// <summary>
    /// The median estimate on 1,000-day windows of 17 indices up to 2014, and half the distance from the lowest to the highest
    /// decile, both rounded; the spread is at least 0.05.
    /// </summary>
    public static readonly (double Centre, double Spread)[] UsualEgarch =
    [
        (0.9, 0.3), (0.95, 0.06), (0.06, 0.1), (-0.74, 0.15),
        (-0.13, 0.11), (0.24, 0.11), (0, 0.05), (0.92, 0.07), (0.06, 0.07),
        (0.89, 0.1), (0.8, 0.18),
    ];

    /// <inheritdoc cref="UsualEgarch"/>
    public static readonly (double Centre, double Spread)[] UsualGarch =
    [
        (0.6, 0.3), (0.94, 0.06), (0.09, 0.1), (-0.8, 0.15),
        (-4.7, 1.5), (0.98, 0.05), (0.17, 0.1),
        (0.76, 0.15), (0.85, 0.18),
    ];
}
