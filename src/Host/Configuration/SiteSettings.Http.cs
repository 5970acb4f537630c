using System.ComponentModel;
using BridgeMonitor.Host.Web;

namespace BridgeMonitor.Host.Configuration;

internal sealed partial record SiteSettings
{
    [Description("The built-in page, the API and the metrics.")]
    public HttpSettings Http { get; init; } = new();
}
