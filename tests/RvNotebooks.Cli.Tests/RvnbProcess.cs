using System.Diagnostics;

namespace RvNotebooks.Cli.Tests;

/// <summary>The command line in a process of its own, for what needs another environment or must be killed.</summary>
internal static class RvnbProcess
{
    public static Process Start(string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        return Process.Start(start)!;
    }

    public static (int Exit, string Output, string Error) Run(
        string[] arguments, params (string Name, string Value)[] environment)
    {
        using var process = Start(arguments, environment);
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, error.Result);
    }

    public static void KillWhen(Process process, Func<bool> isReady)
    {
        var wasReady = SpinWait.SpinUntil(() => isReady() || process.HasExited, TimeSpan.FromMinutes(5))
            && !process.HasExited;
        process.Kill();
        process.WaitForExit();
        Assert.True(wasReady, process.StandardError.ReadToEnd());
    }
}
