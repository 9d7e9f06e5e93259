namespace RvNotebooks.Workbook;

/// <summary>
/// Gives a chapter its data by role. The chapter names the public dataset and the simulated market that it would use; the
/// run's <c>--data</c> decides between those and the user's folder. There is no fall-back: a role that the data lack throws
/// <see cref="MissingDataException"/>. Datasets are loaded once a process.
/// </summary>
public sealed class DataSource
{
    private readonly StudySettings settings;
    private readonly Action<string> warn;
    private readonly CancellationToken cancellation;

    internal DataSource(StudySettings settings, Action<string> warn, CancellationToken cancellation) =>
        (this.settings, this.warn, this.cancellation) = (settings, warn, cancellation);

    /// <summary>Whether the run uses the simulator.</summary>
    public bool IsSimulated => settings.Data == "simulated";

    /// <summary>Whether the run uses the public datasets.</summary>
    public bool IsPublic => settings.Data == "public";

    /// <summary>Intraday returns at the finest interval that the data support, but no finer than a minute unless a folder's settings say so.</summary>
    /// <param name="publicSet"><c>us-5min</c>, <c>us-1min</c> or <c>nifty-1min</c>.</param>
    /// <param name="simulated">The simulated market; null for the default one.</param>
    public IntradayData Intraday(string publicSet, MarketSettings? simulated = null) => Provider(publicSet, simulated).Intraday();

    /// <summary>A dataset for each name on public data, and one otherwise.</summary>
    public IReadOnlyList<IntradayData> Intraday(IEnumerable<string> publicSets, MarketSettings? simulated = null) => [.. Names(publicSets).Select(name => Intraday(name, simulated))];

    /// <summary>Daily realized measures in squared decimal log returns; every day has a positive <c>rv</c>. Intraday data give them from five-minute returns.</summary>
    /// <param name="publicSet"><c>bpq-sp500</c>, <c>capire</c>, <c>oxford-man</c>, <c>oxford-man-full</c> or an intraday set.</param>
    /// <param name="simulated">The simulated market; null for the default one.</param>
    public DailyData Daily(string publicSet, MarketSettings? simulated = null) => Provider(publicSet, simulated).Daily();

    /// <summary>A dataset for each name on public data, and one otherwise.</summary>
    public IReadOnlyList<DailyData> Daily(IEnumerable<string> publicSets, MarketSettings? simulated = null) => [.. Names(publicSets).Select(name => Daily(name, simulated))];

    /// <summary>Daily <c>open, high, low, close</c>, with the symbols of <see cref="Daily(string, MarketSettings?)"/>. Intraday data give them from their grid.</summary>
    /// <param name="publicSet"><c>index-ohlc</c> or an intraday set.</param>
    /// <param name="simulated">The simulated market; null for the default one.</param>
    public DailyData Ohlc(string publicSet, MarketSettings? simulated = null) => Provider(publicSet, simulated).Ohlc();

    /// <summary>Named series such as VIX, each with the one column <c>value</c>, in its source's units. The simulator has none.</summary>
    /// <param name="publicSet">
    /// <c>macro</c>, <c>implied-vol</c>, or <c>capire</c> for its stocks' daily returns.
    /// </param>
    public DailyData Series(string publicSet) => Provider(publicSet, null).Series();

    /// <summary>
    /// For each symbol the days of its events, such as earnings reports, with a column <c>event</c> of ones. The
    /// simulator has none.
    /// </summary>
    /// <param name="publicSet"><c>earnings</c>.</param>
    public DailyData Events(string publicSet) => Provider(publicSet, null).Events();

    /// <summary>
    /// What a folder's <c>rvnb.json</c> lists under <c>with</c>, for <see cref="OutsideSeries"/>. The simulator has
    /// none.
    /// </summary>
    /// <param name="role"><c>returns</c>, <c>implied</c>, <c>events</c> or another name.</param>
    /// <param name="publicSet">The dataset whose events or side series stand in on public data.</param>
    public DailyData Outside(string role, string publicSet) => Provider(publicSet, null).Outside(role);

    /// <summary>Option chains. The simulator has none.</summary>
    /// <param name="publicSet"><c>spx-options</c>.</param>
    public OptionData Options(string publicSet) => Provider(publicSet, null).Options();

    /// <summary>For an optional section: what <paramref name="ask"/> gives, or null if the data lack it.</summary>
    public T? Try<T>(Func<DataSource, T> ask)
        where T : class => Try(ask, out _);

    /// <summary>As <see cref="Try{T}(Func{DataSource, T})"/>; <paramref name="missing"/> then says what is lacking, for the reader.</summary>
    public T? Try<T>(Func<DataSource, T> ask, out string missing)
        where T : class
    {
        try
        {
            missing = string.Empty;
            return ask(this);
        }
        catch (MissingDataException e)
        {
            missing = e.Message;
            return null;
        }
    }

    private IEnumerable<string> Names(IEnumerable<string> publicSets) => IsPublic ? publicSets : publicSets.Take(1);

    // The name is checked on any data, so that a misspelling does not wait for the first public run.
    private RoleProvider Provider(string publicSet, MarketSettings? simulated) =>
        (settings.Data, Data.Catalog.Find(publicSet)) switch
        {
            ("simulated", _) => SimulatedRoles.For(simulated ?? new MarketSettings()),
            ("public", var entry) => Public(entry),
            _ => FileRoles.Folder(settings.Data, warn, cancellation),
        };

    /// <summary>
    /// A dataset that cannot be fetched is missing like any other, so only the notebooks that need it are skipped.
    /// </summary>
    private FileRoles Public(Data.CatalogEntry entry)
    {
        try
        {
            return settings.Unavailable.TryGetValue(entry.Id, out var reason)
                ? throw new MissingDataException(reason)
                : FileRoles.Public(entry, warn, cancellation);
        }
        catch (IOException e)
        {
            warn(e.Message);
            throw new MissingDataException(e.Message);
        }
    }
}
