using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Modal;

/// <summary>
/// A state-space model of a given order by PO-MOESP (Verhaegen, 1994). It factors the samples themselves rather than their covariances,
/// which keeps the digits that a nearly noise-free record has.
/// </summary>
internal static class Moesp
{
    private const int InstantsPerPass = 2000;

    // B and D are fitted to a simulation, which an unstable A allows only so far.
    private const double MostGrowth = 1e6;

    /// <summary>Inputs and outputs are one array a channel, all of one length and without gaps.</summary>
    public static StateSpaceModel Realise(double[][] inputs, double[][] outputs, double rateHz, int order, int blockRows)
    {
        var (q, l) = (inputs.Length, outputs.Length);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(order, (blockRows - 1) * l);
        var needed = 2 * blockRows * (q + l + 1);
        if (outputs[0].Length < needed || !inputs.Concat(outputs).All(channel => double.IsFinite(Simd.Dot(channel, channel))))
        {
            throw new InputException($"a model with {blockRows} block rows needs at least {needed} samples of every channel, without a gap");
        }
        var (u, inputSizes) = Normalised(inputs);
        var (y, outputSizes) = Normalised(outputs);
        var observability = Observability(u, y, order, blockRows);
        var rows = observability.RowCount - l;
        var a = Dense.LeastSquares(Dense.Block(observability, 0, rows, 0, order), Dense.Block(observability, l, rows, 0, order));
        var c = Dense.Block(observability, 0, l, 0, order);
        var (b, d) = InputMatrices(a, c, u, y);
        return new(a, b * inputSizes.Inverse(), outputSizes * c, outputSizes * d * inputSizes.Inverse(), rateHz);
    }

    private static (double[][] Samples, Matrix<double> Sizes) Normalised(double[][] channels)
    {
        var sizes = Array.ConvertAll(channels, channel => Math.Sqrt(Simd.Dot(channel, channel) / channel.Length) is > 0 and var rms ? rms : 1);
        return ([.. channels.Select((channel, c) => Array.ConvertAll(channel, value => value / sizes[c]))], DenseMatrix.OfDiagonalArray(sizes));
    }

    // With [Uf; Up; Yp; Yf] = L Q, the block of L that takes the past to Yf spans the observability matrix.
    private static Matrix<double> Observability(double[][] u, double[][] y, int order, int i)
    {
        var columns = new[] { (u, i), (u, 0), (y, 0), (y, i) }
            .SelectMany(part => Enumerable.Range(part.Item2, i).SelectMany(lag => part.Item1.Select(channel => (Channel: channel, Lag: lag))))
            .ToList();
        var instants = y[0].Length - 2 * i + 1;
        Matrix<double> r = new DenseMatrix(columns.Count, columns.Count);
        for (var start = 0; start < instants; start += InstantsPerPass)
        {
            var pass = new DenseMatrix(Math.Min(InstantsPerPass, instants - start), columns.Count);
            for (var j = 0; j < columns.Count; j++)
            {
                columns[j].Channel.AsSpan(start + columns[j].Lag, pass.RowCount).CopyTo(Dense.Column(pass, j));
            }
            r = Dense.Qr(r.Stack(pass)).R;
        }
        var (futureInputs, past) = (i * u.Length, i * (u.Length + y.Length));
        var span = Dense.Svd(Dense.Block(r, futureInputs, past, futureInputs + past, i * y.Length)).V;
        return Dense.Block(span, 0, span.RowCount, 0, order);
    }

    // The output is linear in the first state, in B and in D, so one least-squares fit gives all three.
    private static (Matrix<double> B, Matrix<double> D) InputMatrices(Matrix<double> a, Matrix<double> c, double[][] u, double[][] y)
    {
        var (n, l, q) = (a.RowCount, c.RowCount, u.Length);
        var unknowns = n * (q + 1) + l * q;
        var radius = Dense.Eigenvalues(a).Max(mu => mu.Magnitude);
        var instants = radius > 1 ? (int)Math.Min(y[0].Length, Math.Log(MostGrowth) / Math.Log(radius)) : y[0].Length;
        var states = DenseMatrix.CreateIdentity(n).Append(new DenseMatrix(n, n * q));
        Matrix<double> r = new DenseMatrix(unknowns + 1, unknowns + 1);
        for (var start = 0; start < instants; start += InstantsPerPass)
        {
            var pass = new DenseMatrix(l * Math.Min(InstantsPerPass, instants - start), unknowns + 1);
            for (var (t, row) = (start, 0); row < pass.RowCount; t++, row += l)
            {
                Dense.Multiply(l, states.ColumnCount, n, Operand.Of(c), Operand.Of(states), pass.Values.AsSpan(row), pass.RowCount);
                states = Dense.Multiply(a, states);
                for (var k = 0; k < n * q; k++)
                {
                    states[k % n, n + k] += u[k / n][t];
                }
                for (var k = 0; k < l * q; k++)
                {
                    pass[row + k % l, states.ColumnCount + k] = u[k / l][t];
                    pass[row + k % l, unknowns] = y[k % l][t];
                }
            }
            r = Dense.Qr(r.Stack(pass)).R;
        }
        var solution = Dense.Values(Dense.LeastSquares(Dense.Block(r, 0, unknowns, 0, unknowns), Dense.Block(r, 0, unknowns, unknowns, 1)));
        return (new DenseMatrix(n, q, solution[n..states.ColumnCount]), new DenseMatrix(l, q, solution[states.ColumnCount..]));
    }
}
