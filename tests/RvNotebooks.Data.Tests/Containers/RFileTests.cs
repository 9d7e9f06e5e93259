using System.IO.Compression;

namespace RvNotebooks.Data.Tests;

public class RFileTests
{
    // From tests/reference/r_files.R: gzip, bzip2 and xz; the last also holds a function that would fail if it were run.
    private static readonly Dictionary<string, string> Files = new()
    {
        ["frame"] = "H4sIAAAAAAAAA4vgYmBgYGZgYWJiYGYFMhlYQ0PcdC2AYsJADgsQvwNiJiBmBPI4gTRfcn5uQWJySXxmXklxaiGaLEtSYnEqVIwXLA6h/4F0gqxy4GAAA/sPqDREDTNEzcWrB0ACDhev"
            + "MUDpAxAlLMh2sSbnJBYXAxkCyA5wSSxJhRrGC/YbxBFQDDKA+T+aHrY0oH/yi9CMZ8tJLUvNQTef2dHJGdk/9j8gLqsH+4N9kQMLzDuobs1LzE2FmcUCFWTKTIG5OgXkaqi9xZW5Sfk5"
            + "MDVFZThczQXUk6iXVgQ0GM0yzqL8cj2YhaBAYGoAEv////8LcjkAsWGpvfMBAAA=",
        ["matrix"] = "QlpoOTFBWSZTWRyBu+sAAFf/kPzzSAAAAnkAwAAAQCYjGQCQAEBBIABqGSmT0oxpNGAT1GeiDFIANAA9QAGmrljAXXxrjBYXveEAlmvPSgnBAQHoTUbNNX1obAUAUEHJyIciyBgRI1QE"
            + "KOhYylgEUHE4lBbOjOllyG6R3pp1NSmXYu5IpwoSA5A3fWA=",
        ["xts"] = "/Td6WFoAAAFpIt42AgAhARwAAAAQz1jM4AGiAM5dACkRB1RoEeRuUsqgM8UkXrtrnNeLUzcP1dKbshUqBwT4yAjz6eh3nS5nhDJlVkOrK+1xnMgCBC4e7s7wCyTsoGXR+i19bqAvOEoR"
            + "dziP8GRjmP4ae/fZiveVqb5jdA6yKl+QUmR8kM4HLq5kAVdowIamO72tIABfsDqiwVgEXI2k2h9BPa4yxilWRXUWTpSxtHVC6GMt8Rpovzx97/dPcbi6zdTTeP64bERuF3rShMqqalvn"
            + "sdGiaTiTRrgVKCEErNbAoRnaxP2LDHfrVykAAAAAJQ1jjQAB5gGjAwAAQA2wYz4wDYsCAAAAAAFZWg==",
    };

    [Theory]
    [InlineData("frame")]
    [InlineData("matrix")]
    [InlineData("xts")]
    public void Each_kind_of_object_gives_its_dates_and_values(string kind)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["ABC.rds"], Convert.FromBase64String(Files[kind]));
        var series = MarketData.Read(folder["ABC.rds"]).ToPanel()["ABC"];
        Assert.Equal([new LocalDate(2020, 1, 2), new LocalDate(2020, 1, 6)], series.Dates);
        Assert.Equal([1.5, 2.5], series["rv"]);
    }

    [Fact]
    public void Mutated_files_end_in_a_result_or_a_clear_error_within_a_memory_cap()
    {
        using var plain = new MemoryStream();
        using (var gzip = new GZipStream(new MemoryStream(Convert.FromBase64String(Files["frame"])), CompressionMode.Decompress))
        {
            gzip.CopyTo(plain);
        }

        Fuzz.Run([plain.ToArray(), plain.ToArray(), plain.ToArray(), .. Files.Values.Select(Convert.FromBase64String)], [0, 1, 2, 4, 9, 13, 14, 16, 19, 127, 238, 254, 255], rounds: 3000);
    }

    [Fact]
    public void Endless_nesting_is_refused()
    {
        byte[] list = [0, 0, 0, 19, 0, 0, 0, 1];
        using var folder = new TempFolder();
        File.WriteAllBytes(folder["deep.rds"], [(byte)'X', (byte)'\n', 0, 0, 0, 2, .. new byte[8], .. Enumerable.Repeat(list, 100_000).SelectMany(bytes => bytes)]);
        Assert.Contains("nested", Assert.Throws<InputException>(() => MarketData.Read(folder["deep.rds"])).Message, StringComparison.Ordinal);
    }
}
