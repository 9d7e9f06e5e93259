using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;

namespace RvNotebooks.Data.Tests;

public sealed class FetcherTests : IDisposable
{
    private const string Body = "date,rv\n2020-01-02,1\n";
    private const string Good = "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: 21\r\n\r\n" + Body;
    private const string NotFound = "HTTP/1.1 404 Not Found\r\nConnection: close\r\nContent-Length: 0\r\n\r\n";
    private const string Silence = "";
    private readonly TempFolder folder = new();
    private readonly TcpListener server = new(IPAddress.Loopback, 0);
    private readonly List<string> requests = [];
    private readonly CatalogEntry entry;
    private readonly Fetcher fetcher;

    public FetcherTests()
    {
        server.Start();
        var checksum = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Body)));
        entry = new("set", "daily", "A set", "nobody", "none", [.. new[] { "a.csv", "^b.csv" }.Select(name => new CatalogFile(name, Body.Length, checksum, $"http://{server.LocalEndpoint}/{name[^5..]}"))]);
        fetcher = new Fetcher(folder["downloads"], null, TextWriter.Null) { Backoff = TimeSpan.Zero };
    }

    public void Dispose()
    {
        server.Dispose();
        folder.Dispose();
    }

    [Fact]
    public void A_dropped_connection_is_retried_and_nothing_is_fetched_twice()
    {
        Answer(Good[..^5], Good, Good);
        Assert.Equal((2, 0), (fetcher.Fetch(entry), fetcher.Fetch(entry)));
        Assert.Equal(["/a.csv", "/a.csv", "/b.csv"], requests);
        Assert.Equal([Body, Body], Kept().Select(File.ReadAllText));
    }

    [Theory]
    [InlineData("checksum", 1)]
    [InlineData("404", 1)]
    [InlineData("ended", 3)]
    public void A_failure_keeps_the_earlier_file_and_leaves_no_part_of_its_own(string cause, int attempts)
    {
        var bad = cause == "checksum" ? Good.Replace("2020", "2021", StringComparison.Ordinal) : cause == "404" ? NotFound : Good[..^5];
        Answer([Good, .. Enumerable.Repeat(bad, attempts)]);
        Assert.Contains(cause, Assert.Throws<IOException>(() => fetcher.Fetch(entry)).Message, StringComparison.Ordinal);
        Assert.Equal(1 + attempts, requests.Count);
        Assert.Equal(["a.csv"], Kept().Select(Path.GetFileName));
    }

    [Fact]
    public void A_silent_server_times_out()
    {
        Answer(Silence, Silence, Silence);
        Assert.Contains("no answer", Assert.Throws<IOException>(() => (fetcher with { Timeout = TimeSpan.FromMilliseconds(50) }).Fetch(entry)).Message, StringComparison.Ordinal);
        Assert.Empty(Kept());
    }

    [Fact]
    public void A_mirror_may_be_an_address_or_a_folder_and_mends_a_damaged_file()
    {
        Answer(Good, Good);
        (fetcher with { Mirror = $"http://{server.LocalEndpoint}/m/" }).Fetch(entry);
        Assert.Equal(["/m/set/a.csv", "/m/set/%5Eb.csv"], requests);

        folder.Write("mirror/set/a.csv", Body);
        var damaged = folder.Write("downloads/set/a.csv", Body.Replace('1', '2'));
        Assert.Equal(1, (fetcher with { Mirror = folder["mirror"] }).Fetch(entry));
        Assert.Equal(Body, File.ReadAllText(damaged));
    }

    [RealDataFact]
    public void The_catalogue_pins_every_published_file()
    {
        var published = File.ReadLines(RealData.File("sources.tsv")).Skip(1).Select(line => line.Split('\t')).Where(row => !row[0].StartsWith("layouts", StringComparison.Ordinal))
            .Select(row => $"{row[0]} {row[1]} {row[2]} https://raw.githubusercontent.com/{row[3]}/{row[4]}/{row[5]}");
        var listed = Catalog.Entries.SelectMany(set => set.Files.Select(file => $"{set.Id}/{file.Name} {file.Bytes} {file.Sha256} {Uri.UnescapeDataString(file.Url)}"));
        Assert.Equal(published.Order(), listed.Order());
    }

    private string[] Kept() => Directory.GetFiles(fetcher.Folder, "*", SearchOption.AllDirectories);

    private void Answer(params string[] responses) => _ = Task.Run(async () =>
    {
        foreach (var response in responses)
        {
            using var client = await server.AcceptTcpClientAsync();
            using var reader = new StreamReader(client.GetStream());
            requests.Add((await reader.ReadLineAsync())!.Split(' ')[1]);
            while (await reader.ReadLineAsync() is { } line && (line.Length > 0 || response == Silence))
            {
            }

            await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(response));
        }
    });
}
