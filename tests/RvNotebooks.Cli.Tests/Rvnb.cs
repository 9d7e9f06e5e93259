namespace RvNotebooks.Cli.Tests;

/// <summary>The command line, in this process.</summary>
internal static class Rvnb
{
    public static (int Exit, string Output, string Error) Run(params string[] arguments)
    {
        using StringWriter output = new(), error = new();
        var exit = App.Run(arguments, output, error);
        return (exit, output.ToString(), error.ToString());
    }

    public static string Succeed(params string[] arguments)
    {
        var (exit, output, error) = Run(arguments);
        Assert.True(exit == 0, error);
        return output;
    }
}
