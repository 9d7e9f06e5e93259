using System.Text;
using System.Text.Unicode;

namespace RvNotebooks.Data;

/// <summary>Tells the code page of text that is not UTF-8 by the one in which its header has known words.</summary>
internal static class CodePages
{
    // Simplified and traditional Chinese, Japanese, Korean and Russian.
    private static readonly int[] Candidates = [54936, 950, 932, 949, 1251];

    /// <summary>Null if none reads better than the default.</summary>
    public static Encoding? ShownBy(byte[] head)
    {
        if (Utf8.IsValid(head.AsSpan(0, Math.Max(Array.LastIndexOf(head, (byte)'\n'), 0))))
        {
            return null;
        }

        int KnownWords(Encoding encoding) => encoding.GetString(head).Split([',', ';', '\t', '|', ' ', '\r', '\n'])
            .Count(cell => !Ascii.IsValid(InputTable.Key(cell)) && ColumnNames.Field(cell) is not null);
        var best = Candidates.Select(page => CodePagesEncodingProvider.Instance.GetEncoding(page)!).MaxBy(KnownWords)!;
        return KnownWords(best) > 0 ? best : null;
    }
}
