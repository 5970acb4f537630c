namespace BridgeMonitor.Core;

/// <summary>What a channel measures. Samples are in the quantity's SI unit; temperature is in degrees Celsius.</summary>
internal enum Quantity
{
    /// <summary>No unit was stated. Treated as motion on an unknown scale.</summary>
    Unknown,
    Acceleration,
    Velocity,
    Displacement,
    Strain,
    Force,
    Temperature,

    /// <summary>Slow surroundings other than temperature, such as humidity.</summary>
    Environment,

    /// <summary>A logger's battery.</summary>
    Voltage,
}

/// <summary>One measured series, such as <c>deck.z</c>.</summary>
internal sealed record Channel(string Id, Quantity Quantity)
{
    /// <summary>The device whose clock stamps the samples. Channels that share it are in phase.</summary>
    public string Sensor { get; init; } = "";

    public string? Station { get; init; }

    public string? Orientation { get; init; }

    public string? Location { get; init; }

    /// <summary>The size at which the sensor clips, in SI units, where known.</summary>
    public double? FullScale { get; init; }

    public bool IsEnvironment => Quantity is Quantity.Temperature or Quantity.Environment;

    /// <summary>True for what belongs in a window as samples: all but the environment and batteries.</summary>
    public bool IsFast => !IsEnvironment && Quantity != Quantity.Voltage;

    /// <summary>True for what a structure does, as against what acts on it or surrounds it.</summary>
    public bool IsResponse => Quantity is Quantity.Unknown or Quantity.Acceleration or Quantity.Velocity or Quantity.Displacement or Quantity.Strain;
}
