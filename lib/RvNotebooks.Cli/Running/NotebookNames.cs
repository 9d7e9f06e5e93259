namespace RvNotebooks.Cli;

/// <summary>
/// Finds a notebook by a short name: <c>periodicity/4-out-of-sample</c>, <c>periodicity/4</c> or <c>out-of-sample</c>.
/// </summary>
internal static class NotebookNames
{
    public static bool IsChapter(string name, string folder) =>
        IsOneOf(name, Notebook.ChapterOf(folder), Path.GetFileName(folder));

    /// <summary>The notebook's path; null if the name is neither a notebook's nor starts with a chapter's.</summary>
    /// <exception cref="InputException">Several notebooks have the name, or its chapter has none that does.</exception>
    public static string? Find(string name, string[] chapters)
    {
        var parts = name.Split('/', '\\');
        var folders = parts switch
        {
            [_] => chapters,
            [var chapter, _] => Array.FindAll(chapters, folder => IsChapter(chapter, folder)),
            _ => [],
        };
        string[] candidates = [.. folders.SelectMany(RunPlan.NotebooksIn).Order(StringComparer.Ordinal)];
        var exact = Array.FindAll(candidates,
            path => IsOneOf(parts[^1], Path.GetFileName(path), Path.GetFileNameWithoutExtension(path)));
        var found = exact.Length > 0
            ? exact : Array.FindAll(candidates, path => IsShortFor(parts[^1], path, mayBeNumber: parts.Length == 2));
        return found switch
        {
            [var only] => only,
            [_, _, ..] => throw new InputException($"'{name}' could be {Listed(found)}. Name one."),
            _ when parts.Length == 2 && folders.Length > 0 =>
                throw new InputException($"There is no notebook {name}. That chapter has {Listed(candidates)}."),
            _ => null,
        };
    }

    private static bool IsShortFor(string name, string path, bool mayBeNumber) =>
        Path.GetFileNameWithoutExtension(path).Split(['-', '_', ' '], 2) is [var number, var words]
        && number.All(char.IsAsciiDigit)
        && (IsOneOf(name, words) || (mayBeNumber && name == number));

    private static bool IsOneOf(string name, params string[] names) =>
        names.Contains(name, StringComparer.OrdinalIgnoreCase);

    private static string Listed(string[] paths) => string.Join(", ", paths.Select(path =>
        $"{Notebook.ChapterOf(Path.GetDirectoryName(path)!)}/{Path.GetFileNameWithoutExtension(path)}"));
}
