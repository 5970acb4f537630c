using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>Steps on a Gaussian posterior that the estimators share.</summary>
internal static class Posterior
{
    /// <summary>A later sweep starts close, and the whole prior variance would only let its first samples throw the estimate about.</summary>
    public const double LaterSweepShare = 0.01;

    /// <summary>In the logarithm of a parameter. A linearisation holds no further.</summary>
    public const double LargestStep = 0.5;

    private const int Blocks = 24;

    /// <summary>Past this many standard deviations the normal distribution's tail underflows.</summary>
    private const double FarTail = 30;

    public static Gaussian Prior(double[] logs, double[] priorVariances, double share) =>
        new(Vector<double>.Build.DenseOfArray(logs), share * Matrix<double>.Build.DenseOfDiagonalArray(priorVariances));

    /// <summary>A later sweep's result, with the true prior in place of its narrow one, which would hold a vague parameter near the last sweep's value.</summary>
    public static Gaussian AfterLaterSweep(Gaussian found, Gaussian narrow, EventProblem problem)
    {
        var wide = Prior(problem.StartLogs, problem.PriorVariances, 1);
        var (precision, narrowPrecision, widePrecision) = (found.Covariance.Inverse(), narrow.Covariance.Inverse(), wide.Covariance.Inverse());
        var covariance = (precision - narrowPrecision + widePrecision).Inverse();
        var step = covariance * (narrowPrecision * (found.Mean - narrow.Mean) - widePrecision * (found.Mean - wide.Mean));
        return new((found.Mean + step.Map(one => Math.Clamp(one, -LargestStep, LargestStep))).MapIndexed(problem.Bounded, Zeros.Include), covariance);
    }

    public static bool IsWithin(double standardDeviations, double[] point, Gaussian belief) =>
        point.Index().All(entry => Math.Abs(entry.Item - belief.Mean[entry.Index]) < standardDeviations * Math.Sqrt(belief.Covariance[entry.Index, entry.Index]));

    /// <summary>Cholesky's factor of a covariance that may be singular. An entry that earlier ones determine gets no column.</summary>
    public static Matrix<double> Root(Matrix<double> covariance)
    {
        var columns = new List<double[]>();
        for (var j = 0; j < covariance.RowCount; j++)
        {
            var column = covariance.Column(j).AsArray();
            Array.Clear(column, 0, j);
            foreach (var earlier in columns)
            {
                Simd.AddScaled(column.AsSpan(j), -earlier[j], earlier.AsSpan(j));
            }
            if (column[j] > 1e-9 * covariance[j, j] && covariance[j, j] > 0)
            {
                Simd.Scale(column, 1 / Math.Sqrt(column[j]));
                columns.Add(column);
            }
        }
        return Matrix<double>.Build.DenseOfColumnArrays(columns);
    }

    /// <summary>
    /// The covariance after a least-squares fit. A wrong model, or noise on a measured input, leaves residuals that are not white.
    /// The gradient then scatters between stretches of the record by more than the information predicts, which is scaled down to match.
    /// </summary>
    /// <param name="slopes">Whitened, a column for each unknown, and rows in order of time.</param>
    public static Matrix<double> Covariance(Matrix<double> slopes, double[] residuals, double[] priorVariances)
    {
        var information = Dense.Multiply(slopes, slopes, transposeA: true);
        var prior = Matrix<double>.Build.DenseOfDiagonalArray(Array.ConvertAll(priorVariances, variance => 1 / variance));
        var covariance = (information + prior).Inverse();
        var length = (residuals.Length + Blocks - 1) / Blocks;
        var scatter = 0.0;
        for (var first = 0; first < residuals.Length; first += length)
        {
            var count = Math.Min(length, residuals.Length - first);
            var gradient = Vector<double>.Build.Dense(
                slopes.ColumnCount, column => Simd.Dot(residuals.AsSpan(first, count), Dense.Values(slopes).AsSpan(column * slopes.RowCount + first, count)));
            scatter += gradient * (covariance * gradient);
        }
        var expected = (covariance * information).Trace();
        return scatter > expected ? (information * (expected / scatter) + prior).Inverse() : covariance;
    }

    /// <summary>
    /// Cuts the distribution at the bounds of one entry, and takes the mean and covariance of what is left (Simon and Simon 2010).
    /// For a bound on a single entry, the rotation in that method reduces to one column of the covariance.
    /// </summary>
    public static void Truncate(Vector<double> mean, Matrix<double> covariance, int entry, double lower, double upper)
    {
        var std = Math.Sqrt(covariance[entry, entry]);
        var (from, to) = ((lower - mean[entry]) / std, (upper - mean[entry]) / std);
        var (shift, variance) = from > -to ? TruncatedNormal(from, to) : Mirrored(TruncatedNormal(-to, -from));
        var column = covariance.Column(entry) / std;
        mean.Add(shift * column, mean);
        covariance.Add((variance - 1) * column.OuterProduct(column), covariance);
    }

    private static (double Mean, double Variance) Mirrored((double Mean, double Variance) moments) => (-moments.Mean, moments.Variance);

    /// <summary>For an interval that lies mostly above zero, where the upper tail keeps its digits.</summary>
    private static (double Mean, double Variance) TruncatedNormal(double from, double to)
    {
        if (from > FarTail)
        {
            return (Math.Min(from + 1 / from, to), 1 / (from * from));
        }
        (from, to) = (Math.Max(from, -2 * FarTail), Math.Min(to, 2 * FarTail));
        var mass = Normal.CDF(0, 1, -from) - Normal.CDF(0, 1, -to);
        var (atFrom, atTo) = (Normal.PDF(0, 1, from) / mass, Normal.PDF(0, 1, to) / mass);
        var mean = atFrom - atTo;
        return mass > 0 ? (mean, Math.Max(1e-12, 1 + from * atFrom - to * atTo - mean * mean)) : (from, 1e-12);
    }
}
