using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Modal;

/// <summary>x(t + 1) = A x(t) + B u(t) and y(t) = C x(t) + D u(t), in the units of the samples.</summary>
internal sealed record StateSpaceModel(Matrix<double> A, Matrix<double> B, Matrix<double> C, Matrix<double> D, double RateHz)
{
    /// <summary>The continuous-time poles that oscillate, one of each conjugate pair, in radians per second, by rising frequency.</summary>
    public Complex[] Poles() => [.. Dense.Eigenvalues(A).Where(mu => mu.Imaginary > 0).Select(mu => Complex.Log(mu) * RateHz).OrderBy(pole => pole.Magnitude)];
}
