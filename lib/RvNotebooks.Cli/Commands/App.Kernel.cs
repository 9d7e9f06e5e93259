using System.CommandLine;
using System.Diagnostics;
using NetMQ;

namespace RvNotebooks.Cli;

internal static partial class App
{
    private static Command KernelCommand()
    {
        var prefix = new Option<string>("--prefix")
        {
            Description = "Register it in DIR/share/jupyter, as for a conda or Python environment. "
                + "Default: for this user.",
            HelpName = "DIR",
        };
        var install = new Command("install", "Register this rvnb as a kernel for Jupyter and VS Code.") { prefix };
        install.SetAction(parsed =>
        {
            var file = KernelSpec.Install(parsed.GetValue(prefix) switch
            {
                null => KernelSpec.UserFolder,
                var given when string.IsNullOrWhiteSpace(given) || File.Exists(given) =>
                    throw new InputException("--prefix takes a folder."),
                var given => KernelSpec.FolderOfPrefix(given),
            });
            var output = parsed.InvocationConfiguration.Output;
            output.WriteLine($"Wrote {file}. Open a notebook, and choose the Jupyter kernel {KernelSpec.DisplayName}.");
            output.WriteLine("VS Code completes names only with a setting of its own, which rvnb doctor --fix adds.");
        });

        var connection = new Argument<string>("FILE") { Description = "The connection file." };
        var start = new Command("start", "Run the kernel. An editor does this.") { connection };

        // Some front ends, such as jupyter run, add arguments of their own.
        start.TreatUnmatchedTokensAsErrors = false;
        start.SetAction(parsed =>
            ServeKernel(ConnectionFile.Read(parsed.GetValue(connection)!), parsed.InvocationConfiguration.Error));
        return new("kernel", "The Jupyter kernel, for stepping through notebooks.") { install, start };
    }

    private static void ServeKernel(ConnectionFile connection, TextWriter log)
    {
        using (var sockets = new KernelSockets(connection, log))
        {
            var kernel = new JupyterKernel(sockets);
            _ = StopWithJupyter(kernel);
            kernel.Serve().GetAwaiter().GetResult();
        }

        // Waits until the last reply has left.
        NetMQConfig.Cleanup();
    }

    /// <summary>
    /// A Jupyter that is killed cannot shut its kernels down. On Windows its variable is no process id.
    /// </summary>
    private static async Task StopWithJupyter(JupyterKernel kernel)
    {
        if (!OperatingSystem.IsWindows() && int.TryParse(UserFolders.Variable("JPY_PARENT_PID"), out var id))
        {
            using var jupyter = Process.GetProcessById(id);
            await jupyter.WaitForExitAsync();
            kernel.Stop();
        }
    }
}
