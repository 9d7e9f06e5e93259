using System.Globalization;
using System.IO.Compression;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace RvNotebooks.Data.Tests;

/// <summary>These change the process's time zone, so nothing runs beside them.</summary>
[CollectionDefinition(nameof(RealFileTests), DisableParallelization = true)]
[Collection(nameof(RealFileTests))]
public class RealFileTests
{
    [RealDataFact]
    public async Task SPY_gives_the_reference_measures_however_it_is_saved_and_wherever_it_is_read()
    {
        var lines = File.ReadAllLines(RealData.File("public/us-5min/SPY_5min.csv"));
        var rows = lines[1..].Select(line => (Time: Bar.NewYork.AtStrictly(LocalDateTime.FromDateTime(DateTime.Parse(line[..19], CultureInfo.InvariantCulture))), Cells: line[19..])).ToArray();
        var shuffled = lines[1..];
        new Random(1).Shuffle(shuffled);
        using var folder = new TempFolder();
        File.WriteAllLines(folder["utc"], [lines[0], .. rows.Select(row => row.Time.ToDateTimeUtc().ToString("s", CultureInfo.InvariantCulture) + "Z" + row.Cells)]);
        File.WriteAllLines(folder["end"], [lines[0], .. rows.Select(row => row.Time.ToDateTimeUnspecified().AddMinutes(5).ToString("s", CultureInfo.InvariantCulture) + row.Cells)]);
        File.WriteAllLines(folder["semicolon"], lines.Select(line => line.Replace(',', ';').Replace('.', ',')));
        File.WriteAllLines(folder["utf16"], lines, Encoding.Unicode);
        File.WriteAllLines(folder["shuffled"], [lines[0], .. shuffled]);
        await using (var stream = File.Create(folder["parquet"]))
        {
            DataField[] fields = [new DateTimeDataField("time", DateTimeFormat.DateAndTime, isAdjustedToUTC: true), new DataField<double>("open"), new DataField<double>("close"), new DataField<string>("symbol")];
            await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
            foreach (var chunk in rows.Chunk(10_000))
            {
                using var group = writer.CreateRowGroup();
                double[] Column(int i) => [.. chunk.Select(row => double.Parse(row.Cells.Split(',')[i], CultureInfo.InvariantCulture))];
                await group.WriteAsync<DateTime>(fields[0], chunk.Select(row => row.Time.ToDateTimeUtc()).ToArray().AsMemory());
                await group.WriteAsync<double>(fields[1], Column(1).AsMemory());
                await group.WriteAsync<double>(fields[2], Column(4).AsMemory());
                await group.WriteAsync(fields[3], chunk.Select(_ => "SPY").ToArray());
            }
        }

        var (reference, culture, zone) = (RealData.Columns(RealData.Reference("spy-5min-measures.csv")), CultureInfo.CurrentCulture, Environment.GetEnvironmentVariable("TZ"));
        try
        {
            foreach (var (place, machineZone) in new[] { ("de-DE", "Europe/Berlin"), ("tr-TR", "Pacific/Auckland"), ("ar-SA", "America/Los_Angeles") })
            {
                MoveTo(CultureInfo.GetCultureInfo(place), machineZone);
                foreach (var series in Directory.GetFiles(folder.Path).Select(file => MarketData.Read(file).ToPanel()[0]))
                {
                    Assert.Equal(reference["date"], series.Dates.Select(date => date.Iso()));
                    Assert.All(reference.Keys.Except(["date", "z_bns"]), column => Close.Relative(reference[column].Numbers(), series[column], 1e-9));

                    // A z statistic has unit scale and passes through zero, where a relative error means nothing.
                    Assert.All(reference["z_bns"].Numbers().Zip(series["z_bns"]), pair => Assert.Equal(pair.First, pair.Second, 1e-9));
                }
            }
        }
        finally
        {
            MoveTo(culture, zone);
        }
    }

