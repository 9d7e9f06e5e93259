using System.Runtime.InteropServices;
using RvNotebooks.Learning;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The programs and libraries that rvnb takes from the machine.</summary>
internal static class MachineChecks
{
    private const int SdkMajor = 10;

    /// <summary>Looks in the SDK folder beside a <c>dotnet</c>.</summary>
    public static Finding Sdk(string dotnet)
    {
        var folder = Path.Combine(Path.GetDirectoryName(dotnet)!, "sdk");
        var versions = (Directory.Exists(folder) ? Directory.GetDirectories(folder) : [])
            .Where(sdk => File.Exists(Path.Combine(sdk, "dotnet.dll")))
            .Select(sdk => Version.TryParse(Path.GetFileName(sdk).Split('-')[0], out var version) ? version : null);
        return versions.Max() is { Major: >= SdkMajor } newest
            ? new(Health.Ok, $".NET SDK {newest}.")
            : new(
                Health.Problem,
                $"{folder} has no SDK of version {SdkMajor} or later.",
                $"Install the .NET {SdkMajor} SDK.");
    }

    /// <summary>Draws a figure, since a browser that is installed may still not start.</summary>
    public static Finding SvgBrowser()
    {
        const string Remedy = $"Install Chrome, Chromium or Edge, or set {Browser.Variable} to the path of one.";
        try
        {
            if (Browser.Find() is not { } path)
            {
                return UserFolders.Variable(Browser.Variable) is null
                    ? new(Health.Note, "None was found, so figures are not saved as SVG.", Remedy)
                    : new(
                        Health.Note,
                        $"{Browser.Variable}=none, so figures are not saved as SVG.",
                        "For SVG, unset it.");
            }

            var warning = "";
            using var exporter = new SvgExporter(message => warning = message);
            return exporter.Export(new("""{"data":[],"layout":{}}""", 200), "").GetAwaiter().GetResult() is null
                ? new(Health.Problem, warning, Remedy)
                : new(Health.Ok, $"{path} drew a figure.");
        }
        catch (Exception e) when (e is InputException or PuppeteerSharp.PuppeteerException or TimeoutException)
        {
            return new(Health.Problem, e.Message, Remedy);
        }
    }

    public static Finding Trees()
    {
        if (TreeEnsemble.IsAvailable)
        {
            return new(Health.Ok, "LightGBM loads.");
        }

        var (cause, remedy) = "managed".Equals(UserFolders.Variable("RVNB_TREES"), StringComparison.OrdinalIgnoreCase)
            ? ("RVNB_TREES=managed", "For LightGBM, unset it.")
            : RuntimeInformation.ProcessArchitecture == Architecture.X64
            ? ("LightGBM does not load",
                "Install OpenMP: libgomp1 on Debian, libomp on macOS, the Visual C++ runtime on Windows.")
            : ("LightGBM's package is for x64 only",
                "None is needed. For LightGBM, install its library, as with brew install lightgbm.");
        return new(Health.Note, $"{cause}, so the managed engine grows the trees.", remedy);
    }
}
