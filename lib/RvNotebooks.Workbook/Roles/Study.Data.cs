namespace RvNotebooks.Workbook;

public sealed partial class Study
{
    /// <summary>The run's data, asked for by role.</summary>
    public DataSource Data => new(settings, host.Warn, Cancellation);
}
