using System.Numerics;
using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics;

namespace BridgeMonitor.Processing.Seismic.Measures;

/// <summary>
/// Fits one oscillator from several inputs to several outputs over a window of a few dozen cycles:
/// <c>Y = sum over inputs of (d + b H) U + (p + q s) H</c>, with <c>H = 1 / (s^2 + 2 zeta w s + w^2)</c>.
/// The terms in p and q are the motion at the window's ends, so no taper is needed (Pintelon and Schoukens 2012).
/// The coefficients are linear and are projected out, which leaves a search over frequency and damping.
/// </summary>
internal sealed class SingleModeFit
{
    private const double LeastExplained = 0.7;
    private const double LargestRelativeStd = 0.08;
    private const double LeastDamping = 0.002;
    private const double MostDamping = 0.5;
    private const double GridStep = 1.05;
    private const double Perturbation = 1e-5;
    private const int MostIterations = 20;

    private readonly double minHz;
    private readonly double maxHz;
    private readonly double[] frequenciesHz;
    private readonly Complex[][] inputs;
    private readonly double[][] outputs;
    private readonly double[][] basis;

    public SingleModeFit(double[][] inputs, double[][] outputs, double rateHz, double minHz, double maxHz)
    {
        (this.minHz, this.maxHz) = (minHz, maxHz);
        var length = outputs.FirstOrDefault()?.Length ?? 1;
        // The fit reaches a little past the band, so that a mode at its edge shows both flanks.
        var first = Math.Max(1, (int)Math.Ceiling(0.7 * minHz * length / rateHz));
        var count = Math.Max(0, Math.Min(length / 2 - 1, (int)(1.15 * maxHz * length / rateHz)) - first + 1);
        frequenciesHz = [.. Enumerable.Range(first, count).Select(k => k * rateHz / length)];
        this.inputs = Array.ConvertAll(inputs, samples => Bins(samples, first, count));
        this.outputs = Array.ConvertAll(outputs, samples => Stacked(Bins(samples, first, count)));
        basis = [.. Enumerable.Range(0, 2 * inputs.Length + 2).Select(_ => new double[2 * count])];
        Amplitude = outputs.Length == 0 ? 0 : Math.Sqrt(2 * Power / outputs.Length) / length;
    }

    /// <summary>The RMS of the outputs within the band.</summary>
    public double Amplitude { get; }

    private double Power => outputs.Sum(output => Simd.Dot(output, output));

