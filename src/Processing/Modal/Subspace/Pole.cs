using System.Numerics;

namespace BridgeMonitor.Processing.Modal.Subspace;

/// <summary>An eigenvalue with a positive frequency of the model of one order.</summary>
/// <param name="eigenvalue">Of the discrete-time state matrix.</param>
/// <param name="state">Its right eigenvector.</param>
/// <param name="shape">As the references see it.</param>
internal sealed class Pole(int order, Complex eigenvalue, double rateHz, Complex[] state, Complex[] shape)
{
    public int Order { get; } = order;

    public Complex Eigenvalue { get; } = eigenvalue;

    /// <summary>The pole in continuous time, in radians per second.</summary>
    public Complex Lambda { get; } = Complex.Log(eigenvalue) * rateHz;

    public Complex[] State { get; } = state;

    public Complex[] Shape { get; } = shape;

    public double FrequencyHz => Lambda.Magnitude / (2 * Math.PI);

    public double DampingRatio => -Lambda.Real / Lambda.Magnitude;

    public PoleVerdict Verdict { get; set; } = PoleVerdict.Noise;
}
