using System.Collections.Concurrent;

namespace RvNotebooks.Cli;

/// <summary>
/// No editor tells a kernel which notebook it serves, so that is recognised by the cells that have run.
/// </summary>
internal sealed class OpenNotebook(string folder)
{
    private readonly ConcurrentDictionary<string, bool> cells = [];

    public void Saw(string cell) => cells[Normal(cell)] = true;

    /// <summary>The notebook in the folder that has most of those cells; null if no one has.</summary>
    public string? Name()
    {
        var ranked = Directory.GetFiles(folder, "*.ipynb").ToLookup(SharedCells).MaxBy(same => same.Key);
        return ranked is { Key: > 0 } && ranked.Count() == 1 ? Path.GetFileNameWithoutExtension(ranked.First()) : null;
    }

    private static string Normal(string cell) => cell.ReplaceLineEndings("\n").Trim();

    private int SharedCells(string path)
    {
        try
        {
            return Notebook.Read(path).Cells.Count(cell => cell.IsCode && cells.ContainsKey(Normal(cell.Source)));
        }
        catch (Exception e) when (e is InputException or IOException or UnauthorizedAccessException)
        {
            return 0;
        }
    }
}
