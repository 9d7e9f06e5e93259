using System.Globalization;

namespace RvNotebooks.Workbook;

/// <summary>The simulated market in each role that it can fill.</summary>
internal sealed class SimulatedRoles(MarketSettings settings) : RoleProvider
{
    // A market at a paper's size takes most of a gigabyte, so only the latest few are kept.
    private const int Kept = 3;
    private static readonly List<SimulatedRoles> Recent = [];

    private MarketSettings Settings => settings;

    public static SimulatedRoles For(MarketSettings settings)
    {
        lock (Recent)
        {
            var roles = Recent.Find(other => other.Settings == settings) ?? new SimulatedRoles(settings);
            Recent.Remove(roles);
            Recent.Add(roles);
            Recent.RemoveRange(0, Math.Max(Recent.Count - Kept, 0));
            return roles;
        }
    }

    protected override IntradayData MakeIntraday()
    {
        Memory.RequireFor(settings);
        var market = new SimulatedMarket(settings);
        var description = string.Create(
            CultureInfo.InvariantCulture, $"One-minute prices of {settings.Stocks} {(settings.Stocks == 1 ? "stock" : "stocks")} and their index over {settings.Days:N0} days, seed {settings.Seed}");
        return new IntradayData(Study.Simulation(description), market.Grids) { Indices = [SimulatedMarket.IndexSymbol], Market = market };
    }

    protected override MissingDataException Missing(string what, string role) => new($"The simulated market has no {what}. Run with --data public or a folder of your own.");
}
