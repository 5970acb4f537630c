using MathNet.Numerics.Interpolation;

namespace BridgeMonitor.Processing.Loads.Walking;

internal enum CrowdModel
{
    Setra,
    Matsumoto,
    Fujino,

    /// <summary>Fujino's model with 60% of the crowd in step, as after lock-in.</summary>
    FujinoLockIn,
    Ebrahimpour,
    Eurocode5,
}

/// <summary>A crowd's design load: that of so many walkers, all in step.</summary>
internal sealed record DesignLoad(double Walkers, double WeightN, Gait Gait)
{
    public double AmplitudeN => Walkers * WeightN * Gait.Amplitude;
}

/// <summary>The crowd models of section 5.1 of Cancelinha da Costa (2021), with the coefficients that its section 5.4 pairs them with.</summary>
/// <param name="Count">The people on the deck at one time.</param>
internal sealed record Crowd(double Count, double WeightN, double PacingHz)
{
    /// <summary>From one person per square metre on, a crowd has no room to choose its pace.</summary>
    public bool IsVeryDense { get; init; }

    /// <summary>Sétra's psi and Eurocode 5's k, which fall below 1 for a mode that walkers seldom match.</summary>
    public double Reduction { get; init; } = 1;

    /// <summary>Equation (5.2).</summary>
    public double SetraEquivalent(double dampingRatio) => IsVeryDense ? 1.85 * Math.Sqrt(Count) : 10.8 * Math.Sqrt(Count * dampingRatio);

    /// <summary>Table 15, between whose rows a straight line is drawn.</summary>
    public double EbrahimpourAlpha()
    {
        var decades = Math.Log10(Math.Min(Count, 10));
        double[] alphas = [0.18 - 0.05 * decades, 0.25 - 0.08 * decades, 0.34 - 0.09 * decades, 0.51 - 0.09 * decades];
        return LinearSpline.InterpolateSorted([1.5, 1.75, 2.0, 2.5], alphas).Interpolate(Math.Clamp(PacingHz, 1.5, 2.5));
    }

    /// <summary>The load on one mode; null where the model does not cover it.</summary>
    public DesignLoad? Load(CrowdModel model, Direction direction, double modeHz, double dampingRatio) => (model, direction) switch
    {
        (CrowdModel.Setra, _) when dampingRatio > 0 || IsVeryDense => Of(Reduction * SetraEquivalent(dampingRatio), Gait.Usual(direction), direction),
        (CrowdModel.Matsumoto, _) => Of(Math.Sqrt(Count), WalkingModel.Bachmann, direction),
        (CrowdModel.Fujino, Direction.Lateral) => Of(0.2 * Count, WalkingModel.CharlesHoorpah, direction),
        (CrowdModel.FujinoLockIn, Direction.Lateral) => Of(0.6 * Count, WalkingModel.Bachmann, direction),
        (CrowdModel.Ebrahimpour, Direction.Vertical) => new(Count, WeightN, new(PacingHz, [new(1, EbrahimpourAlpha())])),
        (CrowdModel.Eurocode5, Direction.Vertical) when modeHz < 5 => Eurocode5(0.23, modeHz <= 2.5 ? 200 : 100, modeHz <= 2.5 ? 1 : 2),
        (CrowdModel.Eurocode5, Direction.Lateral) when modeHz is >= 0.5 and <= 2.5 => Eurocode5(0.18, 50, 0.5),
        _ => null,
    };

    private DesignLoad Of(double walkers, WalkingModel model, Direction direction) => new(walkers, WeightN, Gait.Of(model, direction, PacingHz)!);

    // Equations (5.5) and (5.6) give an acceleration, share N k force / (M zeta). A span of modal mass M / 2 reaches it in resonance with this load.
    private DesignLoad Eurocode5(double share, double forceN, double multiple) =>
        new(share * Count * Reduction, WeightN, new(PacingHz, [new(multiple, forceN / WeightN)]));
}
