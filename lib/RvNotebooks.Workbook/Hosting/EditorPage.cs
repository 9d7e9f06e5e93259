using System.IO.Compression;
using System.Text;

namespace RvNotebooks.Workbook;

/// <summary>
/// Gives an editor's page the styles and scripts of exhibits. They are an output of the cell that loads
/// <c>setup.csx</c>, so a saved notebook holds them once, and draws its figures with no kernel and no network.
/// </summary>
internal static class EditorPage
{
    private static readonly Lazy<string> Html = new(() =>
        $"<style>{Assets.ExhibitStyle}</style><script>({Assets.Unpack.Trim()})(\"{Packed(Scripts)}\")</script>");

    private static Action<string>? replaceEarlier;

    // Hiding the module loaders of Jupyter and VS Code makes plotly.js a global.
    private static string Scripts =>
        $"if (!window.Plotly) (function (define, module, exports) {{ {Assets.Plotly}\n}}).call(window);\n"
        + $"{Assets.Plots}";

    public static void Prepare(Func<string, Action<string>> display)
    {
        if (replaceEarlier is null)
        {
            Task.Run(Rehearse);
        }

        replaceEarlier?.Invoke("");
        replaceEarlier = display(Html.Value);
    }

    /// <summary>
    /// Most of a first figure's time goes to compiling Plotly.NET, which can be done while the reader reads.
    /// </summary>
    private static void Rehearse() => new Figure("rehearsal", "Rehearsal", "x", "y")
        .HorizontalLine(0).Line([1, 2], [1.0, 2.0], "line").Render(new("Figure", "Rehearsal", [Study.Theory], []));

    private static string Packed(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        return Convert.ToBase64String(packed.ToArray());
    }
}