    [RealDataFact]
    public void Every_file_loads_but_the_five_row_samples_which_are_not_a_day()
    {
        var files = Directory.GetFiles(RealData.File("."), "*", SearchOption.AllDirectories)
            .Where(file => Path.GetFileName(file) != "README.md" && Path.GetExtension(file) != ".tsv")
            .ToList();
        Assert.True(files.Count > 100);
        Parallel.ForEach(files.Where(file => !file.Contains("_orderbook", StringComparison.Ordinal)), file =>
        {
            string[] paths = [file, file.Replace("_message", "_orderbook", StringComparison.Ordinal)];
            bool IsOf(string set) => file.Contains(set, StringComparison.Ordinal);
            var data = MarketData.Read(paths, Bars.Options(IsOf("nifty-1min") || IsOf("nse-index-1min")
                ? "exchange=XNSE"
                : IsOf("aord-1min") ? "exchange=10:00-16:00@Australia/Sydney" : "every=15min"));
            if (file.Contains("_intraday_sample", StringComparison.Ordinal))
            {
                Assert.Contains("Of 5 rows", Assert.Throws<InputException>(data.ToPanel).Message, StringComparison.Ordinal);
            }
            else
            {
                Assert.True(data.Reports.Count > 0 && data.Reports.All(report => report.Dates.Count > 0), file);
                Assert.DoesNotContain(data.Reports.SelectMany(report => report.Warnings), warning => warning.Contains("probably wrong", StringComparison.Ordinal));

                // Bank Nifty has two false days, and the VIX three false opens or highs. The crashes are real.
                Assert.True(
                    IsOf("2015 MAR BNF") || IsOf("2015 JUN") || IsOf("vix-daily")
                        || data.Reports.All(report => report.ImpossibleDays.Count == 0),
                    file);
            }
        });
    }

    [RealDataTheory]
    [InlineData("bpq-sp500/SP500RM.RData", "bpq-sp500.csv", "name=SPX")]
    [InlineData("capire/capire_realised_measures_5min.xlsx", "capire-rv5.csv", "sheet=RV_5")]
    [InlineData("oxford-man-full/realizedLibrary.rda", "oxford-man-spx.csv", "")]
    [InlineData("nifty-1min", "nifty-1min.csv.gz", "exchange=XNSE every=1min")]
    [InlineData("oxford-man", "oxford-man.csv.gz", null)]
    public void R_and_xlsx_files_equal_their_conversions(string original, string conversion, string? settings)
    {
        var options = settings is null ? Catalog.Find(original).Options : Bars.Options(settings);
        var (actual, expected) = (MarketData.Read(RealData.File($"public/{original}"), options).ToPanel(), MarketData.Read(RealData.File($"derived/{conversion}"), options).ToPanel());
        Assert.Equal(expected.Symbols.Order(), actual.Symbols.Order());
        foreach (var series in expected)
        {
            Assert.Equal(series.Dates, actual[series.Symbol].Dates);
            Assert.Equal(series.Columns.Order(), actual[series.Symbol].Columns.Order());

            // The conversions have 15 digits, or are cut after 16 decimal places; a difference of two columns inherits their errors.
            Assert.All(series.Columns, column => Assert.DoesNotContain(
                series[column].Zip(actual[series.Symbol][column], series["rv"]), pair => !pair.First.Equals(pair.Second) && !(Math.Abs(pair.First - pair.Second) <= 4e-16 + (1e-13 * (Math.Abs(pair.First) + pair.Third)))));
        }
    }

    [RealDataFact]
    public void A_Parquet_file_from_another_writer_equals_the_same_day_as_CSV()
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(RealData.File("derived/tqqq-5min.csv.gz")), CompressionMode.Decompress));
        var day = string.Join('\n', reader.ReadToEnd().Split('\n').Where((line, i) => i == 0 || line.StartsWith("2023-11-24", StringComparison.Ordinal)));
        Assert.Equal(Bars.Read(day).Grids[0][0].ToArray(), MarketData.Read(RealData.File("derived/tqqq-2023-11-24.parquet")).Grids[0][0].ToArray());
    }

    [RealDataFact]
    public void Indian_prices_read_on_the_New_York_calendar_name_the_exchange() =>
        Assert.Contains(MarketData.Read(RealData.File("derived/nifty-1min.csv.gz")).Reports[0].Warnings, warning => warning.Contains("--exchange XNSE", StringComparison.Ordinal));

    private static void MoveTo(CultureInfo culture, string? zone)
    {
        CultureInfo.CurrentCulture = culture;
        Environment.SetEnvironmentVariable("TZ", zone);
        TimeZoneInfo.ClearCachedData();
    }
}
