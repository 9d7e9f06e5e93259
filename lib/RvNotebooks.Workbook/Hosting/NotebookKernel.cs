using System.Globalization;
using Deedle;

namespace RvNotebooks.Workbook;

/// <summary>The link to a notebook kernel, made by <c>setup.csx</c>, so that the library depends on no kernel.</summary>
public static class NotebookKernel
{
    // VS Code runs the scripts of an output only once that has come into view.
    internal const string DrawScript = "<style>.rvnb-plot:not([data-state])::before { content: "
        + "'To draw this figure, scroll up to the first cell, or run it.'; }</style>"
        + "<script>window.rvnbDraw?.()</script>";

    private const int PreviewRows = 20;

    internal static Func<string, Action<string>>? Display { get; private set; }

    internal static Func<CancellationToken> Cancellation { get; private set; } = () => default;

    internal static string Root { get; private set; } = ".";

    /// <summary>Connects a kernel, and makes the invariant culture the default, with no space before a percent sign.</summary>
    /// <param name="root">The folder that holds <c>notebooks</c> and, by default, <c>out</c>.</param>
    /// <param name="display">Displays HTML under the running cell, and returns a way to replace it.</param>
    /// <param name="register">Registers how a cell's value of some type becomes HTML.</param>
    /// <param name="cancellation">The token of the running cell.</param>
    public static void Connect(string root, Func<string, Action<string>> display, Action<Type, Func<object, string>> register, Func<CancellationToken> cancellation)
    {
        (Root, Display, Cancellation) = (root, display, cancellation);
        var culture = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (culture.NumberFormat.PercentPositivePattern, culture.NumberFormat.PercentNegativePattern) = (1, 1);
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.ReadOnly(culture);
        if (NotebookHost.Runner is null)
        {
            EditorPage.Prepare(display);
        }

        register(typeof(Provenance), value => Caption.HtmlOf((Provenance)value));
        register(typeof(Exhibit), value => Preview((Exhibit)value));
        register(typeof(Claim), value => ((Claim)value).Html);
        register(typeof(Plotly.NET.GenericChart), value => Plot.Of((Plotly.NET.GenericChart)value, isSimulated: false).Html + DrawScript);
        register(typeof(IFrame), value => ((IFrame)value).Apply(new FramePreview()));
        ResultPreviews.Register(register);
        foreach (var type in new[] { typeof(Study), typeof(LocalDate), typeof(LocalTime), typeof(LocalDateTime) })
        {
            register(type, value => Markup.Html(Markup.Value(value)));
        }
    }

    private static string Preview(Exhibit exhibit) =>
        exhibit.Render(new(exhibit.Title, exhibit.Caption, [], ["Preview: study.Show saves it and names its data"])).Html + (exhibit is Figure ? DrawScript : "");

    private sealed class FramePreview : IFrameOperation<string>
    {
        public string Invoke<TRow, TColumn>(Frame<TRow, TColumn> frame)
        {
            var table = Table.FromFrame("frame", "A frame", frame, "", PreviewRows);
            return TableHtml.Write(new(frame.RowCount > PreviewRows ? table.Note($"The first {PreviewRows} of {frame.RowCount} rows") : table), null);
        }
    }
}
