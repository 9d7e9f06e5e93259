namespace RvNotebooks.Workbook;

/// <summary>Which data made an exhibit. Every caption is completed from one.</summary>
/// <param name="Name">A short name that can label a row or column, such as <c>us-5min</c> or <c>simulated</c>.</param>
/// <param name="Description">What the data are, with their symbols, dates and credit, as a caption states it.</param>
/// <param name="IsSimulated">Whether they came from a simulation; the caption then says so.</param>
public record Provenance(string Name, string Description, bool IsSimulated);
