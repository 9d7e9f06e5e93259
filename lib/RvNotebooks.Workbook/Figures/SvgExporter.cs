using System.Text.RegularExpressions;
using System.Xml.Linq;
using PuppeteerSharp;

namespace RvNotebooks.Workbook;

/// <summary>Draws plots as SVG on one browser page, which starts at the first figure. Without a browser it warns once.</summary>
internal sealed partial class SvgExporter(Action<string> warn) : IDisposable
{
    public const string NoBrowserMessage =
        "Figures are written as HTML only. "
        + $"For SVG, install Chrome, Chromium or Edge, or set {Browser.Variable} to one.";

    private const string DrawInTurn =
        "(json, width, height) => window.last = Promise.allSettled([window.last]).then(() => Plotly.toImage(JSON.parse(json), { format: 'svg', width, height }))";

    private IBrowser? browser;
    private Task<IPage?>? page;

    public async Task<string?> Export(Plot plot, string caption)
    {
        if (await (page ??= Task.Run(Open)) is not { } opened)
        {
            return null;
        }

        var address = await opened.EvaluateFunctionAsync<string>(DrawInTurn, plot.Json, Plot.Width, plot.Height);
        return Tidy(Uri.UnescapeDataString(address[(address.IndexOf(',') + 1)..]), caption);
    }

    public void Dispose()
    {
        ((Task?)page)?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        browser?.DisposeAsync().AsTask().GetAwaiter().GetResult();
    }

    /// <summary>Removes Plotly's random identifier and what only its scripts need, and states a style shared by many points once.</summary>
    private static string Tidy(string svg, string caption)
    {
        var random = RandomIdentifier().Match(svg).Groups[1].Value;
        var root = XElement.Parse(random.Length == 0 ? svg : Identifier().Replace(svg, use => use.Value.Replace(random, "")), LoadOptions.PreserveWhitespace);
        foreach (var element in root.Descendants().Reverse().ToArray())
        {
            // Plotly sets some attributes in an order that depends on timing.
            element.ReplaceAttributes(element.Attributes()
                .Where(a => a.Name != "class" && !a.Name.LocalName.StartsWith("data-", StringComparison.Ordinal)).OrderBy(a => a.Name.LocalName, StringComparer.Ordinal).ToArray());
            if (element.Attribute("style") is { } style)
            {
                style.Value = DefaultStyle().Replace(style.Value, "").Trim();
            }

            if (element.Name.LocalName != "g")
            {
                continue;
            }

            var styles = element.Elements().Select(child => child.Name.LocalName == "path" ? (string?)child.Attribute("style") : null).ToArray();
            if (styles.Length == 0)
            {
                element.Remove();
            }
            else if (styles is [{ } shared, _, ..] && styles.All(other => other == shared) && !OwnOpacity().IsMatch(shared) && element.Attribute("style") is null)
            {
                element.Elements().Attributes("style").Remove();
                element.SetAttributeValue("style", shared);
            }
        }

        root.AddFirst(new XElement(root.Name.Namespace + "desc", string.Concat(caption.Where(c => !char.IsControl(c)))));
        return root.ToString(SaveOptions.DisableFormatting) + "\n";
    }

    private async Task<IPage?> Open()
    {
        if (Browser.Find() is not { } path)
        {
            warn(NoBrowserMessage);
            return null;
        }

        try
        {
            browser = await Browser.Launch(path);
        }
        catch (Exception e) when (e is PuppeteerException or ProcessException or System.ComponentModel.Win32Exception or TimeoutException)
        {
            warn($"Figures are written as HTML only, because {path} did not start: {e.Message.ReplaceLineEndings(" ")}");
            return null;
        }

        var opened = await browser.NewPageAsync();
        await opened.EvaluateExpressionAsync(Assets.Plotly + ";0");
        return opened;
    }

    [GeneratedRegex("id=\"defs-([0-9a-f]+)\"")]
    private static partial Regex RandomIdentifier();

    [GeneratedRegex("id=\"[^\"]*\"|url\\([^)]*\\)")]
    private static partial Regex Identifier();

    [GeneratedRegex(@"(?<![\w-])((fill-|stroke-)?opacity: 1|vector-effect: none|pointer-events: \w+); ?")]
    private static partial Regex DefaultStyle();

    [GeneratedRegex("(?<!-)opacity|vector-effect")]
    private static partial Regex OwnOpacity();
}
