using PuppeteerSharp;

namespace RvNotebooks.Workbook;

/// <summary>Finds and starts a Chromium-family browser that is already installed. Nothing is downloaded.</summary>
internal static class Browser
{
    public const string Variable = "RVNB_BROWSER";

    private static readonly string[] Commands = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge", "chrome.exe", "msedge.exe"];

    /// <summary>The browser's path, or null if there is none or the variable says <c>none</c>.</summary>
    public static string? Find()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen)
        {
            return chosen == "none" ? null : File.Exists(chosen) ? Path.GetFullPath(chosen) : throw new InputException($"{Variable} names {chosen}, which is not a file.");
        }

        var onPath = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted)
            .SelectMany(folder => Commands.Select(command => Path.Combine(folder, command)));
        var onWindows = new[] { "ProgramFiles", "ProgramFiles(x86)", "LocalAppData" }.Select(Environment.GetEnvironmentVariable).OfType<string>()
            .SelectMany(folder => new[] { $@"{folder}\Google\Chrome\Application\chrome.exe", $@"{folder}\Microsoft\Edge\Application\msedge.exe" });
        var onMac = new[] { "Google Chrome", "Chromium", "Microsoft Edge" }.Select(name => $"/Applications/{name}.app/Contents/MacOS/{name}");
        return onPath.Concat(onWindows).Concat(onMac).FirstOrDefault(File.Exists);
    }

    public static Task<IBrowser> Launch(string path) => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = path,
        Headless = true,

        // With a pipe there is no debugging port, and the browser ends when this process does.
        Pipe = true,
        Timeout = 120_000,
        Args =
        [
            "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
            "--host-resolver-rules=\"MAP * ~NOTFOUND\"",

            // Chromium refuses to start its sandbox as root.
            .. Environment.IsPrivilegedProcess && OperatingSystem.IsLinux() ? new[] { "--no-sandbox" } : [],
        ],
    });
}
