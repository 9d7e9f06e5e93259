using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace RvNotebooks.Cli.Tests;

/// <summary>What needs no Jupyter. <c>.ci/kernel</c> tries the running kernel with Jupyter's own client.</summary>
public sealed class KernelTests : IDisposable
{
    // Signed by jupyter_client 7.4.9 with the key "secret".
    private static readonly string[] Signed =
    [
        "editor", "<IDS|MSG>", "dd0d53212e51bca7ca20364fe8cec8bfa4dc10f818ea74cf6997c5e465e44d33",
        """{"msg_type":"execute_request"}""", "{}", "{}", """{"code":"1"}""",
    ];

    private readonly TempFolder files = new();

    [Fact]
    public void A_signed_message_is_read_once()
    {
        var codec = new MessageCodec("secret"u8.ToArray());
        var request = codec.Decode(Frames(Signed));
        Assert.Equal(("execute_request", "1"), (request.Type, (string?)request.Content["code"]));
        Assert.Equal("editor"u8.ToArray(), Assert.Single(request.Route));
        Assert.Contains("before", Assert.Throws<InvalidDataException>(() => codec.Decode(Frames(Signed))).Message);
    }

    [Fact]
    public void A_change_to_any_signed_part_or_a_missing_part_is_refused()
    {
        for (var part = 1; part < Signed.Length; part++)
        {
            var codec = new MessageCodec("secret"u8.ToArray());
            Assert.Throws<InvalidDataException>(
                () => codec.Decode(Frames([.. Signed[..part], Signed[part] + " ", .. Signed[(part + 1)..]])));
            Assert.Throws<InvalidDataException>(() => codec.Decode(Frames(Signed[..part])));
        }
    }

    [Theory]
    [InlineData("key", "\"\"", "no key")]
    [InlineData("signature_scheme", "\"hmac-md5\"", "hmac-sha256")]
    [InlineData("transport", "\"ipc\"", "must be tcp")]
    [InlineData("ip", "null", "ip must be")]
    [InlineData("ip", "\"\"", "ip must be")]
    [InlineData("hb_port", "0", "hb_port must be")]
    [InlineData("shell_port", "\"x\"", "not a Jupyter connection file")]
    public void A_connection_file_is_checked_before_anything_listens(string name, string value, string message)
    {
        var connection = Connection(port: 50000);
        connection[name] = JsonNode.Parse(value);
        var file = files.Write("connection.json", connection.ToJsonString());
        Assert.Contains(message, Assert.Throws<InputException>(() => ConnectionFile.Read(file)).Message);
    }

    [Fact]
    public void A_port_in_use_is_named()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        var port = ((IPEndPoint)other.LocalEndpoint).Port;
        var (exit, _, error) = RvnbProcess.Run(
            ["kernel", "start", files.Write("connection.json", Connection(port).ToJsonString())]);
        Assert.Equal(1, exit);
        Assert.StartsWith($"rvnb: The kernel cannot listen on tcp://127.0.0.1:{port}", error);
    }

    [Fact]
    public void Installing_under_a_prefix_writes_a_command_that_runs()
    {
        Rvnb.Succeed("kernel", "install", "--prefix", files["my env"]);
        var spec = JsonNode.Parse(File.ReadAllText(files["my env/share/jupyter/kernels/rvnb/kernel.json"]))!;
        string[] command = [.. spec["argv"]!.AsArray()
            .Select(part => ((string)part!).Replace("{connection_file}", files["absent.json"]))];
        using var kernel = System.Diagnostics.Process.Start(
            new System.Diagnostics.ProcessStartInfo(command[0], command[1..])
            {
                RedirectStandardError = true,
            })!;
        Assert.Contains("There is no connection file", kernel.StandardError.ReadToEnd());
        StudyFolder.AssertRefused(
            Rvnb.Run("kernel", "install", "--prefix", files.Write("file", "")), "--prefix takes a folder");
    }

    public void Dispose() => files.Dispose();

    private static byte[][] Frames(string[] parts) => Array.ConvertAll(parts, Encoding.UTF8.GetBytes);

    private static JsonObject Connection(int port)
    {
        var connection = new JsonObject { ["ip"] = "127.0.0.1", ["key"] = "secret" };
        Array.ForEach(ConnectionFile.Channels, channel => connection[channel + "_port"] = port);
        return connection;
    }
}
