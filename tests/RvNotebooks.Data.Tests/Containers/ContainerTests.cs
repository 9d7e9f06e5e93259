using System.IO.Compression;
using System.Text;

namespace RvNotebooks.Data.Tests;

public class ContainerTests
{
    private static readonly byte[] Csv = Encoding.UTF8.GetBytes(Bars.Csv(Bars.March));

    [Fact]
    public void Gzip_inside_zip_is_read_and_a_readme_is_not() =>
        Bars.AssertMeasures(Bars.March, Read(Zip(("README.txt", "Prices."u8.ToArray()), ("x/ABC.csv.gz", Gzip(Csv)))));

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(1252)]
    public void Text_is_decoded_with_or_without_a_byte_order_mark(int codePage)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        var text = encoding.GetBytes("date,symbol,rv\r2020-01-02,Société,1.5\r");
        Assert.All(new[] { text, [.. encoding.GetPreamble(), .. text] }, bytes => Assert.Equal([1.5], Read(bytes).ToPanel()["Société"]["rv"]));
    }

    [Fact]
    public void A_worksheet_gives_its_dates_shared_strings_gaps_and_stored_values()
    {
        static byte[] Xml(string text) => Encoding.UTF8.GetBytes(text);
        var panel = Read(Zip(
            ("xl/workbook.xml", Xml("<workbook xmlns:r='r'><sheets><sheet name='RV_5' r:id='a'/></sheets></workbook>")),
            ("xl/_rels/workbook.xml.rels", Xml("<Relationships><Relationship Id='a' Target='worksheets/s.xml'/></Relationships>")),
            ("xl/sharedStrings.xml", Xml("<sst><si><t>Date</t></si><si><r><t>A</t></r><r><t>B</t></r><rPh><t>x</t></rPh></si></sst>")),
            ("xl/styles.xml", Xml("<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>")),
            ("xl/worksheets/s.xml", Xml("<worksheet><sheetData><row r='1'><c r='A1' t='s'><v>0</v></c><c r='B1' t='s'><v>1</v></c><c r='C1' t='inlineStr'><is><t>CD</t></is></c></row>"
                + "<row r='2'><c r='A2' s='1'><v>43832</v></c><c r='C2'><f>1+1</f><v>2.5</v></c></row><row r='4'><c r='A4' s='1'><v>43833</v></c><c r='B4'><v>1.5</v></c></row></sheetData></worksheet>")))).ToPanel();
        Assert.Equal([("AB", new LocalDate(2020, 1, 3), 1.5), ("CD", new LocalDate(2020, 1, 2), 2.5)], panel.Select(series => (series.Symbol, series.Dates.Single(), series["rv"][0])));
    }

    [Fact]
    public void A_sheet_of_notes_is_passed_over_with_a_warning_and_a_sheet_of_numbers_is_not()
    {
        static (string, byte[]) Part(string name, string xml) => (name, Encoding.UTF8.GetBytes(xml));
        static string Sheet(string rows) => "<worksheet><sheetData>"
            + string.Concat(rows.Split('\n').Select(row => $"<row>{string.Concat(row.Split(',').Select(cell => $"<c t='str'><v>{cell}</v></c>"))}</row>")) + "</sheetData></worksheet>";
        static byte[] Workbook(string first, string second) => Zip(
            Part("xl/workbook.xml", "<workbook xmlns:r='r'><sheets><sheet name='Read me' r:id='a'/><sheet name='ABC' r:id='b'/></sheets></workbook>"),
            Part("xl/_rels/workbook.xml.rels", "<Relationships><Relationship Id='a' Target='a.xml'/><Relationship Id='b' Target='b.xml'/></Relationships>"),
            Part("xl/a.xml", Sheet(first)),
            Part("xl/b.xml", Sheet(second)));
        const string Notes = "Source,our desk\nUnits,percent squared\nVersion,2\nContact,the desk", Data = "date,rv\n2020-01-02,1.5\n2020-01-03,2.5";

        var data = Read(Workbook(Notes, Data));
        Assert.Equal([1.5, 2.5], data.ToPanel()["ABC"]["rv"]);
        Assert.Contains("\"Read me\" holds only notes", Assert.Single(data.Reports[0].Warnings), StringComparison.Ordinal);
        AssertRefused("--sheet", Workbook("day,rv\n1,1.5\n2,2.5", Data));
        AssertRefused("--sheet", Workbook("day,rv" + string.Concat(Enumerable.Repeat("\nsome day,1.5", 11)), Data));
        AssertRefused("no column holds dates", Workbook(Notes, Notes));
    }

    [Fact]
    public void A_compressed_file_that_was_cut_off_is_refused() => AssertRefused("damaged or cut off", Gzip(Csv)[..^2000]);

    [Fact]
    public void Files_beyond_the_limits_are_refused()
    {
        AssertRefused("longer than 4 MB", [.. Enumerable.Repeat((byte)'1', 9 << 20)]);
        AssertRefused("more than 50000 columns", [.. Enumerable.Repeat((byte)',', 60_000)]);
        AssertRefused("nested", Gzip(Gzip(Gzip(Gzip(Csv)))));
        AssertRefused("unpacks to more than", Zip(("a.csv", new byte[65 << 20])));
        AssertRefused("unpacks to more than", Gzip([.. Csv, .. Encoding.ASCII.GetBytes(new StringBuilder().Insert(0, $"#{new string('x', 1 << 16)}\n", 1100).ToString())]));
    }

    [Fact]
    public void Mutated_text_ends_in_a_result_or_a_clear_error_within_a_memory_cap()
    {
        var bars = Bars.March[..12];
        string[] seeds =
        [
            Bars.Csv(bars),
            Bars.Csv(bars, null, b => $"{b.Time("MM/13/yyyy,HH:mm")},{b.Ohlc},100"),
            Bars.Csv(bars, "Price,Close,Open\nTicker,A,A\nDatetime,,", b => $"{b.Time("yyyy-MM-dd HH:mm:sszzz")},{b.Close},{b.Open}"),
            Bars.Csv(bars, "ticker,open,close,window_start", b => $"A,{b.Open},{b.Close},{b.Start.ToUnixTimeSeconds()}000000000"),
            Bars.Csv(bars, "DATE,TIME_M,EX,SYM_ROOT,TR_SCOND,SIZE,PRICE", b => $"{b.Time("yyyyMMdd,H:mm:ss.fff")},N,A,@,1,{b.Close}"),
            Bars.Csv(bars, "year,month,day,hour,minute,kind,price", b => $"{b.Time("yyyy,M,d,H,m")},A,{b.Close}"),
            Bars.Csv(
                bars,
                "Time|Exchange|Symbol|Sale Condition|Trade Price|Date",
                b => $"{b.Time("HHmmssfff")}000000|N|A|@|{b.Close}|20240307"),
            Bars.Csv(
                bars,
                "ts_event,action,price",
                b => $"{b.Start.ToUnixTimeMilliseconds()},{(b.Open < b.Close ? "T" : "A")},{b.Close}"),
            Bars.Csv(bars, null, b => $"{b.Time("yyyy,M,d,H,m,s")},{b.Close}"),
            Bars.Csv(
                bars,
                "<DATE>\t<TIME>\t<BID>\t<ASK>",
                b => $"{b.Time("yyyy.MM.dd\tHH:mm:ss.fff")}\t{b.Low}\t{(b.Open < b.Close ? b.High : null)}"),
            Bars.Csv(bars, "date,open,close", b => $"{b.Time("ddMMMyyyy:HH:mm:ss")},{b.Open},{b.Close}"),
            Bars.Csv(
                bars,
                "date,price",
                b => $"{b.Start.ToDateTimeUtc().ToOADate() + 693_960:0.00000000000000e+00},{b.Close}"),
            "PERMNO,date,TICKER,PRC\n7,20200102,OLD,31.5\n7,20200103,OLD,32\n7,20200106,NEW,31\n",
            "SPX,Last: 5100.5\n\"Date: March 7, 2024 at 4:00 PM EST\"\n"
                + "Expiration Date,Calls,Bid,Ask,IV,Strike,Puts,Bid,Ask,IV\n"
                + "Fri Apr 19 2024,SPX240419C05000000,150,151,0.15,5000,SPX240419P05000000,30,31,0.16\n",
            "Date,A,Date,B\n21916,1.5,21916,2.5\n21917,1.25,21920,3.5\n21920,1.75,,\n",
            "PERMNO,date,PRC,RET\n10107,20200102,-31.5,C\n10107,20200103,32,0.015\n10107,20200106,31,-99\n",
            "Title\nDatum;A;B\n02.01.2020;1,5;\"2,5\"\n03.01.2020;1.001,5;NA\n06.01.2020;1,25;3\n",
            "date,expiry,strike,type,iv\n2024-03-07,2024-04-19,5000,P,0.2\n2024-03-07,2024-04-19,5100,C,0.3\n",
        ];
        Fuzz.Run([.. seeds.Select(Encoding.UTF8.GetBytes)], [.. ",,;\t\n\n\r\" .-/:0019eTZ#"u8], rounds: 3500);
    }

    [Fact]
    public void A_mutated_worksheet_ends_in_a_result_or_a_clear_error()
    {
        static (string, byte[]) Part(string name, string xml) => (name, Encoding.UTF8.GetBytes(xml));
        var rows = Enumerable.Range(2, 6)
            .Select(n => $"<row r='{n}'><c r='A{n}' s='1'><v>4383{n}</v></c><c r='B{n}'><v>{n}.5</v></c></row>");
        (string Name, byte[] Bytes)[] parts =
        [
            Part("xl/workbook.xml", "<workbook xmlns:r='r'><sheets><sheet name='RV_5' r:id='a'/></sheets></workbook>"),
            Part("xl/_rels/workbook.xml.rels", "<Relationships><Relationship Id='a' Target='s.xml'/></Relationships>"),
            Part("xl/sharedStrings.xml", "<sst><si><t>Date</t></si><si><r><t>A</t></r><r><t>B</t></r></si></sst>"),
            Part("xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/></cellXfs></styleSheet>"),
            Part(
                "xl/s.xml",
                "<worksheet><sheetData><row><c t='s'><v>0</v></c><c t='s'><v>1</v></c></row>"
                + $"{string.Concat(rows)}</sheetData></worksheet>"),
        ];
        foreach (var part in parts)
        {
            Fuzz.Run([part.Bytes], [.. "0129AZes-.<>'"u8], rounds: part == parts[^1] ? 1000 : 300,
                pack: bytes => Zip([.. parts.Select(other => other == part ? (part.Name, bytes) : other)]),
                leastRead: 1);
        }
    }

    [Fact]
    public void Mutated_LOBSTER_files_end_in_a_result_or_a_clear_error()
    {
        var messages = Bars.Csv(Bars.March[..40], null, b =>
            $"{b.Start.InZone(Bar.NewYork).NanosecondOfDay / 1e9},{(b.Open < b.Close ? 4 : 1)},7,100,{b.Close * 1e4:F0},1");
        Fuzz.Run(
            [Encoding.UTF8.GetBytes(messages)],
            [.. ",\n.-0179e"u8],
            rounds: 600,
            "A_2024-03-07_34200000_57600000_message_1.csv");

        using var folder = new TempFolder();
        folder.Write("A_2024-03-07_34200000_57600000_message_1.csv", messages);
        var book = Bars.Csv(Bars.March[..40], null, b => $"{b.High * 1e4:F0},100,{b.Low * 1e4:F0},200");
        Fuzz.Run([Encoding.UTF8.GetBytes(book)], [.. ",\n.-0179e"u8], rounds: 400, bytes =>
        {
            File.WriteAllBytes(folder["A_2024-03-07_34200000_57600000_orderbook_1.csv"], bytes);
            _ = MarketData.Read(folder.Path);
        });
    }

    [Fact]
    public void Mutated_settings_and_forecasts_end_in_a_result_or_a_clear_error()
    {
        using var folder = new TempFolder();
        Fuzz.Run(
            ["""{"exchange":"21:00-02:30,09:00-11:30@Asia/Shanghai","time-zone":"UTC+7","every":"5min","from":"2020-01-02","description":"Five-minute bars of metal futures in Shanghai, with night sessions"}"""u8.ToArray()],
            [.. "0129:-,@+\""u8], rounds: 1500, bytes =>
            {
                File.WriteAllBytes(folder[FolderSettings.FileName], bytes);
                _ = FolderSettings.Of(folder.Path).Options.Calendar?.SessionOn(new(2024, 3, 11));
            });
        Fuzz.Run(
            ["origin,symbol,model,horizon,forecast,actual\n2020-01-02,A,har,1,1.5,2\n2020-01-03,A,har,1,2.5,1\n"u8.ToArray()],
            [.. ",\n.-0129e"u8], rounds: 1000, bytes =>
            {
                File.WriteAllBytes(folder["forecasts.csv"], bytes);
                _ = ForecastFile.Read(folder["forecasts.csv"]);
            });
    }

    private static MarketData Read(byte[] bytes)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["data"], bytes);
        return MarketData.Read(folder["data"]);
    }

    private static void AssertRefused(string cause, byte[] bytes) => Assert.Contains(cause, Assert.Throws<InputException>(() => Read(bytes)).Message, StringComparison.Ordinal);

    [Fact]
    public void Gzip_is_read_whole_or_not_at_all_wherever_it_is_cut()
    {
        static byte[] Unpack(byte[] packed)
        {
            var file = new MemoryStream(packed);
            using var stream = new GuardedStream(file, () => GzipInput.Unpack(file), "a.gz", limit: 1 << 20);
            using var plain = new MemoryStream();
            stream.CopyTo(plain);
            return plain.ToArray();
        }

        var text = Csv[..2000];
        var packed = Gzip(text);
        Assert.Equal(text, Unpack(packed));
        Assert.Equal(text, Unpack([.. packed, .. new byte[100]]));
        Assert.Equal([.. text, .. text], Unpack([.. packed, .. packed]));
        Assert.All(
            Enumerable.Range(2, packed.Length - 2),
            length => Assert.Throws<InputException>(() => Unpack(packed[..length])));
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    private static byte[] Zip(params (string Name, byte[] Bytes)[] entries)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in entries)
            {
                using var entry = archive.CreateEntry(name).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }
}
