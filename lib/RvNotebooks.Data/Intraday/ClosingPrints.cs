namespace RvNotebooks.Data;

/// <summary>The heaviest print of each day's first minutes after the close, which is how a closing auction shows.</summary>
internal sealed class ClosingPrints
{
    private const long Window = 15 * 60 * Stamp.Second;
    private readonly Dictionary<LocalDate, (double Price, double Volume, long Delay, int Rows)> days = [];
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
            Offer(late.Date, (price, volume, late.By, 1));
        }
    }

    public void Absorb(ClosingPrints other)
    {
        laterRows += other.laterRows;
        foreach (var (date, print) in other.days)
        {
            Offer(date, print);
        }
    }

    /// <summary>Makes each print its day's last price, and returns how many there were.</summary>
    public int Use(PriceSampler sampler)
    {
        foreach (var (date, print) in days)
        {
            sampler.CloseAt(date, print.Price);
        }

        return days.Count;
    }

    /// <summary>Whether most days have one. A bar amid extended trading holds that trading too, and is no such print.</summary>
    public bool LookLikeAuctions(int tradingDays, double usualVolume, bool areTicks)
    {
        var heavy = days.Values.Count(print => print.Volume > 0
            ? print.Volume > (areTicks ? 50 : 2) * usualVolume
            : print.Rows == 1 && print.Delay > 0);
        return 2 * heavy > tradingDays && (areTicks || laterRows < days.Count);
    }

    private void Offer(LocalDate date, (double Price, double Volume, long Delay, int Rows) print)
    {
        var known = days.GetValueOrDefault(date);
        var stands = known.Rows == 0 || print.Volume > known.Volume || (!(print.Volume < known.Volume) && print.Delay < known.Delay);
        days[date] = (stands ? print : known) with { Rows = known.Rows + print.Rows };
    }
}
