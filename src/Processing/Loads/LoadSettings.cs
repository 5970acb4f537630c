using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BridgeMonitor.Core.Settings;

namespace BridgeMonitor.Processing.Loads;

/// <summary>What a load is taken to do between two samples.</summary>
internal enum Hold
{
    FirstOrder,
    ZeroOrder,
}

/// <summary>The <c>loads</c> section.</summary>
internal sealed record LoadSettings : ICheckedSettings
{
    [Description("Estimate loads from the model. Turn it off for a structure that is shaken only through its supports.")]
    public bool Enabled { get; init; } = true;

    [Description("How many of the model's lowest modes to use. Left out: all of a table of modes, and of another model as many as the sensors tell apart.")]
    [Range(1, 100)]
    public int? Modes { get; init; }

    [Description("Names of the model's points or sensors at which forces act. Left out, the load on each mode is estimated.")]
    public IReadOnlyList<string> Forces { get; init; } = [];

    [Description("Whether a load runs straight from sample to sample (first-order) or stays level until the next (zero-order).")]
    public Hold Hold { get; init; } = Hold.FirstOrder;

    [Description("The standard deviation of each sensor's noise, in SI units, by channel id. Those left out are estimated from the data.")]
    public IReadOnlyDictionary<string, double> Noise { get; init; } = new Dictionary<string, double>();

    [Description("The standard deviation of a white load on each mode that is not to be estimated, such as wind beside named forces, N.")]
    [Range(0.0, 1e12)]
    public double AmbientLoad { get; init; }

    [Description("Without a displacement or strain sensor, loads slower than this are left out, Hz. Left out: a tenth of the mode's frequency, at most 0.5.")]
    [Range(1e-3, 1e3)]
    public double? LowestFrequency { get; init; }

    [Description("Take up the frequencies and damping that each window's modes give. Off, those of the model stay.")]
    public bool Retune { get; init; } = true;

    public IEnumerable<SettingsProblem> Check()
    {
        foreach (var channel in Noise.Where(entry => entry.Value is not (>= 1e-15 and <= 1e15)).Select(entry => entry.Key))
        {
            yield return new($"noise.{channel}", "must be above 0; no sensor is free of noise, and the filter divides by it");
        }
        if (Forces.Distinct().Count() < Forces.Count)
        {
            yield return new("forces", "names a point twice");
        }
    }
}
