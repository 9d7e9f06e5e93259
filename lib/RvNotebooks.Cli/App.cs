using System.CommandLine;
using RvNotebooks.Data;
using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

/// <summary>The command tree, and the one place where errors become messages and exit codes.</summary>
internal static partial class App
{
    public const int Success = 0;
    public const int FailedRun = 1;
    public const int BadInput = 2;

    public static int Run(string[] args, TextWriter output, TextWriter error)
    {
        var root = new RootCommand("Measure, forecast and evaluate realized volatility.");
        AddWorkbookCommands(root);
        AddForecastCommands(root);
        AddDataCommands(root);
        root.Subcommands.Add(KernelCommand());
        root.Subcommands.Add(DoctorCommand());

        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            error.WriteLine($"rvnb: {parsed.Errors[0].Message} See rvnb --help.");
            return BadInput;
        }

        try
        {
            var configuration = new InvocationConfiguration { Output = output, Error = error, EnableDefaultExceptionHandler = false };
            return parsed.InvokeAsync(configuration).GetAwaiter().GetResult();
        }
        catch (Exception e) when (Memory.RanOut(e))
        {
            error.WriteLine($"rvnb: {Memory.ExhaustedMessage}");
            return FailedRun;
        }
        catch (Exception e) when (Cause(e) is InputException or IOException or UnauthorizedAccessException or OperationCanceledException)
        {
            var cause = Cause(e);
            error.WriteLine($"rvnb: {(cause is OperationCanceledException ? "Cancelled." : TerminalText.Printable(cause.Message))}");
            return cause is InputException ? BadInput : FailedRun;
        }
    }

    private static Exception Cause(Exception e) => e is AggregateException { InnerException: { } inner } ? Cause(inner) : e;
}
