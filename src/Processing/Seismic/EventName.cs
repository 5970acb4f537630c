using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace BridgeMonitor.Processing.Seismic;

/// <summary>Names an event by the start of its record, so that the trigger and the later analysis speak of one alert.</summary>
internal static class EventName
{
    public static string Of(double startS) => UtcTime.ToDate(startS).ToString("yyyyMMdd'T'HHmmss'Z'");

    /// <summary>Records that state only a date, or no time at all, can share a start, so their samples tell them apart.</summary>
    public static string Of(SampleBlock record)
    {
        if (record.TimeQuality == TimeQuality.Stamped || record.File is null || record.Samples.Length == 0)
        {
            return Of(record.StartS);
        }
        var digest = SHA256.HashData(MemoryMarshal.AsBytes(record.Samples[0].AsSpan()));
        return $"{Of(record.StartS)}-{Convert.ToHexStringLower(digest, 0, 3)}";
    }

    public static string Cause(string name) => $"earthquake/{name}";
}
