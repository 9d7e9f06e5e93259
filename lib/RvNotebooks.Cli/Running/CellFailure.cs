using System.Reflection;

namespace RvNotebooks.Cli;

/// <summary>Why a cell failed. There is no exception when it did not compile.</summary>
internal sealed record CellFailure(string Message, Exception? Exception)
{
    /// <summary>The exception without the wrappers of tasks and reflection.</summary>
    public Exception? Cause => Unwrapped(Exception);

    /// <summary>The compiler's errors, or the exception with the few frames that an author needs.</summary>
    public string Describe()
    {
        if (Cause is not { } cause)
        {
            return Message.Trim();
        }

        var frames = (cause.StackTrace ?? "").Split('\n')
            .Where(frame => frame.Contains(" RvNotebooks.") || frame.Contains(" Submission#"));
        return string.Join('\n', frames.Take(6).Prepend($"{cause.GetType().Name}: {cause.Message}"));
    }

    private static Exception? Unwrapped(Exception? e) =>
        e is AggregateException or TargetInvocationException && e.InnerException is { } inner ? Unwrapped(inner) : e;
}
