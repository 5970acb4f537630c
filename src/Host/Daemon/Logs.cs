using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Daemon;

/// <summary>The daemon's log, on standard error.</summary>
internal static class Logs
{
    /// <param name="json">One JSON object a line, with each message's values as fields.</param>
    public static ILoggerFactory Create(bool json, LogLevel least) => LoggerFactory.Create(logging =>
    {
        const string Timestamp = "yyyy-MM-dd'T'HH:mm:ss'Z'";
        logging.SetMinimumLevel(Environment.GetEnvironmentVariable("BRIDGEMON_DEBUG") is null ? least : LogLevel.Debug)
            .AddFilter("Microsoft", LogLevel.Warning)
            // A failed start reaches the user as one plain message, so the host need not print its stack as well.
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        _ = json
            ? logging.AddJsonConsole(format => (format.TimestampFormat, format.UseUtcTimestamp) = (Timestamp, true))
            : logging.AddSimpleConsole(format => (format.TimestampFormat, format.UseUtcTimestamp, format.SingleLine) = (Timestamp + " ", true, true));
    });
}
