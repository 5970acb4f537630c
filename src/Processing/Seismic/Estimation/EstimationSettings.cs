using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace BridgeMonitor.Processing.Seismic.Estimation;

internal enum EstimationMethod
{
    /// <summary>The likelihood for a linear model, and the unscented filter for one with nonlinear springs.</summary>
    Auto,
    Likelihood,
    Recursive,
    Unscented,
}

/// <summary>How a model's parameters and support motions are estimated from an event.</summary>
internal sealed record EstimationSettings
{
    [Description("The estimator. Auto takes the likelihood for a linear model, and the unscented filter where springs yield or have gaps.")]
    public EstimationMethod Method { get; init; }

    [Description("Parameters that keep their starting value in an event.")]
    public IReadOnlyList<string> Hold { get; init; } = [];

    [Description("Faster records are resampled to this rate, in Hz. Keep it above ten times the highest mode that matters; time grows in step with it.")]
    [Range(1.0, 2000.0)]
    public double SampleRate { get; init; } = 100;

    [Description("The unscented filter's window, in seconds. With unmeasured supports, time grows with its square.")]
    [Range(0.1, 60.0)]
    public double Window { get; init; } = 1;
}
