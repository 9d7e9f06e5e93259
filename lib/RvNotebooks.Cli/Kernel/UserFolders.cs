namespace RvNotebooks.Cli;

/// <summary>Where other programs keep a user's files, on each system.</summary>
internal static class UserFolders
{
    public static string Home =>
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);

    public static string Data => Roaming ?? Variable("XDG_DATA_HOME") ?? Path.Combine(Home, ".local", "share");

    public static string Settings => OperatingSystem.IsMacOS()
        ? Path.Combine(Home, "Library", "Application Support")
        : Roaming ?? Variable("XDG_CONFIG_HOME") ?? Path.Combine(Home, ".config");

    private static string? Roaming => OperatingSystem.IsWindows() ? Variable("APPDATA") : null;

    public static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is [_, ..] value ? value : null;
}
