namespace RvNotebooks.Data;

/// <summary>
/// Asks whether the days begin and end where the prices do: the first return, the last, and a closing auction.
/// </summary>
internal static class DayEdges
{
    public static void Check(Feed feed, ReturnGrid grid, ReadOptions options)
    {
        var (tally, calendar) = (feed.Tally, grid.Calendar);
        var hours = calendar.RegularHoursOn(grid.Count > 0 ? grid.Dates[^1] : LocalDate.MaxIsoValue);
        tally.Reading.Add(calendar.Name.Contains('@', StringComparison.Ordinal)
            ? $"hours {calendar.Name}"
            : $"hours {hours} of {calendar.Name}");
        if (feed.Timing is not { } timing || grid.Count == 0 || calendar.IsContinuous)
        {
            return;
        }

        var hasAuctions = options.KeepClosingAuction is null
            && feed.ClosingPrints.LookLikeAuctions(
                grid.Count, feed.UsualVolume, areTicks: timing.Spacing <= Stamp.Second);
        if (hasAuctions)
        {
            tally.Warn("Most days have a print just after the close, as from a closing auction, and it is left out. "
                + "--auction keep makes it the day's last price; --auction drop confirms this reading.");
        }
        else if (timing.IsSideAssumed && options.KeepClosingAuction is null)
        {
            // Both vendors whose shape such a file has stamp the start.
            (feed.Vendor.Name is "firstrate" or "kibot" ? tally.Notes : tally.Warnings).Add(
                "The rows do not show whether bars are stamped at their start or their end, and the start was "
                + "assumed. Say which with --stamp start or --stamp end.");
        }

        // A minute lost at an edge is a small part of the day, and only worth a note.
        var messages = grid.Interval > Duration.FromMinutes(1) ? tally.Warnings : tally.Notes;
        var (late, early) = feed.Sampler.DaysShortOfAnInterval;
        if (late > 0.8 * grid.Count && !tally.Warnings.Contains(PriceTable.NoOpen))
        {
            messages.Add("There is no price at the open, so each day's first return is zero and its variance is lost. "
                + "Give bars with their opens, or start the hours of --exchange at the first price.");
        }

        if (early > 0.8 * grid.Count)
        {
            messages.Add("There is no price at the close, so each day's last return is zero. "
                + (timing.Side is null ? "If the prices close bars that are stamped at their start, use --stamp start."
                    : "If the market closes earlier, give its hours with --exchange."));
        }
    }
}
