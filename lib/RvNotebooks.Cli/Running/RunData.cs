using RvNotebooks.Data;

namespace RvNotebooks.Cli;

/// <summary>Gets a run's data ready before any notebook starts.</summary>
internal static class RunData
{
    /// <summary>Returns the public datasets that cannot be had, each with the reason.</summary>
    /// <param name="data">The value of <c>--data</c>.</param>
    /// <param name="plan">The notebooks.</param>
    /// <param name="mayFetch">False in a Slurm task, which must see just what the login node saw.</param>
    /// <param name="error">Takes the terms, progress and warnings.</param>
    /// <param name="cancellation">Stops a download.</param>
    public static Dictionary<string, string> Prepare(
        string data, RunPlan plan, bool mayFetch, TextWriter error, CancellationToken cancellation)
    {
        if (data is not ("simulated" or "public"))
        {
            _ = Path.Exists(data)
                ? (InputPaths.Expand([data]), FolderSettings.Of(data))
                : throw new InputException($"--data takes simulated, public, or a file or folder; there is no {data}.");
        }

        Dictionary<string, string> unavailable = [];
        if (data != "public")
        {
            return unavailable;
        }

        var (fetcher, needed) = (Fetcher.FromEnvironment(error), Needed(plan));
        needed.ForEach(fetcher.ShowTerms);
        foreach (var entry in needed)
        {
            try
            {
                if (mayFetch)
                {
                    fetcher.Fetch(entry, cancellation);
                }
                else if (!entry.Files.All(file => fetcher.Has(entry, file)))
                {
                    throw new IOException($"The public dataset {entry.Id} is not in {fetcher.Folder}.");
                }
            }
            catch (IOException e)
            {
                unavailable[entry.Id] = e.Message;
                error.WriteLine($"warning: {TerminalText.Printable(e.Message)} The run goes on without {entry.Id}.");
            }
        }

        // Notebooks run in their own folders, where a relative path would mean something else.
        Environment.SetEnvironmentVariable(Fetcher.FolderVariable, fetcher.Folder);
        Environment.SetEnvironmentVariable(
            Fetcher.MirrorVariable,
            Directory.Exists(fetcher.Mirror) ? Path.GetFullPath(fetcher.Mirror) : fetcher.Mirror);
        return unavailable;
    }

    /// <summary>
    /// A notebook needs the public datasets whose names stand in quotes in its code, or in its chapter's scripts.
    /// </summary>
    private static List<CatalogEntry> Needed(RunPlan plan)
    {
        var cells = plan.Notebooks.SelectMany(notebook => notebook.Cells)
            .Where(cell => cell.IsCode).Select(cell => cell.Source);
        var scripts = plan.Notebooks.Select(notebook => notebook.Folder).Distinct()
            .SelectMany(folder => Directory.GetFiles(folder, "*.csx"));
        var code = string.Concat(cells.Concat(scripts.Select(File.ReadAllText)));
        return [.. Catalog.Entries.Where(entry => code.Contains($"\"{entry.Id}\"", StringComparison.Ordinal))];
    }
}
