using System.CommandLine;

namespace RvNotebooks.Cli;

internal static class Choices
{
    /// <summary>The value that an option's word stands for; the first is the default.</summary>
    public static T Choice<T>(this ParseResult parsed, Option<string> option, params (string Word, T Value)[] choices)
    {
        var word = parsed.GetValue(option) ?? choices[0].Word;
        return Array.FindIndex(choices, choice => choice.Word.Equals(word, StringComparison.OrdinalIgnoreCase)) is >= 0 and var i
            ? choices[i].Value
            : throw new InputException($"{option.Name} takes {string.Join(", ", choices.Select(choice => choice.Word))}; not '{word}'.");
    }
}
