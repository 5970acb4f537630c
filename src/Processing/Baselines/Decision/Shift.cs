namespace BridgeMonitor.Processing.Baselines.Decision;

/// <summary>The mean residual of some features over a run of windows, in percent, with the covariance that it has on a healthy bridge.</summary>
internal sealed class Shift
{
    private readonly double[,] covariance;
    private readonly double[,] root;
    private readonly double[] whitened;

    public Shift(string[] names, double[] mean, double[,] covariance)
    {
        Names = names;
        Mean = mean;
        this.covariance = covariance;
        root = Cholesky(covariance);
        whitened = Whiten(mean);
        ChiSquare = Numerics.Simd.Dot(whitened, whitened);
    }

    public string[] Names { get; }

    public double[] Mean { get; }

    /// <summary>The squared Mahalanobis distance from no change, which is twice the log of the generalised likelihood ratio.</summary>
    public double ChiSquare { get; }

    public double Std(int feature) => Math.Sqrt(covariance[feature, feature]);

    /// <summary>The multiple of a pattern that explains the shift best, by generalised least squares.</summary>
    public PatternFit Fit(Func<string, double> pattern)
    {
        var direction = Whiten(Array.ConvertAll(Names, name => pattern(name)));
        return new PatternFit(Numerics.Simd.Dot(direction, direction), Numerics.Simd.Dot(direction, whitened), ChiSquare);
    }

    /// <summary>This shift with a further movement, of the given size and standard deviation, along a direction.</summary>
    public Shift Moved(Func<string, double> direction, double size, double std)
    {
        var along = Array.ConvertAll(Names, name => direction(name));
        return With([.. Mean.Select((mean, i) => mean + size * along[i])], (i, j) => std * std * along[i] * along[j]);
    }

    /// <summary>This shift with a further independent error in each feature.</summary>
    public Shift Blurred(Func<int, double> std) => With(Mean, (i, j) => i == j ? std(i) * std(i) : 0);

    private Shift With(double[] mean, Func<int, int, double> added)
    {
        var sum = (double[,])covariance.Clone();
        for (var i = 0; i < mean.Length; i++)
        {
            for (var j = 0; j < mean.Length; j++)
            {
                sum[i, j] += added(i, j);
            }
        }
        return new Shift(Names, mean, sum);
    }

    // Written out, since a year of windows factors 150,000 tiny matrices and a library's overhead would be most of the cost.
    private static double[,] Cholesky(double[,] matrix)
    {
        var size = matrix.GetLength(0);
        var lower = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                var rest = matrix[i, j];
                for (var k = 0; k < j; k++)
                {
                    rest -= lower[i, k] * lower[j, k];
                }
                lower[i, j] = i == j ? Math.Sqrt(Math.Max(rest, 1e-12 * matrix[i, i])) : rest / lower[j, j];
            }
        }
        return lower;
    }

    private double[] Whiten(double[] vector)
    {
        var result = new double[vector.Length];
        for (var i = 0; i < result.Length; i++)
        {
            var rest = vector[i];
            for (var k = 0; k < i; k++)
            {
                rest -= root[i, k] * result[k];
            }
            result[i] = rest / root[i, i];
        }
        return result;
    }
}

/// <summary>The normal equation of one pattern against one shift. Those of independent shifts add.</summary>
internal readonly record struct PatternFit(double Information, double Score, double ChiSquare)
{
    public double Size => Information > 0 ? Score / Information : 0;

    public double Std => 1 / Math.Sqrt(Information);

    /// <summary>The chi-square that the pattern leaves unexplained.</summary>
    public double Misfit => ChiSquare - Size * Score;

    public static PatternFit operator +(PatternFit a, PatternFit b) => new(a.Information + b.Information, a.Score + b.Score, a.ChiSquare + b.ChiSquare);
}
