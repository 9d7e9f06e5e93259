using System.Formats.Tar;
using System.IO.Compression;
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
    private readonly List<string> requests = [], headers = [];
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

    [Theory]
    [InlineData("Retry-After: 1")]
    [InlineData("Date: Mon, 01 Jan 2001 00:00:00 GMT\r\nRetry-After: Mon, 01 Jan 2001 00:00:01 GMT")]
    public void A_busy_host_is_told_who_asks_and_is_given_the_time_that_it_wants(string wish)
    {
        using var log = new StringWriter();
        Answer(Busy(wish), Busy("X: 0"), Busy("X: 0"), Busy("X: 0"), Good, Good);
        Assert.Equal(2, (fetcher with { Log = log }).Fetch(entry));
        Assert.Contains("(Too Many Requests); trying again in 1 s", log.ToString(), StringComparison.Ordinal);
        Assert.Equal(6, headers.Count(line => line.StartsWith("User-Agent: RvNotebooks/", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_wait_of_hours_is_left_to_the_user_and_a_rerun_resumes()
    {
        Answer(Good, Busy("Retry-After: 7200"), Good);
        Assert.Matches(
            "a wait of 7200 seconds.*a rerun resumes", Assert.Throws<IOException>(() => fetcher.Fetch(entry)).Message);
        Assert.Equal(1, fetcher.Fetch(entry));
        Assert.Equal(["/a.csv", "/b.csv", "/b.csv"], requests);
    }

    [Theory]
    [InlineData("whole", 0)]
    [InlineData("altered", 1)]
    [InlineData("absent", 8)]
    [InlineData("garbage", 8)]
    public void Many_files_come_as_one_archive_and_what_it_lacks_comes_singly(string state, int singly)
    {
        var host = (Files: $"http://{server.LocalEndpoint}/raw/", Archives: $"http://{server.LocalEndpoint}/whole/");
        var files = Enumerable.Range(0, 8)
            .Select(i => entry.Files[0] with { Name = $"{i}.csv", Url = $"{host.Files}ann/set/c0/data/%5E{i}.csv" });
        var members = Enumerable.Range(0, 8)
            .Select(i => ($"set-c0/data/^{i}.csv", state == "altered" && i == 3 ? Body.Replace('1', '2') : Body));
        var body = state == "garbage" ? "This is no archive." : Archive([("set-c0/README", "More"), .. members]);
        Answer([
            state == "absent" ? NotFound : $"HTTP/1.1 200 OK\r\nConnection: close\r\n\r\n{body}",
            .. Enumerable.Repeat(Good, singly),
        ]);

        Assert.Equal(8, (fetcher with { Host = host }).Fetch(entry with { Files = [.. files] }));
        Assert.Equal(("/whole/ann/set/tar.gz/c0", 1 + singly), (requests[0], requests.Count));
        Assert.Equal(Enumerable.Repeat(Body, 8), Kept().Select(File.ReadAllText));
    }

    [RealDataFact]
    public void The_catalogue_pins_every_published_file()
    {
        var published = File.ReadLines(RealData.File("sources.tsv")).Skip(1).Select(line => line.Split('\t')).Where(row => !row[0].StartsWith("layouts", StringComparison.Ordinal))
            .Select(row => $"{row[0]} {row[1]} {row[2]} https://raw.githubusercontent.com/{row[3]}/{row[4]}/{row[5]}");
        var listed = Catalog.Entries.SelectMany(set => set.Files.Select(file => $"{set.Id}/{file.Name} {file.Bytes} {file.Sha256} {Uri.UnescapeDataString(file.Url)}"));
        Assert.Equal(published.Order(), listed.Order());
    }

    private static string Busy(string header) =>
        $"HTTP/1.1 429 Too Many Requests\r\nConnection: close\r\n{header}\r\nContent-Length: 0\r\n\r\n";

    /// <summary>A .tar.gz file that starts with a comment, as git's do, with a character for each byte.</summary>
    private static string Archive((string Name, string Text)[] members)
    {
        using var bytes = new MemoryStream();
        using (var archive = new TarWriter(new GZipStream(bytes, CompressionMode.Compress)))
        {
            archive.WriteEntry(new PaxGlobalExtendedAttributesTarEntry([new("comment", "c0")]));
            foreach (var (name, text) in members)
            {
                archive.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, name)
                {
                    DataStream = new MemoryStream(Encoding.UTF8.GetBytes(text)),
                });
            }
        }

        return Encoding.Latin1.GetString(bytes.ToArray());
    }

    private string[] Kept() =>
        Directory.Exists(fetcher.Folder) ? Directory.GetFiles(fetcher.Folder, "*", SearchOption.AllDirectories) : [];

    private void Answer(params string[] responses) => _ = Task.Run(async () =>
    {
        foreach (var response in responses)
        {
            using var client = await server.AcceptTcpClientAsync();
            using var reader = new StreamReader(client.GetStream());
            requests.Add((await reader.ReadLineAsync())!.Split(' ')[1]);
            while (await reader.ReadLineAsync() is { } line && (line.Length > 0 || response == Silence))
            {
                headers.Add(line);
            }

            await client.GetStream().WriteAsync(Encoding.Latin1.GetBytes(response));
        }
    });
}
