using System.Text.RegularExpressions;
using RvNotebooks.Data;

namespace RvNotebooks.Workbook;

/// <summary>
/// Writes into a folder that may also hold the user's files. A file is ours if its content shows it, which also holds
/// for what an editor or an earlier release wrote, and for exhibits under version control. A symbolic link never is.
/// </summary>
internal static class OutputFile
{
    private const int CharactersRead = 1 << 16;

    public static bool IsLink(string path) => new FileInfo(path).LinkTarget is not null;

    public static string HeldMessage(string path) =>
        $"{path} is held open by another program, or is locked, so it is still an earlier run's. "
        + "Close it and run again.";

    public static InputException Refusal(string path) => new(
        $"{path} {(IsLink(path) ? "is a symbolic link" : "was not written by rvnb, or has been changed since")}, "
        + "and the output would overwrite it. Move it, or choose another folder.");

    /// <exception cref="InputException">Something is there that is not ours.</exception>
    public static void RequireOurs(string path)
    {
        if (IsForeign(path))
        {
            throw Refusal(path);
        }
    }

    /// <summary>A file that is held open cannot be read, but neither will it be replaced.</summary>
    /// <param name="path">The file, which need not exist.</param>
    /// <param name="isRecorded">Whether a page of the book lists it.</param>
    public static bool IsForeign(string path, bool isRecorded = false) =>
        IsLink(path) || Directory.Exists(path)
        || (File.Exists(path) && Start(path) is { } text && !IsOurs(path, text, isRecorded));

    /// <summary>Writes the file, unless another program holds it. The caller has made sure that it is ours.</summary>
    public static bool TryWrite(string path, string text)
    {
        var isComplete = false;
        try
        {
            if (IsHeld(path))
            {
                return false;
            }

            AtomicFile.WriteText(path, writer =>
            {
                writer.Write(text);
                writer.Flush();
                isComplete = true;
            });
            return true;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException && isComplete && File.Exists(path))
        {
            // Only the renaming failed. A full disk fails sooner, and stops the run.
            return false;
        }
    }

    /// <summary>Checks the owner and writes, with a warning if another program holds the file.</summary>
    public static void Write(string path, string text, Action<string> warn)
    {
        RequireOurs(path);
        if (!TryWrite(path, text))
        {
            warn(HeldMessage(path));
        }
    }

    /// <summary>Moves the file, or deletes it if there is no destination. False if another program holds it.</summary>
    public static bool TryRemove(string path, string? destination = null)
    {
        if (!File.Exists(path) || IsHeld(path))
        {
            return !File.Exists(path);
        }

        if (destination is not null)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(destination)!);
        }

        try
        {
            if (destination is not null)
            {
                File.Move(path, destination, overwrite: true);
            }

            File.Delete(path);
            return true;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static bool IsHeld(string path) => File.Exists(path) && Start(path) is null;

    private static string? Start(string path)
    {
        try
        {
            using var reader = new StreamReader(
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));

            // What marks a Markdown table as ours is the note at its end.
            var length = reader.BaseStream.Length;
            var start = new char[
                Math.Min(Path.GetExtension(path) == ".md" ? 256 * CharactersRead : CharactersRead, length)];
            return new(start, 0, reader.ReadBlock(start));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static bool IsOurs(string path, string text, bool isRecorded)
    {
        bool Has(string pattern) => Regex.IsMatch(text, pattern, RegexOptions.Singleline);
        bool IsBeside(string other) => File.Exists(other) && !IsForeign(other);
        return (Path.GetFileName(path), Path.GetExtension(path)) switch
        {
            ("manifest.json", _) => Has("""^\{\s*"version": \d+,\s*"rvnb":"""),
            ("data_credits.md", _) => Has(@"^# Data and credits\s+Written by rvnb"),
            ("exhibits.css", _) => Has(@"\.rvnb-table"),
            ("plots.js", _) => Has("rvnbDraw"),
            ("book.css", _) => Has(@"--ink:.*--wash:"),
            ("book.js", _) => Has("""getElementById\("fold"\)"""),
            ("plotly.min.js", _) => IsBeside(Path.Combine(Path.GetDirectoryName(path)!, "plots.js")),
            (_, ".json") => Has("""^\{\s*"version": \d+,\s*"claims":"""),
            (_, ".html") => Has("""^<!DOCTYPE html>.*<link rel="stylesheet" href="(\.\./)?assets/exhibits\.css">"""),
            (_, ".svg") => Has("""^<svg class="main-svg"[^>]*><desc>"""),
            (_, ".tex") => Has(@"^% Needs \\usepackage\{booktabs"),
            (_, ".md") => Has(@"^\*\*(Table|Figure).*(Data( \(\S+\))?: |No data are used)"),

            // Its header is all that a CSV file has of ours, so a record or the table's other files must vouch for it.
            (_, ".csv") => Has(@",data( \d+)?[,\r\n]|^[^\n]*\n\z")
                && (isRecorded || IsBeside(Path.ChangeExtension(path, ".tex"))
                    || IsBeside(Path.ChangeExtension(path, ".md"))),
            _ => false,
        };
    }
}
