using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace RvNotebooks.Cli;

/// <summary>
/// The file in which an editor tells a kernel where to listen, and with what key messages are signed.
/// </summary>
internal sealed record ConnectionFile(IPAddress Host, IReadOnlyDictionary<string, int> Ports, byte[] Key)
{
    public static readonly string[] Channels = ["shell", "control", "stdin", "iopub", "hb"];

    public bool IsIPv6 => Host.AddressFamily == AddressFamily.InterNetworkV6;

    public static ConnectionFile Read(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException(
                $"There is no connection file {path}. An editor writes one when it starts the kernel.");
        }

        try
        {
            return Parse(JsonNode.Parse(File.ReadAllText(path))?.AsObject() ?? []);
        }
        catch (InputException e)
        {
            throw new InputException($"{path}: {e.Message}", e);
        }
        catch (Exception e)
            when (e is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InputException($"{path} is not a Jupyter connection file.", e);
        }
    }

    public string Address(string channel) => $"tcp://{new IPEndPoint(Host, Ports[channel])}";

    private static ConnectionFile Parse(JsonObject json)
    {
        // NetMQ's ipc is a TCP port in disguise, which no other ZeroMQ could reach.
        if ((string?)json["transport"] is not (null or "tcp"))
        {
            throw new InputException("the transport must be tcp.");
        }

        if ((string?)json["signature_scheme"] is not (null or "hmac-sha256"))
        {
            throw new InputException("the signature_scheme must be hmac-sha256.");
        }

        if ((string?)json["key"] is not [_, ..] key)
        {
            throw new InputException("it has no key, so anyone who reached the ports could run code.");
        }

        var ip = (string?)json["ip"];
        if (!IPAddress.TryParse(ip == "localhost" ? "127.0.0.1" : ip, out var host))
        {
            throw new InputException("ip must be an address, such as 127.0.0.1.");
        }

        int Port(string channel) => (int?)json[channel + "_port"] is > 0 and <= IPEndPoint.MaxPort and var port
            ? port
            : throw new InputException($"{channel}_port must be a number from 1 to {IPEndPoint.MaxPort}.");
        return new(host, Channels.ToDictionary(channel => channel, Port), Encoding.UTF8.GetBytes(key));
    }
}
