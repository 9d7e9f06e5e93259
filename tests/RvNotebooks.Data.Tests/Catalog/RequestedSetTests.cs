using System.Net;
using System.Net.Sockets;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace RvNotebooks.Data.Tests;

/// <summary>Against a mock on the loopback address, which answers as the service's documents say.</summary>
public sealed class RequestedSetTests : IDisposable
{
    private const string Key = "secret-key-123";
    private readonly string variable = $"RVNB_TEST_KEY_{Guid.NewGuid():N}";
    private readonly TempFolder folder = new();
    private readonly StringWriter log = new();
    private readonly TcpListener server = new(IPAddress.Loopback, 0);
    private readonly List<string> requests = [];
    private readonly RequestedSet service;

    public RequestedSetTests()
    {
        server.Start();
        var real = RequestedSet.Find("hf-data-library")!;
        service = real with { Entry = real.Entry.DeepClone().AsObject() };
        service.Entry["url"] = $"http://{server.LocalEndpoint}/{((string)real.Entry["url"]!).Split('/', 4)[3]}";
        service.Entry["key"] = variable;
        Environment.SetEnvironmentVariable(variable, Key);
    }

    public void Dispose()
    {
        server.Dispose();
        folder.Dispose();
        log.Dispose();
    }

    [Fact]
    public async Task The_service_gets_the_key_and_its_folder_reads_as_the_years_before_the_break()
    {
        var bars = Bars.On([new(2021, 6, 29), new(2021, 6, 30), new(2022, 3, 8)]);
        Answer(("429 Too Many Requests\r\nRetry-After: 0", []), ("200 OK", await AsParquet(bars)));
        var path = Fetch(service, "brk-b");
        Assert.Equal(2, requests.Count);
        Assert.StartsWith("GET /v1/bars/BRK-B?version=clean ", requests[1], StringComparison.Ordinal);
        Assert.Contains($"X-API-Key: {Key}", requests[1], StringComparison.Ordinal);
        Assert.Contains("March 2022", log.ToString(), StringComparison.Ordinal);
        Assert.DoesNotContain(
            Key, log + string.Concat(Directory.GetFiles(path).Select(File.ReadAllText)), StringComparison.Ordinal);

        Bars.AssertMeasures(bars[..156], MarketData.Read(path, FolderSettings.Of(path).Options));
        Assert.Contains(
            "March 2022",
            Assert.Single(MarketData.Read(path, Bars.Options("from=2022-01-01")).Reports[0].Warnings),
            StringComparison.Ordinal);

        // What is there is not asked for again, and needs no key.
        Environment.SetEnvironmentVariable(variable, null);
        Fetch(service, "BRK-B");
        Assert.Contains(
            variable, Assert.Throws<InputException>(() => Fetch(service, "IBM")).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("401 Unauthorized", "has expired")]
    [InlineData("403 Forbidden", "email verified")]
    [InlineData("404 Not Found", "no such symbol")]
    [InlineData("302 Found\r\nLocation: /elsewhere", "302")]
    [InlineData("200 OK", "not a whole Parquet file")]
    public void A_refusal_is_explained_without_the_key_and_leaves_no_file(string status, string cause)
    {
        Answer((status, Encoding.ASCII.GetBytes(Key)));
        var error = Assert.Throws<IOException>(() => Fetch(service, "IBM"));
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain(Key, error + log.ToString(), StringComparison.Ordinal);
        Assert.Single(requests);
        Assert.Empty(Directory.GetFiles(folder.Path, "IBM*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_file_is_kept_only_under_the_id_that_git_gives_it()
    {
        var real = RequestedSet.Find("aqua-dax")!;
        var set = real with { Entry = real.Entry.DeepClone().AsObject() };
        var file = set.Entry["files"]![0]!;
        (file["url"], file["git-blob"]) =
            ($"http://{server.LocalEndpoint}/dax", "ce013625030ba8dba906f756967f9e9ca394464a");
        Answer(("200 OK", "hallo\n"u8.ToArray()), ("200 OK", "hello\n"u8.ToArray()));
        Assert.Contains("checksum", Assert.Throws<IOException>(() => Fetch(set)).Message, StringComparison.Ordinal);
        Assert.Equal("XETR", FolderSettings.Of(Fetch(set)).Options.Calendar!.Name);
        Assert.DoesNotContain("X-API-Key", string.Concat(requests), StringComparison.Ordinal);
    }

    [Fact]
    public void No_notebook_can_name_a_requested_set_and_no_symbol_is_a_path()
    {
        Assert.All(RequestedSet.All, set => Assert.Throws<InputException>(() => Catalog.Find(set.Id)));
        Assert.Throws<InputException>(() => service.Files(["../IBM"]));
    }

    private static async Task<byte[]> AsParquet(List<Bar> bars)
    {
        using var stream = new MemoryStream();
        DataField[] fields =
        [
            new DateTimeDataField(
                "datetime", DateTimeFormat.Timestamp, isAdjustedToUTC: false, unit: DateTimeTimeUnit.Nanos),
            new DataField<double>("Open"), new DataField<double>("Close"), new DataField<string>("source"),
        ];
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream))
        {
            using var group = writer.CreateRowGroup();
            await group.WriteAsync<DateTime>(
                fields[0],
                bars.Select(bar => bar.Start.InZone(Bar.NewYork).ToDateTimeUnspecified()).ToArray().AsMemory());
            await group.WriteAsync<double>(fields[1], bars.Select(bar => bar.Open).ToArray().AsMemory());
            await group.WriteAsync<double>(fields[2], bars.Select(bar => bar.Close).ToArray().AsMemory());
            await group.WriteAsync(
                fields[3], bars.Select(bar => bar.Time("yyyy") == "2022" ? "iex" : "pitrading").ToArray());
        }

        return stream.ToArray();
    }

    private string Fetch(RequestedSet set, params string[] symbols) =>
        new RequestedFetcher(new Fetcher(folder.Path, null, log) { Backoff = TimeSpan.Zero }).Fetch(set, symbols);

    private void Answer(params (string Status, byte[] Body)[] responses) => _ = Task.Run(async () =>
    {
        foreach (var (status, body) in responses)
        {
            using var client = await server.AcceptTcpClientAsync();
            using var reader = new StreamReader(client.GetStream());
            var request = new StringBuilder();
            while (await reader.ReadLineAsync() is { Length: > 0 } line)
            {
                request.AppendLine(line);
            }

            requests.Add(request.ToString());
            var head = $"HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {body.Length}\r\n\r\n";
            await client.GetStream().WriteAsync((byte[])[.. Encoding.ASCII.GetBytes(head), .. body]);
        }
    });
}
