using BridgeMonitor.Acquisition.Formats;
using BridgeMonitor.Core.Persistence;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Acquisition.Sources;

/// <summary>What the daemon lends every source.</summary>
/// <param name="Input">How to read files that leave something unsaid.</param>
internal sealed record SourceContext(string Site, InputSettings Input, IStateStore State, TimeProvider Clock, ILogger Log);

/// <summary>One entry of <c>sources</c>. Its <c>type</c> picks the subclass.</summary>
internal abstract record SourceSettings
{
    public abstract ISource Create(SourceContext context);
}
