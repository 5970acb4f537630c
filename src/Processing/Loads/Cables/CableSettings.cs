using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Processing.Loads.Cables;

/// <summary>Which of a cable's modes its sensors feel.</summary>
internal enum CablePlane
{
    InPlane,
    OutOfPlane,
    Both,
}

/// <summary>One entry of the <c>cables</c> section.</summary>
internal sealed record CableSettings : ICheckedSettings
{
    [Description("The cable's name in the trends.")]
    [RegularExpression(@"^[^\x00-\x1f]{1,100}$", ErrorMessage = "must be 1 to 100 characters on one line")]
    public required string Name { get; init; }

    [Description("The straight distance between its ends, m.")]
    [Range(0.1, 1e4)]
    public required double Span { get; init; }

    [Description("The mass that swings with it, kg/m.")]
    [Range(1e-3, 1e6)]
    public required double Mass { get; init; }

    [Description("The tension along the chord as designed, N. Give this or sag. The measured tension is sought from half of it to one and a half times.")]
    [Range(1.0, 1e11)]
    public double? Tension { get; init; }

    [Description("The sag at midspan, square to the chord, m.")]
    [Range(1e-5, 1e3)]
    public double? Sag { get; init; }

    [Description("The length in Irvine's parameter, m. Left out, the span.")]
    [Range(0.1, 1e4)]
    public double? Length { get; init; }

    [Description("The chord's angle to the horizontal, degrees.")]
    [Range(0.0, 90.0)]
    public double Inclination { get; init; }

    [Description("Young's modulus, Pa. Without it and the area, the cable is taken as a taut string.")]
    [Range(1e6, 1e13)]
    public double? Modulus { get; init; }

    [Description("The metal's cross-section, m2.")]
    [Range(1e-8, 10.0)]
    public double? Area { get; init; }

    [Description("The bending stiffness EI, N m2, which raises the higher modes of a short cable. The ends are taken as pinned.")]
    [Range(0.0, 1e12)]
    public double BendingStiffness { get; init; }

    [Description("The accelerometers on it. The tracked modes that move most at one of them give its tension.")]
    public IReadOnlyList<string> Channels { get; init; } = [];

    [Description("Whether those sensors feel motion in the plane of the sag, across it, or both.")]
    public CablePlane Plane { get; init; }

    public IEnumerable<SettingsProblem> Check()
    {
        if (Tension is null == Sag is null)
        {
            yield return new("", "needs either tension or sag, since each follows from the other");
        }
        else if (Sag is not null && Inclination > 89)
        {
            yield return new("sag", "says nothing of an upright cable; give its tension");
        }
        else if (Cable.AsStated(this).SagM > Span / 8)
        {
            yield return new(Sag is null ? "tension" : "sag", "leaves a sag above an eighth of the span, where the linear theory of cables fails; check the units");
        }
        if (Modulus is null != Area is null)
        {
            yield return new("", "needs both modulus and area, or neither");
        }
    }
}
