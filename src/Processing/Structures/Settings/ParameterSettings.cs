using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Processing.Structures.Settings;

internal sealed record ParameterSettings : ICheckedSettings
{
    private const double DefaultRange = 100;

    [Description("The starting value and the centre of the prior, in SI units.")]
    [Range(1e-30, 1e30)]
    public required double Start { get; init; }

    [Description("The prior's standard deviation, in the same units. Half of start if left out.")]
    [Range(1e-30, 1e30)]
    public double? Std { get; init; }

    [Description("The lowest value allowed. A hundredth of start if left out.")]
    [Range(1e-30, 1e30)]
    public double? Min { get; init; }

    [Description("The highest value allowed. A hundred times start if left out.")]
    [Range(1e-30, 1e30)]
    public double? Max { get; init; }

    [Description("What alerts and pages call it, such as Middle support stiffness.")]
    public string? Label { get; init; }

    public ModelParameter Describe(string name, ParameterKind kind) =>
        new(name, Label ?? name, kind, Start, Std ?? Start / 2, Min ?? Start / DefaultRange, Max ?? Start * DefaultRange);

    public IEnumerable<SettingsProblem> Check()
    {
        if (Min > Start || Max < Start || (Min is not null && Min == Max))
        {
            yield return new("start", "must lie between min and max, and those must differ. For a known value, write the number in the model itself");
        }
    }
}
