namespace RvNotebooks.Data;

/// <summary>
/// The heaviest print of each day's first minutes after the close, which is how a closing auction shows.
/// </summary>
internal sealed class ClosingPrints
{
    private const long Window = 15 * 60 * Stamp.Second;
    private readonly Dictionary<int, Print> days = [];
    private long laterRows;

    public void Offer((LocalDate Date, long By) late, double price, TableRows rows, int volumeColumn)
    {
        if (late.By > Window)
        {
            laterRows++;
        }
        else if (late.By >= 0)
        {
            var volume = Numbers.TryParse(rows.Cells[volumeColumn], '.', out var size) ? size : double.NaN;
            Offer(new Print(late.Date, price, volume, late.By, 1));
        }
    }

    public void Absorb(ClosingPrints other)
    {
        laterRows += other.laterRows;
        foreach (var print in other.days.Values)
        {
            Offer(print);
        }
    }

    /// <summary>Makes each print its day's last price, and returns how many there were.</summary>
    public int Use(PriceSampler sampler)
    {
        foreach (var print in days.Values)
        {
            sampler.CloseAt(print.Date, print.Price);
        }

        return days.Count;
    }

    /// <summary>
    /// Whether most days have one. A bar amid extended trading holds that trading too, and is no such print.
    /// </summary>
    public bool LookLikeAuctions(int tradingDays, double usualVolume, bool areTicks)
    {
        bool IsHeavy(Print print) => print.Volume > 0
            ? print.Volume > (areTicks ? 50 : 2) * usualVolume
            : print.Rows == 1 && print.Delay > 0;
        return 2 * days.Count > tradingDays && (areTicks || laterRows < days.Count)
            && 2 * days.Values.Count(IsHeavy) > tradingDays;
    }

    private void Offer(Print print)
    {
        var day = Stamp.DayOf(print.Date);
        if (days.TryGetValue(day, out var known))
        {
            var stands = print.Volume > known.Volume || (!(print.Volume < known.Volume) && print.Delay < known.Delay);
            print = (stands ? print : known) with { Rows = known.Rows + print.Rows };
        }

        days[day] = print;
    }

    private sealed record Print(LocalDate Date, double Price, double Volume, long Delay, int Rows);
}
