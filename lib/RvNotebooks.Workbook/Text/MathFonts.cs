namespace RvNotebooks.Workbook;

/// <summary>MathML Core has no font switches: bold, blackboard and script letters are characters of their own.</summary>
internal static class MathFonts
{
    public static string Apply(string? font, string text) => font is null ? text : string.Concat(text.Select(character => Styled(font, character) ?? character.ToString()));

    private static string? Styled(string font, char c) => font switch
    {
        "mathbf" => Latin(c, 0x1D400) ?? Digit(c, 0x1D7CE) ?? Greek(c, 0x1D6A8),
        "boldsymbol" or "bm" => Latin(c, 0x1D468) ?? Digit(c, 0x1D7CE) ?? Greek(c, 0x1D71C),
        "mathbb" => Older(c, "CHNPQRZ", "ℂℍℕℙℚℝℤ") ?? Latin(c, 0x1D538) ?? Digit(c, 0x1D7D8),
        "mathcal" or "mathscr" => Older(c, "BEFHILMRego", "ℬℰℱℋℐℒℳℛℯℊℴ") ?? Latin(c, 0x1D49C),
        _ => null,
    };

    /// <summary>Letters that Unicode had before it added the whole alphabets, which have holes in their places.</summary>
    private static string? Older(char c, string plain, string styled) => plain.IndexOf(c) is >= 0 and var i ? styled[i].ToString() : null;

    private static string? Latin(char c, int capitalA) => char.IsAsciiLetter(c) ? char.ConvertFromUtf32(capitalA + (c <= 'Z' ? c - 'A' : c - 'a' + 26)) : null;

    private static string? Digit(char c, int zero) => char.IsAsciiDigit(c) ? char.ConvertFromUtf32(zero + c - '0') : null;

    private static string? Greek(char c, int capitalAlpha) =>
        (c is >= 'Α' and <= 'Ω' ? c - 'Α' : c is >= 'α' and <= 'ω' ? c - 'α' + 26 : "ϵϑϰϕϱϖ".IndexOf(c) is >= 0 and var i ? 52 + i : -1) is >= 0 and var offset
            ? char.ConvertFromUtf32(capitalAlpha + offset)
            : null;
}
