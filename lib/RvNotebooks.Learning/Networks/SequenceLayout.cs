namespace RvNotebooks.Learning;

/// <summary>How a flat row of lags, each series oldest first, becomes a sequence whose steps hold one day of every series.</summary>
internal sealed class SequenceLayout
{
    /// <param name="lags">The number of lags of each series. One with fewer than the others is zero in the early steps.</param>
    /// <param name="period">Lags in a day.</param>
    public SequenceLayout(IReadOnlyList<int> lags, int period)
    {
        Steps = (lags.Max() + period - 1) / period;
        var runs = new List<(int, int, int, int)>();
        foreach (var count in lags)
        {
            (Width, StepWidth) = (Width + count, StepWidth + Math.Min(count, period));
            for (var newest = 0; newest < count; newest += period)
            {
                var length = Math.Min(period, count - newest);
                runs.Add((Width - newest - length, length, Steps - 1 - (newest / period), StepWidth - length));
            }
        }

        Runs = [.. runs];
    }

    public int Width { get; }

    public int Steps { get; }

    public int StepWidth { get; }

    /// <summary>Stretches of the row, and where each goes.</summary>
    public (int Column, int Length, int Step, int Slot)[] Runs { get; }
}
