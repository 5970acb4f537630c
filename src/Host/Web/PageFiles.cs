using System.IO.Hashing;
using Microsoft.AspNetCore.Http;
using Microsoft.Net.Http.Headers;

namespace BridgeMonitor.Host.Web;

/// <summary>The page's files, which are embedded in the executable.</summary>
internal static class PageFiles
{
    private static readonly Dictionary<string, string> MediaTypes = new()
    {
        [".html"] = "text/html",
        [".js"] = "text/javascript",
        [".css"] = "text/css",
        [".svg"] = "image/svg+xml",
        [".txt"] = "text/plain",
    };

    /// <param name="path">Below <c>Web/Assets</c>.</param>
    public static IResult Get(string path)
    {
        using var resource = typeof(PageFiles).Assembly.GetManifestResourceStream($"page/{path}");
        if (resource is null)
        {
            return Results.NotFound();
        }
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        var tag = new EntityTagHeaderValue($"\"{XxHash64.HashToUInt64(bytes):x}\"", isWeak: true);
        return Results.Bytes(bytes, $"{MediaTypes[Path.GetExtension(path)]}; charset=utf-8", entityTag: tag);
    }
}
