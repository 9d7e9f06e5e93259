using System.Diagnostics;

namespace RvNotebooks.Cli;

/// <summary>Progress on standard error: one changing line on a terminal, and an occasional line in a log.</summary>
internal sealed class RunLog(TextWriter error)
{
    private static readonly TimeSpan QuietSpell = TimeSpan.FromSeconds(20);

    private readonly bool isTerminal = error == Console.Error && !Console.IsErrorRedirected;
    private readonly Stopwatch sinceLastLine = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private int statusLength;

    public TextWriter Error => error;

    public string Subject { get; set; } = "";

    public void Status(string text)
    {
        lock (gate)
        {
            var status = $"{Subject}  {text}";
            if (isTerminal)
            {
                status = status[^Math.Min(status.Length, Math.Max(Console.WindowWidth - 1, 40))..];
                error.Write($"\r{status.PadRight(statusLength)}");
                statusLength = status.Length;
            }
            else if (sinceLastLine.Elapsed > QuietSpell)
            {
                Line(status);
            }
        }
    }

    public void Warn(string message) => Line($"warning: {message}");

    public void Line(string text)
    {
        lock (gate)
        {
            Clear();
            error.WriteLine(text);
            sinceLastLine.Restart();
        }
    }

    public void Clear()
    {
        error.Write(statusLength > 0 ? $"\r{new string(' ', statusLength)}\r" : "");
        statusLength = 0;
    }
}
