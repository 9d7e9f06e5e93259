namespace RvNotebooks.Workbook.Tests;

/// <summary>The properties that every registered model must have. A new model is tested here by being registered.</summary>
public class ModelCatalogTests
{
    private static readonly BacktestOptions Options = new() { Window = 250, Horizons = [1, 5], RefitEvery = 30, Symbols = ["SIM01", SimulatedMarket.IndexSymbol] };
    private static readonly Dictionary<double, Panel> Markets = new[] { 1, 1e-4, 1e4 }.ToDictionary(scale => scale, scale => ModelProperties.Market(6, 340, scale));

    public static TheoryData<string> Names => [.. ModelCatalog.All.Select(model => model.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Changing_later_data_changes_no_forecast(string name) => ModelProperties.SeesOnlyThePast(Markets[1], ModelCatalog.Find(name), Options);

    [Theory]
    [MemberData(nameof(Names))]
    public void Units_do_not_matter(string name) => ModelProperties.IgnoresUnits(scale => Markets[scale], ModelCatalog.Find(name), Options);

    [Theory]
    [MemberData(nameof(Names))]
    public void The_thread_count_changes_nothing(string name) => ModelProperties.IgnoresThreadCount(Markets[1], ModelCatalog.Find(name), Options);

    [Theory]
    [MemberData(nameof(Names))]
    public void The_forecasts_are_the_models_own(string name) =>
        ModelProperties.MakesItsOwnForecasts(Markets[1], ModelCatalog.Find(name), Options);

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(0)]
    public void A_broken_model_would_fail_here(double forecast) => Assert.ThrowsAny<Xunit.Sdk.XunitException>(
        () => ModelProperties.MakesItsOwnForecasts(Markets[1], Model.Rule("broken", _ => forecast), Options));

    [Fact]
    public void An_unknown_name_lists_the_known_ones() =>
        Assert.Contains("log-har", Assert.Throws<InputException>(() => ModelCatalog.Find("hra")).Message);
}
