using System.Buffers;
using System.Numerics;
using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Modal.Subspace;

/// <summary>A pole's first-order change with the Hankel matrix. Each vector is held as a real and an imaginary column.</summary>
/// <param name="Past">b, the weights that estimate the modal coordinate from the past.</param>
/// <param name="Future">w, the weights that estimate it from the future less its last block row. With a = [0; w] - mu [w; 0], d mu = a' dH b.</param>
/// <param name="Strength">The canonical correlation that the pole accounts for.</param>
/// <param name="Skew">The phase of its residue in the spectrum along its own shape, in radians: 0 makes a peak, and a right angle a step.</param>
internal sealed record PoleSensitivity(Matrix<double> Past, Matrix<double> Future, double Strength, double Skew);

/// <summary>
/// The Hankel matrix factored once, weighted by canonical variates (Akaike, 1975; Van Overschee and De Moor, 1996), and from it the model
/// of every order (Döhler and Mevel, 2012). The singular values are correlations between past and future, so they know no units,
/// a weak mode ranks beside a strong one, and the level that noise reaches is known beforehand.
/// </summary>
internal sealed class CanonicalSubspace
{
    // Keeps the empty part of a filtered record's spectrum from being raised to the level of the signal.
    private const double Ridge = 1e-8;

    private readonly int outputs;
    private readonly double[] correlations;
    private readonly Matrix<double> futureWhitening;
    private readonly Matrix<double> stateFromPast;
    private readonly Matrix<double> observability;
    private readonly Matrix<double> latestPast;
    private readonly Matrix<double> upper;
    private readonly Matrix<double> upperWhitening;
    private readonly Matrix<double> shift;
    private readonly Dictionary<int, EigenResult> leftEigenpairs = [];

    public CanonicalSubspace(PastAndFuture moments, int outputs, int maxOrder)
    {
        this.outputs = outputs;
        var rows = moments.Hankel.RowCount - outputs;
        MaxOrder = Math.Min(maxOrder, rows) / 2 * 2;
        var pastWhitening = Whitening.Of(moments.Past, Ridge);
        futureWhitening = Whitening.Of(moments.Future, Ridge);

        // Wf H Wp' = U S V'. The state is x = B' past with B = Wp' V / S, and the observability matrix is O = H B.
        var weighted = Weighted(futureWhitening, moments.Hankel, pastWhitening);
        (correlations, var u) = LeadingVectors(weighted, MaxOrder);
        stateFromPast = Dense.Multiply(pastWhitening, Dense.Multiply(weighted, u, transposeA: true), transposeA: true);
        for (var j = 0; j < MaxOrder; j++)
        {
            Simd.Scale(Dense.Column(stateFromPast, j), 1 / (correlations[j] * correlations[j]));
        }
        observability = Dense.Multiply(moments.Hankel, stateFromPast);
        latestPast = Dense.Block(moments.Hankel, 0, rows, moments.Hankel.ColumnCount - outputs, outputs);

        // O_up A = O_down by least squares under the same weights. The factor is triangular, so its leading blocks serve the lower orders.
        upper = Dense.Block(u, 0, rows, 0, MaxOrder);
        var lower = new DenseMatrix(rows, MaxOrder);
        Dense.Multiply(rows, MaxOrder, rows, Operand.Of(futureWhitening), new(Dense.Values(observability).AsSpan(outputs), rows + outputs), lower.Values, rows);
        upperWhitening = Whitening.Of(Dense.Multiply(upper, upper, transposeA: true), Ridge);
        shift = Dense.Multiply(upperWhitening, Dense.Multiply(upper, lower, transposeA: true));
    }

    /// <summary>The highest even order that was asked for and that the matrix can hold.</summary>
    public int MaxOrder { get; }

    /// <summary>
    /// About the largest canonical correlation of white noise. Wachter's (1980) edge for independent entries is widened,
    /// since a Hankel matrix repeats its entries and so takes the largest of many frequencies.
    /// </summary>
    public static double ChanceCorrelation(int blockRows, int futureVariables, int pastVariables, double instants)
    {
        const double Widening = 1.2;
        const double Highest = 0.9;
        var share = Math.Min(0.5, blockRows * Math.Pow(Math.Sqrt(futureVariables) + Math.Sqrt(pastVariables) + Widening, 2) / (4 * instants));
        return Math.Min(Highest, 2 * Math.Sqrt(share * (1 - share)));
    }

    public int CountAbove(double correlation)
    {
        var count = 0;
        while (count < MaxOrder && correlations[count] > correlation)
        {
            count++;
        }
        return count;
    }

    /// <summary>The poles of one order between two frequencies. Their vectors take most of the time, and are left empty unless asked for.</summary>
    public List<Pole> Poles(int order, double rateHz, double lowHz, double highHz, bool withVectors)
    {
        var pairs = withVectors ? Dense.Eigen(StateMatrix(order)) : null;
        var values = pairs?.Values ?? Dense.Eigenvalues(StateMatrix(order));
        var poles = new List<Pole>();
        for (var j = 0; j < order; j++)
        {
            var frequencyHz = Complex.Log(values[j]).Magnitude * rateHz / (2 * Math.PI);
            if (values[j].Imaginary > 0 && frequencyHz >= lowHz && frequencyHz <= highHz)
            {
                var shape = pairs is null ? [] : ComplexColumns.Join(Times(observability, outputs, ComplexColumns.Split(pairs.Vectors[j])), 0);
                poles.Add(new(order, values[j], rateHz, pairs?.Vectors[j] ?? [], shape));
            }
        }
        return poles;
    }

