using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Commands;

/// <summary>The pipeline's log in a one-shot command: warnings, in the form that every command prints them.</summary>
internal sealed class WarningLog : ILogger
{
    private static readonly LogLevel Least = Environment.GetEnvironmentVariable("BRIDGEMON_DEBUG") is null ? LogLevel.Warning : LogLevel.Debug;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= Least;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            Output.Warn(exception is null ? formatter(state, null) : $"{formatter(state, null)}\n{exception}");
        }
    }
}
