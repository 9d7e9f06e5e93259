// The chapter's sample. Load it after opening `study`.
using NodaTime;
using RvNotebooks;
using RvNotebooks.Workbook;

var data = study.Data.Intraday("us-5min",
    new MarketSettings { Stocks = study.Size(quick: 16, paper: 109), Days = study.Size(quick: 230, paper: 2540) });

// As in the paper, a stock must span the sample. Half days have other buckets, so they go too.
var longest = data.Stocks.Select(grid => grid.FullDays().Count).DefaultIfEmpty().Max();
var grids = data.Stocks.Select(grid => grid.FullDays()).Where(grid => grid.Count >= 0.95 * longest).ToArray();
var days = grids.SelectMany(grid => grid.Dates).CountBy(day => day).Where(day => day.Value == grids.Length)
    .Select(day => day.Key).Order().ToArray();
if (grids.Length < 4 || days.Length < 80)
{
    throw new MissingDataException($"Intraday prices of 4 stocks on 80 shared full days are needed, but {data.Name} has {grids.Length} on {days.Length}.");
}

// The horizons in minutes, by name: those of the paper that fit the bars and the trading day.
var barMinutes = data.Interval.TotalMinutes;
var dayMinutes = (int)Math.Round(grids[0].ReturnsPerDay * barMinutes);
var minutes = new[] { 10, 30, 65 }.Where(m => m % barMinutes == 0 && m > barMinutes && dayMinutes % m == 0)
    .ToDictionary(m => $"{m}-min", m => m);
string[] intraday = [.. minutes.Keys], horizons = [.. intraday, "1-day"];
minutes["1-day"] = dayMinutes;
if (intraday.Length == 0)
{
    throw new MissingDataException($"Buckets of 10, 30 or 65 minutes are needed, but none fits the bars and the {dayMinutes}-minute day of {data.Name}.");
}

// Each bucket's realized variance (rv) and return (ret).
Panel Buckets(IEnumerable<ReturnGrid> stocks, string horizon, LocalDate[] on)
{
    var kept = on.ToHashSet();
    return new(stocks.Select(grid => grid.Where(day => kept.Contains(day.Date)).RvBuckets(minutes[horizon])));
}