    /// <summary>d mu = l' pinv(O_up) (dO_down - mu dO_up) r, with dO r = dH B r (Reynders, Pintelon and De Roeck, 2008).</summary>
    public PoleSensitivity Sensitivity(Pole pole)
    {
        var (n, left) = (pole.Order, LeftVector(pole));
        var solved = TransposeTimes(upperWhitening, n, Times(upperWhitening, n, ComplexColumns.Split(left)));
        var future = TransposeTimes(futureWhitening, upper.RowCount, Times(upper, upper.RowCount, solved));
        var past = Times(stateFromPast, stateFromPast.RowCount, ComplexColumns.Split(pole.State));

        // The correlations averaged by each state's participation in the pole, which no scaling of the states can change.
        var (total, weighted) = (0.0, 0.0);
        for (var j = 0; j < n; j++)
        {
            var participation = (left[j] * pole.State[j]).Magnitude;
            total += participation;
            weighted += participation * correlations[j];
        }

        // The pole's term in the covariance at lag k is shape mu^(k - 1) g'.
        var g = ComplexColumns.Join(Dense.Multiply(latestPast, future, transposeA: true), 0);
        return new(past, future, weighted / total, (ComplexColumns.Dot(g, pole.Shape) / pole.Eigenvalue).Phase);
    }

    // The whitenings are triangular, so each strip of them needs only the rows, or the columns, that come before its end.
    private static DenseMatrix Weighted(Matrix<double> future, Matrix<double> hankel, Matrix<double> past)
    {
        const int Strip = 96;
        var (m, n) = (hankel.RowCount, hankel.ColumnCount);
        var (half, weighted) = (ArrayPool<double>.Shared.Rent(m * n), new DenseMatrix(m, n));
        for (var first = 0; first < m; first += Strip)
        {
            var end = Math.Min(m, first + Strip);
            Dense.Multiply(end - first, n, end, new(Dense.Values(future).AsSpan(first), m), Operand.Of(hankel), half.AsSpan(first), m);
        }
        for (var first = 0; first < n; first += Strip)
        {
            var end = Math.Min(n, first + Strip);
            Dense.Multiply(m, end - first, end, new(half, m), new(Dense.Values(past).AsSpan(first), n, transposed: true), weighted.Values.AsSpan(first * m), m);
        }
        ArrayPool<double>.Shared.Return(half);
        return weighted;
    }

    private static (double[] Values, Matrix<double> Vectors) LeadingVectors(Matrix<double> matrix, int count)
    {
        var (squares, rising) = Dense.SymmetricEigen(Dense.Multiply(matrix, matrix, transposeB: true), count);
        var (values, vectors) = (new double[count], new DenseMatrix(matrix.RowCount, count));
        for (var j = 0; j < count; j++)
        {
            values[j] = Math.Sqrt(Math.Max(squares[count - 1 - j], Ridge));
            Dense.Column(rising, count - 1 - j).CopyTo(Dense.Column(vectors, j));
        }
        return (values, vectors);
    }

    // The leading block of a matrix that fits x, times x.
    private static DenseMatrix Times(Matrix<double> matrix, int rows, Matrix<double> x)
    {
        var product = new DenseMatrix(rows, x.ColumnCount);
        Dense.Multiply(rows, x.ColumnCount, x.RowCount, Operand.Of(matrix), Operand.Of(x), product.Values, rows);
        return product;
    }

    private static DenseMatrix TransposeTimes(Matrix<double> matrix, int rows, Matrix<double> x)
    {
        var product = new DenseMatrix(rows, x.ColumnCount);
        Dense.Multiply(rows, x.ColumnCount, x.RowCount, Operand.Of(matrix, transposed: true), Operand.Of(x), product.Values, rows);
        return product;
    }

    private DenseMatrix StateMatrix(int order) => TransposeTimes(upperWhitening, order, Dense.Block(shift, 0, order, 0, order));

    // Scaled so that l' r = 1.
    private Complex[] LeftVector(Pole pole)
    {
        if (!leftEigenpairs.TryGetValue(pole.Order, out var pairs))
        {
            pairs = leftEigenpairs[pole.Order] = Dense.Eigen(StateMatrix(pole.Order).Transpose());
        }
        var nearest = 0;
        for (var j = 1; j < pole.Order; j++)
        {
            nearest = (pairs.Values[j] - pole.Eigenvalue).Magnitude < (pairs.Values[nearest] - pole.Eigenvalue).Magnitude ? j : nearest;
        }
        return ComplexColumns.Scaled(pairs.Vectors[nearest], 1 / ComplexColumns.Dot(pairs.Vectors[nearest], pole.State));
    }
}
