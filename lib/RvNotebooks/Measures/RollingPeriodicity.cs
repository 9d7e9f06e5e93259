using System.Runtime.InteropServices;

namespace RvNotebooks;

/// <summary>Periodicity factors from the last so many days added. Each slot's returns are kept sorted, so a day costs no sort.</summary>
internal sealed class RollingPeriodicity(int slots, int window, PeriodicityEstimator estimator = PeriodicityEstimator.WeightedDeviation)
{
    private readonly int window = Periodicity.RequireWindow(window);
    private readonly Queue<StandardisedDay> days = new();
    private readonly List<double>[] sorted = [.. Enumerable.Range(0, slots).Select(_ => new List<double>())];

    /// <summary>Adds the next day. Its memory is kept until it leaves the window.</summary>
    public void Add(ReadOnlyMemory<double> returns)
    {
        if (days.Count == window)
        {
            Update(days.Dequeue(), isLeaving: true);
        }

        var day = StandardisedDay.Of(returns, slots);
        days.Enqueue(day);
        Update(day, isLeaving: false);
    }

    public double[] Factors() => SlotScales.Factors(
        Array.ConvertAll(sorted, column => SlotScales.ShortestHalf(CollectionsMarshal.AsSpan(column))), days, estimator);

    private void Update(StandardisedDay day, bool isLeaving)
    {
        var returns = day.IsUsable ? day.Returns.Span : [];
        for (var i = 0; i < returns.Length; i++)
        {
            var value = returns[i] * day.Scale;
            if (value == 0)
            {
                continue;
            }

            var below = 0;
            foreach (var other in CollectionsMarshal.AsSpan(sorted[i]))
            {
                below += other < value ? 1 : 0;
            }

            if (isLeaving)
            {
                sorted[i].RemoveAt(below);
            }
            else
            {
                sorted[i].Insert(below, value);
            }
        }
    }
}
