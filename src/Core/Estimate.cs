using System.Text.Json.Serialization;

namespace BridgeMonitor.Core;

/// <summary>A value with its standard deviation, or the reason why there is none.</summary>
internal sealed record Estimate(
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? Value,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? Std,
    bool Identifiable,
    string? Reason = null)
{
    public static Estimate Of(double value, double std) => double.IsFinite(value) && double.IsFinite(std)
        ? new(value, std, true)
        : NotIdentifiable("the estimate is not finite");

    public static Estimate NotIdentifiable(string reason) => new(null, null, false, reason);
}
