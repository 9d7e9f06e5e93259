using System.Diagnostics;
using System.Globalization;
using CsCheck;

namespace RvNotebooks.Workbook.Tests;

public class TableTests
{
    [Fact]
    public void Numbers_round_trip_through_csv_whatever_their_format() => Gen.Double.Sample(value =>
    {
        var field = Lines(new Table("t", "c", new Column("x", "F1")).Row(value), ".csv")[1].Split(',')[0];
        Assert.Equal(value, double.Parse(field, CultureInfo.InvariantCulture));
    }, seed: "0000000000aa", iter: 200, threads: 1);

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-A1", "'-A1")]
    [InlineData("+a,\"b\"", "\"'+a,\"\"b\"\"\"")]
    [InlineData("-1.5", "-1.5")]
    public void Text_is_never_a_spreadsheet_formula(string text, string field) =>
        Assert.Equal([$"{field},data", $"{field},nifty", ""], Lines(new Table("t", "c", text).Row(text), ".csv"));

    [Fact]
    public void Each_part_of_a_cell_has_its_own_csv_column_and_quotations_never_share_ours()
    {
        var table = new Table("t", "c", Column.Group("h", "b"), Column.Quoted("p")).Panel("A")
            .Row(Cell.Of(0.5).Error(0.1).Stars(0.03).Paper(0.4), 0.7).Row(Cell.Quoted(0.6), Cell.Blank("none"));
        Assert.Equal(
            ["panel,h: b,h: b (bracketed),h: b (mark),h: b (quoted),p (quoted),p (quoted) (why blank),data", "A,0.5,0.1,**,0.4,0.7,,nifty", "A,,,,0.6,,none,nifty", ""],
            Lines(table, ".csv"));
        Assert.Equal([@"| 0.500\*\* (0.100) “0.4” | 0.7 |", "| “0.6” | – |"], Lines(table, ".md")[5..7]);
        var rendering = RecordingHost.Render(table);
        Assert.All([rendering.Html, rendering.Files[".tex"], rendering.Files[".md"]], text => Assert.Contains("quoted from the paper", text));
    }

    [Theory]
    [InlineData(-0.001, "F2", "0.00")]
    [InlineData(0.00001234, null, "1.23e-5")]
    [InlineData(1234.56, null, "1234.6")]
    [InlineData(double.NaN, "F2", "n/a")]
    public void Numbers_are_displayed_plainly(double value, string? format, string shown) =>
        Assert.Equal($"| {shown} |", Lines(new Table("t", "c", "x").Row(Cell.Of(value, format)), ".md")[4]);

    [Fact]
    public void Text_stays_text_in_html_and_markdown()
    {
        var rendering = RecordingHost.Render(new Table("t", "<img>", "<img>").Panel("<img>").Row("a|b\n<img>").Note("<img>"), new("<img>", "<img>", false));
        Assert.DoesNotContain("<img>", rendering.Html);
        Assert.Contains(@"| a\|b \<img\> |", rendering.Files[".md"]);
    }

    [Fact]
    public void A_row_of_the_wrong_length_is_refused() =>
        Assert.Contains("2 columns", Assert.Throws<ArgumentException>(() => new Table("t", "c", "a", "b").Row("x", new[] { 1.0, 2 })).Message);

    [Fact]
    public void Records_become_a_table_and_pass_through_a_frame()
    {
        var table = Table.From("t", "c", new[] { new { Day = new LocalDate(2020, 1, 2), Mean_loss = (double?)0.1 }, new { Day = new LocalDate(2020, 1, 3), Mean_loss = (double?)null } });
        Assert.Equal(["Day,Mean loss,data", "2020-01-02,0.1,nifty", "2020-01-03,,nifty", ""], Lines(table, ".csv"));
        Assert.Equal(0.1, table.ToFrame().GetColumn<double>("Mean loss")[0]);
        Assert.Equal(["n,Day,Mean loss,data", "0,2020-01-02,0.1,nifty", "1,2020-01-03,,nifty", ""], Lines(Table.FromFrame("t", "c", table.ToFrame(), "n"), ".csv"));
    }

    [LatexFact]
    public void Wide_and_tall_tables_of_any_characters_compile_and_fit()
    {
        var everything = string.Concat(new[] { (0x20, 0x250), (0x370, 0x400), (0x2010, 0x20B0), (0x2190, 0x2300), (0x27C0, 0x2800) }
            .SelectMany(range => Enumerable.Range(range.Item1, range.Item2 - range.Item1)).Select(code => $"{(char)code} "));
        var table = new Table("table-1", @"R² ≤ σ̂ₜ₋₁ − 5% & \input{x} 日本 😀", "[a]", Column.Group("β_d", Enumerable.Range(0, 30)))
            .Panel("#1").Rows(Enumerable.Range(0, 90), i => ["*[x]", Enumerable.Repeat(Cell.Of(-1.5).Bold().Stars(0).Error(1), 30)]);
        using var folder = new TempFolder();
        folder.Write("a.tex", RecordingHost.Render(table).Files[".tex"]);
        folder.Write("b.tex", RecordingHost.Render(new Table("table-2", "Tall", "n").Rows(Enumerable.Range(0, 90), i => [i])).Files[".tex"]);
        folder.Write("main.tex", $$"""\documentclass{article}\usepackage{booktabs,graphicx}\begin{document}\input{a}\input{b}\raggedright {{Latex.Escape(everything).Replace("$ ", "$\n")}}\end{document}""");

        using var latex = Process.Start(new ProcessStartInfo(LatexFactAttribute.Program!, "-interaction=nonstopmode -no-shell-escape main.tex") { WorkingDirectory = folder.Path, RedirectStandardOutput = true })!;
        var log = latex.StandardOutput.ReadToEnd();
        latex.WaitForExit();
        Assert.True(latex.ExitCode == 0 && !log.Contains("Overfull") && !log.Contains("too large"), log);
    }

    private static string[] Lines(Table table, string extension) => RecordingHost.Render(table).Files[extension].Split('\n');

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class LatexFactAttribute : FactAttribute
    {
        public LatexFactAttribute() => Skip = Program is null ? "pdflatex is not on the PATH." : null;

        public static string? Program => Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "pdflatex.exe" : "pdflatex")).FirstOrDefault(File.Exists);
    }
}