    /// <summary>Null where one mode inside the band does not explain the response.</summary>
    public ModeWindow? Solve(double timeS)
    {
        var freedom = 2 * frequenciesHz.Length - basis.Length - 2;
        if (inputs.Length == 0 || Amplitude == 0 || freedom < basis.Length)
        {
            return null;
        }
        var (hz, zeta) = Generate.LogSpaced(2 + (int)Math.Log(maxHz / minHz, GridStep), Math.Log10(minHz), Math.Log10(maxHz))
            .SelectMany(gridHz => new[] { (gridHz, 0.03), (gridHz, 0.12) })
            .MinBy(start => Cost(start.gridHz, start.Item2));

        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var residual = Residual(hz, zeta);
            var byFrequency = Slope(Residual(hz * (1 + Perturbation), zeta), residual);
            var byDamping = Slope(Residual(hz, zeta + Perturbation), residual);
            var (ff, fd, dd) = (Simd.Dot(byFrequency, byFrequency), Simd.Dot(byFrequency, byDamping), Simd.Dot(byDamping, byDamping));
            var (fr, dr, cost) = (Simd.Dot(byFrequency, residual), Simd.Dot(byDamping, residual), Simd.Dot(residual, residual));
            var determinant = ff * dd - fd * fd;
            var dampingStep = Math.Clamp(zeta + (fd * fr - ff * dr) / determinant, LeastDamping, MostDamping) - zeta;
            if (Descend(hz, zeta, -(fr + fd * dampingStep) / ff, dampingStep, cost) is { } better && iteration < MostIterations - 1)
            {
                (hz, zeta) = better;
                continue;
            }
            // The outputs share their misfit, as it comes from motion that no input measured. They count as one channel.
            var variance = cost / freedom / determinant;
            var window = new ModeWindow(timeS, hz, hz * Math.Sqrt(variance * dd), zeta, Math.Sqrt(variance * ff), Amplitude, 1 - cost / Power);
            var holds = hz > minHz && hz < maxHz && zeta < MostDamping && window.Explained >= LeastExplained && window.FrequencyStdHz < LargestRelativeStd * hz;
            return holds ? window : null;
        }
        return null;
    }

    /// <summary>The Gauss-Newton step, halved until it helps; null once it no longer does.</summary>
    private (double Hz, double Zeta)? Descend(double hz, double zeta, double logFrequencyStep, double dampingStep, double cost)
    {
        for (var share = 1.0; share > 0.1; share /= 2)
        {
            var trial = (Hz: hz * Math.Exp(Math.Clamp(share * logFrequencyStep, -0.2, 0.2)), Zeta: zeta + share * dampingStep);
            if (Cost(trial.Hz, trial.Zeta) < cost * (1 - 1e-4))
            {
                return trial;
            }
        }
        return null;
    }

    private double Cost(double hz, double zeta)
    {
        var residual = Residual(hz, zeta);
        return Simd.Dot(residual, residual);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Residual(double hz, double zeta)
    {
        var count = frequenciesHz.Length;
        for (var k = 0; k < count; k++)
        {
            var s = new Complex(0, frequenciesHz[k] / hz);
            var h = 1 / (s * s + 2 * zeta * s + 1);
            Put(0, k, h);
            Put(1, k, h * s);
            for (var j = 0; j < inputs.Length; j++)
            {
                Put(2 + 2 * j, k, inputs[j][k]);
                Put(3 + 2 * j, k, inputs[j][k] * h);
            }
        }
        for (var column = 0; column < basis.Length; column++)
        {
            var before = Simd.Dot(basis[column], basis[column]);
            ProjectOut(basis[column], column);
            var after = Simd.Dot(basis[column], basis[column]);
            // An input that repeats another adds nothing.
            Simd.Scale(basis[column], after > 1e-16 * before ? 1 / Math.Sqrt(after) : 0);
        }
        var residual = new double[outputs.Length * 2 * count];
        for (var row = 0; row < outputs.Length; row++)
        {
            var part = residual.AsSpan(row * 2 * count, 2 * count);
            outputs[row].CopyTo(part);
            ProjectOut(part, basis.Length);
        }
        return residual;
    }

    private void Put(int column, int k, Complex value) => (basis[column][2 * k], basis[column][2 * k + 1]) = (value.Real, value.Imaginary);

    private void ProjectOut(Span<double> vector, int columns)
    {
        for (var column = 0; column < columns; column++)
        {
            Simd.AddScaled(vector, -Simd.Dot(vector, basis[column]), basis[column]);
        }
    }

    private static double[] Slope(double[] perturbed, double[] residual)
    {
        Simd.AddScaled(perturbed, -1, residual);
        Simd.Scale(perturbed, 1 / Perturbation);
        return perturbed;
    }

    private static double[] Stacked(Complex[] bins) => System.Runtime.InteropServices.MemoryMarshal.Cast<Complex, double>(bins.AsSpan()).ToArray();

    /// <summary>A few dozen bins of a window of any length, by Goertzel's recurrence, which is cheaper than a whole transform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex[] Bins(double[] samples, int first, int count)
    {
        var bins = new Complex[count];
        for (var k = 0; k < count; k++)
        {
            var (sin, cos) = Math.SinCos(2 * Math.PI * (first + k) / samples.Length);
            double last = 0, beforeLast = 0;
            foreach (var sample in samples)
            {
                (last, beforeLast) = (2 * cos * last + (sample - beforeLast), last);
            }
            bins[k] = new(cos * last - beforeLast, sin * last);
        }
        return bins;
    }
}
