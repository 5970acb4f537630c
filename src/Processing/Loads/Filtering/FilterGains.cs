using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Loads.Filtering;

/// <summary>
/// One step of the joint input-state estimator (Gillijns and De Moor 2007; Maes et al. 2016), less the data.
/// Names and numbers are those of Cancelinha da Costa (2021). With the innovation e = d - G z: p = M e, z = z + L e, and next z = F z + N d.
/// </summary>
internal sealed class FilterGains
{
    private const int MostDoublings = 60;

    /// <param name="p">The covariance of the predicted state.</param>
    public FilterGains(StateSpace system, Matrix<double> p)
    {
        var (a, b, g, j, q, r, s, _, _) = system;
        var identity = Matrix<double>.Build.DenseIdentity(g.RowCount);
        var rTilde = g * p.TransposeAndMultiply(g) + r;                    // (2.16)
        var weight = rTilde.Cholesky().Solve(identity);
        var pP = InverseOf(j.TransposeThisAndMultiply(weight * j));        // (2.19)
        M = pP * j.TransposeThisAndMultiply(weight);                       // (2.17)
        var k = p * g.TransposeThisAndMultiply(weight);                    // (2.20)
        L = k * (identity - j * M);                                        // (2.21)
        ResidualWeight = weight * (identity - j * M);

        // (2.25). The last term, which the paper leaves out, is the part of w that the residual reveals through S.
        N = a * L + b * M + s * ResidualWeight;
        F = a - N * g;

        // (2.22), (2.23) and (2.26) in one, as the covariance of the error F e - N v + w. Rounding cannot make this form indefinite.
        var cross = N.TransposeAndMultiply(s);
        NextP = Symmetric(F * p.TransposeAndMultiply(F) + N * r.TransposeAndMultiply(N) + q - cross - cross.Transpose());
        P = p;
    }

    public Matrix<double> P { get; }

    public Matrix<double> NextP { get; }

    public Matrix<double> M { get; }

    public Matrix<double> L { get; }

    public Matrix<double> N { get; }

    public Matrix<double> F { get; }

    /// <summary>The inverse covariance of the innovation, with what the loads explain projected out.</summary>
    public Matrix<double> ResidualWeight { get; }

    /// <summary>The gains that the recursion tends to, by structured doubling: each round covers twice as many steps as the last.</summary>
    public static FilterGains Settled(StateSpace system)
    {
        var identity = Matrix<double>.Build.DenseIdentity(system.A.RowCount);
        var first = new FilterGains(system, 0 * identity);
        var (transition, information, p) = (first.F, system.G.TransposeThisAndMultiply(first.ResidualWeight * system.G), first.NextP);
        for (var round = 0; round < MostDoublings; round++)
        {
            var coupling = (identity + p * information).LU();
            var carried = coupling.Solve(transition);
            var growth = Symmetric(transition * coupling.Solve(p).TransposeAndMultiply(transition));
            information = Symmetric(information + transition.TransposeThisAndMultiply(information * carried));
            transition *= carried;
            p += growth;
            if (HasSettled(growth, p))
            {
                return new(system, p);
            }
        }
        throw new ArithmeticException("the load filter's gains do not settle");
    }

    /// <summary>The sum of (F')^k X F^k over all k, for a stable F.</summary>
    public static Matrix<double> Accumulate(Matrix<double> f, Matrix<double> x)
    {
        for (var round = 0; round < MostDoublings; round++, f *= f)
        {
            var growth = Symmetric(f.TransposeThisAndMultiply(x * f));
            x += growth;
            if (HasSettled(growth, x))
            {
                return x;
            }
        }
        throw new ArithmeticException("the load filter is not stable");
    }

    private static bool HasSettled(Matrix<double> growth, Matrix<double> sum) =>
        Enumerable.Range(0, sum.RowCount).All(index => Math.Abs(growth[index, index]) <= 1e-10 * Math.Abs(sum[index, index]));

    private static Matrix<double> InverseOf(Matrix<double> covariance) => covariance.Cholesky().Solve(Matrix<double>.Build.DenseIdentity(covariance.RowCount));

    private static Matrix<double> Symmetric(Matrix<double> matrix) => (matrix + matrix.Transpose()) / 2;
}
