using RvNotebooks.Workbook;

namespace RvNotebooks.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        // Memory can run out on a thread that no command waits for. The message is made now, while there is room for
        // it.
        var (error, message) = (Console.Error, $"rvnb: {Memory.ExhaustedMessage}");
        AppDomain.CurrentDomain.UnhandledException += (_, e) =>
        {
            if (Memory.RanOut(e.ExceptionObject as Exception))
            {
                lock (message)
                {
                    error.WriteLine(message);
                    Environment.Exit(App.FailedRun);
                }
            }
        };
        return App.Run(args, Console.Out, error);
    }
}
