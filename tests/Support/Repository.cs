using Xunit;

namespace BridgeMonitor.Support;

/// <summary>Finds the checkout, and the reference recordings beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string Example(string name) => Path.Combine(Root, "config", "examples", name);

    /// <summary>A path under <c>../shared/data</c>. Skips the test where it is absent.</summary>
    public static string Recording(string relativePath)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", relativePath));
        Assert.SkipUnless(Path.Exists(path), $"The reference recording ../shared/data/{relativePath} is absent.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "BridgeMonitor.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("This program must run from inside the checkout.");
        }
        return folder.FullName;
    }
}
