using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The repository's recommended settings and extensions for VS Code, as a study gets them.</summary>
internal static class EditorSettings
{
    private static readonly string[] Names = ["extensions.json", "settings.json"];

    public static string[] Missing(string root) =>
        [.. Names.Select(name => Path.Combine(root, ".vscode", name)).Where(path => !Path.Exists(path))];

    public static void AddMissing(string root)
    {
        foreach (var path in Missing(root))
        {
            AtomicFile.WriteText(path, Assets.Read(typeof(App).Assembly, "vscode/" + Path.GetFileName(path)));
        }
    }
}
