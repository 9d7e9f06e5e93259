using System.ComponentModel;
using System.Diagnostics;

namespace RvNotebooks.Cli;

/// <summary>Runs sbatch, squeue and scancel.</summary>
internal static class SlurmCommands
{
    private static readonly string[] PassingTroubles =
    [
        "temporarily", "try again", "timed out", "Unable to contact", "Connection refused", "Connection reset", "Transport endpoint",
        "Zero Bytes were transmitted", "MaxSubmitJob", "GrpSubmitJob",
    ];

    /// <summary>Whether a refusal comes from a busy controller or a full queue, and not from the request.</summary>
    public static bool IsTemporary(string complaint) => PassingTroubles.Any(words => complaint.Contains(words, StringComparison.OrdinalIgnoreCase));

    /// <summary>Gives a command's exit code with its output or, if it failed, its complaint.</summary>
    public static (int Code, string Text) Call(string program, string[] arguments, string input = "")
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var name in start.Environment.Keys.Where(ChangesTheAnswer).ToList())
        {
            start.Environment.Remove(name);
        }

        try
        {
            using var process = Process.Start(start)!;
            var complaint = process.StandardError.ReadToEndAsync();
            try
            {
                process.StandardInput.Write(input);
                process.StandardInput.Close();
            }
            catch (IOException)
            {
                // It refused its arguments before reading the script, and says why below.
            }

            var text = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, (process.ExitCode == 0 ? text : complaint.Result).Trim());
        }
        catch (Win32Exception e)
        {
            throw new InputException($"--slurm needs the command {program}, which is not on the PATH. Run on the cluster's login node.", e);
        }
    }

    // A user's filters for squeue and scancel would hide our array from them. The other settings of sbatch are the user's to make.
    private static bool ChangesTheAnswer(string variable) =>
        variable.StartsWith("SQUEUE_", StringComparison.Ordinal) || variable.StartsWith("SCANCEL_", StringComparison.Ordinal) || variable == "SBATCH_WAIT";
}
