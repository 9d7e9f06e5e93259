namespace RvNotebooks.Testing;

internal static class Repository
{
    public static string Root { get; } = Find(new DirectoryInfo(AppContext.BaseDirectory));

    private static string Find(DirectoryInfo? folder) =>
        folder is null ? throw new DirectoryNotFoundException("The tests are not inside the repository.")
        : File.Exists(Path.Combine(folder.FullName, "RvNotebooks.sln")) ? folder.FullName
        : Find(folder.Parent);
}
