namespace RvNotebooks;

/// <summary>
/// The data or a setting cannot give the result asked for. The message is written for the user and names the
/// cause; the command line prints it alone and exits with 2.
/// </summary>
public class InputException : Exception
{
    /// <summary>Creates the error with a message that names the cause and, where there is one, the fix.</summary>
    public InputException(string message, Exception? innerException = null)
        : base(message, innerException)
    {
    }
}
