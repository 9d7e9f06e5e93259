using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using static RvNotebooks.Cli.Tests.StudyFolder;

namespace RvNotebooks.Cli.Tests;

/// <summary>Each way in which a unit can reach code or a value must give the new result after an edit.</summary>
[Collection(Collection)]
public sealed class StaleResultTests : IDisposable
{
    private readonly StudyFolder study = new();

    [Theory]
    [InlineData("class K { public double X = 111; } double Make<T>() where T : K, new() => new T().X;", "Make<K>()", true)]
    [InlineData(
        "interface I { static abstract double X(); } class K : I { public static double X() => 111; } double Of<T>() where T : I => T.X();",
        "Of<K>()",
        true)]
    [InlineData("class K { public double X() => 111; } object k = new K();", "(double)((dynamic)k).X()", false)]
    [InlineData("public class K { public const double X = 111; }", "(double)typeof(K).GetField(\"X\").GetValue(null)", false)]
    [InlineData(
        "public class K { public double X => 111; }",
        "System.Text.Json.JsonSerializer.SerializeToElement(new K()).GetProperty(\"X\").GetDouble()",
        true)]
    public void An_edit_is_noticed_however_the_unit_reaches_it(string definitions, string expression, bool isCached)
    {
        Assert.Equal(111, Result(definitions, expression).Value);
        Assert.Equal((222, false), Result(definitions.Replace("111", "222"), expression));
        Assert.Equal((222, isCached), Result(definitions.Replace("111", "222"), expression));
    }

    [Theory]
    [InlineData("var x = Read();", "x")]
    [InlineData("class K { public static double S; public double X = S; } K.S = Read(); T Make<T>() where T : new() => new T();", "Make<K>().X")]
    [InlineData("class K<T> { public static double S; } K<int>.S = Read();", "K<int>.S")]
    [InlineData("var local = new System.Threading.ThreadLocal<double>(Read);", "local.Value")]
    [InlineData("class K { public double X = Read(); } T Make<T>() where T : new() => new T();", "Make<K>().X")]
    public void A_changed_input_is_noticed_though_the_source_is_the_same(string definitions, string expression)
    {
        foreach (var value in new[] { 111, 222 })
        {
            study.Files.Write("notebooks/1-one/input.txt", $"{value}");
            const string Read = "static double Read() => double.Parse(System.IO.File.ReadAllText(\"input.txt\"));";
            Assert.Equal(value, Result(Read + definitions, expression).Value);
        }
    }

    [Fact]
    public void An_edit_to_a_loaded_script_is_noticed()
    {
        foreach (var value in new[] { 111, 222 })
        {
            study.Files.Write("notebooks/1-one/shared.csx", $"class K {{ public double X = {value}; }}");
            Assert.Equal(value, Result("#load \"shared.csx\"\nT Make<T>() where T : new() => new T();", "Make<K>().X").Value);
        }
    }

    [Theory]
    [InlineData("System.Mine", "public static double X() => {0};", "")]
    [InlineData("Mine", "public static double X() => Deep.Value();", "")]
    [InlineData("Mine", "public static double S; public static double X() => S;", "Mine.S = study.Size(111, 222);")]
    public void A_change_to_the_users_assemblies_is_noticed(string name, string members, string setting)
    {
        // Each run has a process of its own, since one cannot load two assemblies from one path.
        (double, bool) Run(int value)
        {
            var deep = Compile("Deep", $"public static class Deep {{ public static double Value() => {(setting == "" ? value : 0)}; }}");
            Compile(name, $"public static class Mine {{ {members.Replace("{0}", $"{value}")} }}", deep);
            Write($"#r \"{name}.dll\"\n{setting}", "Mine.X()");
            var size = setting != "" && value == 222 ? "paper" : "quick";
            return Read(RvnbProcess.Run(study.Arguments("--size", size)));
        }

        Assert.Equal([(111, false), (222, false), (222, true)], [Run(111), Run(222), Run(222)]);
    }

    [Fact]
    public void A_change_of_tree_engine_is_noticed()
    {
        Write("using RvNotebooks.Learning;", "new TreeSettings().Engine == TreeEngine.Managed ? 1 : 0");
        study.Succeed();
        Assert.Equal(1, Read(RvnbProcess.Run(study.Arguments(), ("RVNB_TREES", "managed"))).Value);
    }

    [Fact]
    public void Library_models_built_in_a_cell_keep_their_results_when_other_code_changes()
    {
        const string Work = """
            var rv = Regressor.Of("rv");
            var mine = new HarModel("mine", [rv, rv.Mean(5).Log(), rv.Times(Regressor.Of("rq").Map("root", Math.Sqrt))]);
            study.Backtest(new SimulatedMarket(new() { Stocks = 1, Days = 90 }).Measure(), [mine], new() { Window = 40, Horizons = [1, 2] });
            """;
        string UnitsAfter(string other, string work)
        {
            study.Add("1-one/a", Opening("one") + other, work);
            return study.Run("one").Output;
        }

        Assert.Contains("2 computed, 0 from", UnitsAfter("", Work));
        Assert.Contains("0 computed, 2 from", UnitsAfter("class Other { static int x = 1; }", Work));
        study.Add("2-two/b", Opening("two") + Work);
        Assert.Contains("0 computed, 2 from", study.Run("two").Output);
        Assert.Contains("2 computed, 0 from", UnitsAfter("", Work.Replace("Math.Sqrt", "Math.Cbrt")));
        Assert.Contains("2 computed, 0 from", UnitsAfter("", Work.Replace("Mean(5)", "Mean(6)")));
    }

    public void Dispose() => study.Dispose();

    private void Write(string definitions, string expression) => study.Add("1-one/a", Opening("one"), definitions, $"""
        var value = study.Compute([0], _ => [{expression}])[0][0];
        study.Show(new Table("table-1", "A value", "x").Row(value), Study.Theory);
        """);

    private (double Value, bool WasCached) Result(string definitions, string expression)
    {
        Write(definitions, expression);
        return Read(study.Run());
    }

    private (double Value, bool WasCached) Read((int Exit, string Output, string Error) run)
    {
        Assert.True(run.Exit == 0, run.Error);
        var value = study.Read("out/one/table-1.csv").Split('\n')[1].Split(',')[0];
        return (double.Parse(value, provider: null), run.Output.Contains("0 computed, 1 from the cache"));
    }

    private string Compile(string name, string source, params string[] references)
    {
        var path = study.Files.Write($"notebooks/1-one/{name}.dll", "");
        var compilation = CSharpCompilation.Create(
            name,
            [CSharpSyntaxTree.ParseText(source)],
            references.Append(typeof(object).Assembly.Location).Select(file => MetadataReference.CreateFromFile(file)),
            new(OutputKind.DynamicallyLinkedLibrary, deterministic: true));
        Assert.Empty(compilation.Emit(path).Diagnostics);
        return path;
    }
}
