namespace RvNotebooks.Workbook;

/// <summary>The data lack a role that a notebook needs. The runner reports the notebook as skipped, with this message.</summary>
/// <param name="message">What is missing and how to supply it.</param>
public sealed class MissingDataException(string message) : InputException(message);
