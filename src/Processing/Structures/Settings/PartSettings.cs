using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace BridgeMonitor.Processing.Structures.Settings;

internal enum PlaceQuantity
{
    Acceleration,
    Velocity,
    Displacement,
    Strain,
}

/// <summary>What every kind of model says of a sensor or a named point.</summary>
internal record PlaceSettings
{
    [Description("What is measured there.")]
    public PlaceQuantity Quantity { get; init; }

    [Description("The reading over the model's motion; -1 for a sensor that points the other way.")]
    [Range(-1e12, 1e12)]
    public double Scale { get; init; } = 1;

    public Quantity CoreQuantity => Enum.Parse<Quantity>(Quantity.ToString());
}

/// <summary>A spring with its dashpot. The nonlinear keys matter only in earthquakes.</summary>
internal record SpringSettings
{
    [Description("N/m, or N m/rad for a rotation. A support with none is rigid.")]
    public string? Stiffness { get; init; }

    [Description("A dashpot beside the spring, N s/m.")]
    public string? Damping { get; init; }

    [Description("The force at which the spring yields in an earthquake, N.")]
    public string? YieldForce { get; init; }

    [Description("The stiffness after yield, over that before.")]
    public string? Hardening { get; init; }

    [Description("The free play before the spring acts, m. It is open under ambient vibration.")]
    public string? Gap { get; init; }
}
