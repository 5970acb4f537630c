namespace BridgeMonitor.Host.Configuration;

/// <summary>Finds what a misspelt word was meant to be.</summary>
internal static class Spelling
{
    public static string Suggest(string typed, IReadOnlyList<string> known)
    {
        var lower = typed.ToLowerInvariant();
        return known.MinBy(word => EditDistance(lower, word)) is { } nearest && EditDistance(lower, nearest) <= Math.Max(2, nearest.Length / 3)
            ? $"Did you mean '{nearest}'?"
            : $"The keys here are {string.Join(", ", known)}.";
    }

    private static int EditDistance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        foreach (var letter in a)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1)));
            }
        }
        return row[^1];
    }
}
