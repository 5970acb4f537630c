using System.Numerics;
using BridgeMonitor.Processing.Structures;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>A fit, and how far each channel's frequency response departs from the model's beyond what noise explains, as a share of it.</summary>
internal sealed record FittedResponse(Posterior Posterior, double[] Misfits);

/// <summary>
/// Maximum likelihood on the record's spectra, with the transient estimated too (Pintelon and Schoukens, 2012). The noise is learned
/// from the residuals band by band and across channels, so sensor noise of any colour and unmeasured loads are weighted as they are.
/// The unknowns are the logarithms of the parameters, the delay of the responses against the input, then the transient.
/// </summary>
internal sealed class ResponseFit(StructuralModel model, PierInput input, IReadOnlyList<int> sensors, ResponseSpectra spectra, double rateHz)
{
    private const int EarlyLines = 800;
    private const int MiddleLines = 2000;
    private const int MostLines = 10_000;
    private const int BandLines = 150;
    private const int Dofs = 5;

    /// <summary>The unknowns of the transient are in units of a large acceleration, and of its rate at a typical frequency.</summary>
    private const double TypicalOmega = 30;

    /// <summary>The delay, in samples, and the transient.</summary>
    private static readonly Prior[] Nuisances = [new(0, 1), .. Enumerable.Repeat(new Prior(0, 10), 2 * Dofs)];
    private readonly double transientUnit = 10 * Math.Sqrt(2 * spectra.Lines.Sum(line => line.Outputs.Max(y => y.MagnitudeSquared()))) * spectra.Lines[0].Omega / Math.Tau;
    private readonly Prior[] priors = [.. model.Parameters.Select(Prior.OfLog)];

    /// <param name="starts">Parameter values to try. The one that leads to the best rough fit is refined.</param>
    public FittedResponse Solve(IEnumerable<double[]> starts)
    {
        var rough = new MagnitudeFit(spectra);
        var best = starts.Select(start => rough.Solve(priors, Assemble, [.. start.Select(value => Math.Log(value))])).MinBy(fit => fit.Cost)!;
        var fit = best with { X = [.. best.X, .. new double[Nuisances.Length]] };
        var (early, middle, all) = (spectra.Thinned(EarlyLines).Lines, spectra.Thinned(MiddleLines).Lines, spectra.Thinned(MostLines).Lines);
        // Until the model is close, its own error would be taken for noise that the channels share.
        foreach (var (lines, shared, iterations) in new[] { (early, false, 4), (early, false, 8), (early, false, 8), (middle, true, 4), (all, true, 8) })
        {
            var whiteners = Bands(Errors(lines, fit.X)).Select(band => Whitener(band, shared)).ToArray();
            fit = new PosteriorFit([.. priors, .. Nuisances], x => Whitened(lines, x, whiteners)) { Tolerance = 0.3 }.Solve(fit.X, iterations);
        }
        var (misfits, excess) = Judge(Errors(spectra.Lines, fit.X));
        return new(fit with { Covariance = fit.Covariance * excess }, misfits);
    }

    private DrivenSystem Assemble(double[] x)
    {
        var system = new DrivenSystem(model.Assemble([.. x.Take(priors.Length).Select(Math.Exp)]), input, sensors);
        if (x.Length > priors.Length)
        {
            system.SetFreeVibration(Vector.Build.Dense(x[^(2 * Dofs)..^Dofs]) * transientUnit, Vector.Build.Dense(x[^Dofs..]) * transientUnit * TypicalOmega);
        }
        return system;
    }

    // A force transducer or a ground sensor seldom shares the accelerometers' filters. A delay left out would pass for damping.
    private Complex Delayed(SpectralLine line, double[] x) => line.Input * Complex.FromPolarCoordinates(1, -x[priors.Length] * line.Omega / rateHz);

    private SpectralLine[] Errors(SpectralLine[] lines, double[] x)
    {
        var (system, predicted) = (Assemble(x), new Complex[sensors.Count]);
        return Array.ConvertAll(lines, line =>
        {
            system.Respond(line.Omega, Delayed(line, x), predicted);
            return line with { Outputs = [.. predicted.Select((value, channel) => value - line.Outputs[channel])] };
        });
    }

    private static int BandOf(int line, int lines) => line * Math.Max(1, lines / BandLines) / lines;

    private static IEnumerable<SpectralLine[]> Bands(SpectralLine[] lines) =>
        lines.Index().GroupBy(line => BandOf(line.Index, lines.Length), line => line.Item).Select(band => band.ToArray());

    // The inverse of the noise covariance's Cholesky factor, by rows, scaled so that real and imaginary parts have unit variance.
    private Complex[] Whitener(SpectralLine[] errors, bool shared)
    {
        var count = sensors.Count;
        var covariance = Matrix<Complex>.Build.Dense(count, count, (i, j) => i == j
            ? errors.Sum(line => line.Outputs[i].MagnitudeSquared()) * 1.001 + 1e-100
            : shared ? errors.Aggregate(Complex.Zero, (sum, line) => sum + line.Outputs[i] * Complex.Conjugate(line.Outputs[j])) : 0);
        // A covariance learned from the same lines flatters the fit by about twice its order.
        var degrees = Math.Max(errors.Length / 2.0, errors.Length - 2.0 * count);
        return (covariance / (2 * degrees)).Cholesky().Factor.Inverse().ToRowMajorArray();
    }

    private double[] Whitened(SpectralLine[] lines, double[] x, Complex[][] whiteners)
    {
        var (system, count) = (Assemble(x), sensors.Count);
        var (errors, residuals) = (new Complex[count], new double[2 * count * lines.Length]);
        for (var k = 0; k < lines.Length; k++)
        {
            var whitener = whiteners[BandOf(k, lines.Length)];
            system.Respond(lines[k].Omega, Delayed(lines[k], x), errors);
            for (var i = 0; i < count; i++)
            {
                errors[i] -= lines[k].Outputs[i];
                var sum = Complex.Zero;
                for (var j = 0; j <= i; j++)
                {
                    sum += whitener[i * count + j] * errors[j];
                }
                (residuals[2 * (k * count + i)], residuals[2 * (k * count + i) + 1]) = (sum.Real, sum.Imaginary);
            }
        }
        return residuals;
    }

    // Noise does not follow the input, but a wrong model's error does. Excess is how many times more follows it than chance allows.
    private (double[] Misfits, double Excess) Judge(SpectralLine[] errors)
    {
        const int Lines = ResponseSpectra.GroupLines;
        var coherences = new List<double>();
        var misfits = Enumerable.Range(0, sensors.Count).Select(channel =>
        {
            var systematic = 0.0;
            foreach (var group in errors.Chunk(Lines))
            {
                coherences.Add(ResponseSpectra.Regress(group, channel).Coherence);
                systematic += (coherences[^1] - 1.0 / Lines) * group.Sum(line => line.Outputs[channel].MagnitudeSquared());
            }
            return Math.Sqrt(Math.Max(0, systematic) / spectra.Lines.Sum(line => line.Outputs[channel].MagnitudeSquared()));
        }).ToArray();
        return (misfits, Math.Max(1, coherences.Average() * Lines));
    }
}
