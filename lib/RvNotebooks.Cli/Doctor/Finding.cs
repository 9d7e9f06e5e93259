namespace RvNotebooks.Cli;

/// <summary>A note is something optional that is absent. A problem stops something from working.</summary>
internal enum Health
{
    Ok,
    Note,
    Problem,
}

/// <summary>What one of the doctor's checks found.</summary>
/// <param name="Health">How much it matters.</param>
/// <param name="Text">What was found.</param>
/// <param name="Remedy">What the user can do about it.</param>
/// <param name="Fix">
/// Does that, if it is safe, and says what it changed. A fix loses nothing of the user's and downloads nothing.
/// </param>
internal sealed record Finding(Health Health, string Text, string? Remedy = null, Func<string>? Fix = null);
