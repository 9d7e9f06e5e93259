using System.IO.Compression;
using System.Text;

namespace RvNotebooks.Data.Tests;

/// <summary>Three days of variances as pandas, SciPy and 7-Zip write them, and as web services do.</summary>
public class ForeignFileTests
{
    private static readonly Dictionary<string, string> Gzipped = new()
    {
        ["stata 114"] = "H4sIAAAAAAACAytiYmRgBkIaAAMjBa/EPAUjAyMDBQMDKwMDhv/M/1MSS1Lx6irJTM5OLcKjoKiMSPtV"
            + "S1JIc7CqcTGJGgwN9AzSGUbBYAHpVx0cnZx1nWVePzKTsgeJOECE/qz8eMk3yQAsxJABFko0CjXQWqls"
            + "DwDvpdfZAgMAAA==",
        ["stata 118"] = "H4sIAAAAAAACA+1WMUsDMRQ+LQ4dHRWHgnQRNOkJIvJIqwUHq13EUY53d7E9vGtLEgv9M+4FN0f/hSB0"
            + "FjcnBzsJ9e6S87RuXSrSb/nyviT3Xnh5uQdSoULHV8igzdHngoHgIUfJWaWyDyQzwB0o3hXJgtPzYyC5"
            + "CQ1WsIA0GDTjgQaQJoMQXR6yxNAjUEHEY39Rj61Su3SCnZJNbVqi9IBSIPkskCyUCHvMfNK6Nby2pLlm"
            + "eLSs+d3wvQnickVzvaj5yvCd4QfDI8MvxSz2xCv0UQTohtxRgx6XbDwpWOMJkCk5WdbBOHDmo+LWPKEC"
            + "75qLOQYg+tZ8kWZHZwNkV6gwkIrlk18SXHVFhEqysvJn81TelTNurNAd2prpbFnQ8ZULb7iT1pSjT2st"
            + "YP2BuzedlvwNSdVFnhZY4B/U+c+iBq+NAj3FRfxvCbxYIL+UuDlAXf2tp9rhUX27vvH6vLdeTfsYLX0M"
            + "3x7PXJpKVjuV0L6gW8PNKpB0P0glEn/E8LcHJ1GnzLyx+wRJzYuN5AkAAA==",
        ["matlab"] = "H4sIAAAAAAACA/N1DPFxdFIw1TNQ8HUM0U3LzElVoDVggAFGT18+IPUAiNmAmAOImaBSrFA+IxwzMhSD"
            + "xVkYmKFiID0lDAxFZUAaZI4HkjlsaOYwI5kFApxALAFzR4uaI4higtIcQJpc83SdZV4/MpOy/7Py4yXf"
            + "JAP7RKNQA62VyvYg8wyQzGPB4k+ImSwMefklqQJAXmJSMgMAZkG1K6ABAAA=",
        ["matlab compressed"] = "H4sIAAAAAAACA/N1DPFxdFIw1TNQ8HUM0U3LzElVoDVggAFGT19+IJUBxBVzHicnJFQwHMlxOMN4xIdH"
            + "4ADXU+NDhsrOhhFzWhsltdguBR86EBDCtuRnww3mkzJmJsUzJp5hYvRTmNawSTLqioyjiPCUZwyXnsxa"
            + "/lrn86+JM6f8nT9VXv+nmuQNdalWqYy1IdvYGQxeCGwC2acNt8+AIclM4RlDkhgbR0LrJ8nGGZI+mw2e"
            + "PJ2+hIuhstPzJA+DhgdzGAAx+fG5IwEAAA==",
        ["7z"] = "H4sIAAAAAAACAzOv2rNeXYaB5dUZg9/6DBAQBaUlI+03P2CwZ1CPZTCS8Hr3euLnSzOfLT2W8bHzAPez"
            + "i0sWvpHaOeHrQenrBQ2RJ13uBkzhUmBgZGFjYOTUZ2DnZmRgVFRkZOBxYODgYmSsfaHNwMDKKMnDgAQE"
            + "BRkcGZwYnBn0GJIZihnKQFYyMTCIcDEybAryeVs48S6jKBsjg0LDkkYGBgBFr2tiqQAAAA==",
    };

    private static readonly string[] Json =
    [
        """[{"date":"2020-01-02","rv":1e-4},{"date":"2020-01-03","rv":2.5e-4},{"date":"2020-01-06","rv":1.5e-4}]""",
        """{"date":"2020-01-02","rv":1e-4} {"date":"2020-01-03","rv":2.5e-4} {"date":"2020-01-06","rv":1.5e-4}""",
        """{"rv":{"1577923200000":1e-4,"1578009600000":2.5e-4,"1578268800000":1.5e-4}}""",
        """{"columns":["rv"],"index":["2020-01-02","2020-01-03","2020-01-06"],"data":[[1e-4],[2.5e-4],[1.5e-4]]}""",
        """{"meta":{"a":1},"days":{"2020-01-02":{"rv":1e-4},"2020-01-03":{"rv":2.5e-4},"2020-01-06":{"rv":1.5e-4}}}""",
        """[{"date":"2020-01-02","mid":{"c":9,"rv":1e-4}},{"date":"2020-01-03","mid":{"c":9,"rv":2.5e-4}},{"date":"2020-01-06","mid":{"c":9,"rv":1.5e-4}}]""",
        """{"result":[{"timestamp":[1577923200,1578009600,1578268800],"values":[{"rv":[1e-4,2.5e-4,1.5e-4]}]}]}""",
    ];

    [Fact]
    public void Each_gives_the_same_days_and_values() =>
        Assert.All(Gzipped.Keys.Select(Bytes).Concat(Json.Select(Encoding.UTF8.GetBytes)), bytes =>
        {
            using var folder = new TempFolder();
            File.WriteAllBytes(folder["ABC"], bytes);
            var series = MarketData.Read(folder["ABC"]).ToPanel()["ABC"];
            Assert.Equal([new(2020, 1, 2), new(2020, 1, 3), new(2020, 1, 6)], series.Dates);
            Assert.Equal([1e-4, 2.5e-4, 1.5e-4], series["rv"]);
        });

    [Theory]
    [InlineData("stata 114")]
    [InlineData("stata 118")]
    [InlineData("matlab")]
    [InlineData("matlab compressed")]
    public void A_mutated_binary_file_ends_in_a_result_or_a_clear_error(string name) =>
        Fuzz.Run([Bytes(name)], [0, 1, 2, 4, 5, 6, 9, 14, 15, 60, 127, 246, 255], rounds: 800);

    [Fact]
    public void Mutated_JSON_ends_in_a_result_or_a_clear_error() =>
        Fuzz.Run([.. Json.Select(Encoding.UTF8.GetBytes)], [.. "[]{},:\"0129e-\\"u8], rounds: 1500);

    private static byte[] Bytes(string name)
    {
        using var plain = new MemoryStream();
        using var gzip = new GZipStream(
            new MemoryStream(Convert.FromBase64String(Gzipped[name])), CompressionMode.Decompress);
        gzip.CopyTo(plain);
        return plain.ToArray();
    }
}
