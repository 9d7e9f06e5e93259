using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace RvNotebooks.Cli;

/// <summary>A message from an editor, whose signature has been checked.</summary>
/// <param name="Route">The frames that lead a reply back to the sender.</param>
/// <param name="Header">The header as it came, to be quoted as the parent of every answer.</param>
/// <param name="Type">Such as <c>execute_request</c>.</param>
/// <param name="Content">Its arguments.</param>
internal sealed record Request(byte[][] Route, byte[] Header, string Type, JsonObject Content);

/// <summary>Jupyter's wire format: route, delimiter, signature, header, parent header, metadata and content.</summary>
internal sealed class MessageCodec(byte[] key)
{
    public const string ProtocolVersion = "5.3";

    private const int SignedFrames = 4;
    private static readonly byte[] Delimiter = "<IDS|MSG>"u8.ToArray(), Empty = "{}"u8.ToArray();
    private static readonly JsonSerializerOptions Json =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly string session = Guid.NewGuid().ToString();
    private readonly HashSet<string> seen = [];

    /// <exception cref="InvalidDataException">
    /// It is malformed, not signed with our key, or a copy of an earlier one.
    /// </exception>
    public Request Decode(IReadOnlyList<byte[]> frames)
    {
        byte[][] route = [.. frames.TakeWhile(frame => !frame.SequenceEqual(Delimiter))];
        byte[][] signed = [.. frames.Skip(route.Length + 2).Take(SignedFrames)];
        if (signed.Length < SignedFrames)
        {
            throw new InvalidDataException("it is incomplete");
        }

        var signature = frames[route.Length + 1];
        if (!CryptographicOperations.FixedTimeEquals(signature, Sign(signed)))
        {
            throw new InvalidDataException("its signature is wrong");
        }

        if (!seen.Add(Encoding.ASCII.GetString(signature)))
        {
            throw new InvalidDataException("it has been received before");
        }

        try
        {
            var type = (string?)JsonNode.Parse(signed[0])?["msg_type"]
                ?? throw new InvalidDataException("it has no type");
            return new(route, signed[0], type, JsonNode.Parse(signed[3])?.AsObject() ?? []);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InvalidDataException("it is not a message's JSON", e);
        }
    }

    public byte[][] Encode(byte[][] route, Request? parent, string type, object content)
    {
        var header = new
        {
            msg_id = Guid.NewGuid(),
            session,
            username = "rvnb",
            date = DateTime.UtcNow.ToString(
                "yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", System.Globalization.CultureInfo.InvariantCulture),
            msg_type = type,
            version = ProtocolVersion,
        };
        byte[][] signed = [Bytes(header), parent?.Header ?? Empty, Empty, Bytes(content)];
        return [.. route, Delimiter, Sign(signed), .. signed];
    }

    private static byte[] Bytes(object value) => JsonSerializer.SerializeToUtf8Bytes(value, Json);

    private byte[] Sign(byte[][] frames)
    {
        using var hmac = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, key);
        Array.ForEach(frames, hmac.AppendData);
        return Encoding.ASCII.GetBytes(Convert.ToHexStringLower(hmac.GetHashAndReset()));
    }
}
