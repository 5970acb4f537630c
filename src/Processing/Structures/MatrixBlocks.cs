using BridgeMonitor.Processing.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace BridgeMonitor.Processing.Structures;

/// <summary>Blocks that may be empty, as for a model with no supports or no named points. MathNet's own methods refuse those.</summary>
internal static class MatrixBlocks
{
    public static Matrix<double> Block(this Matrix<double> matrix, int firstRow, int rows, int firstColumn, int columns) =>
        rows == 0 || columns == 0 ? Matrix<double>.Build.Dense(rows, columns) : matrix.SubMatrix(firstRow, rows, firstColumn, columns);

    public static Matrix<double> Pick(this Matrix<double> matrix, IReadOnlyList<int> rows, IReadOnlyList<int> columns) =>
        Matrix<double>.Build.Dense(rows.Count, columns.Count, (row, column) => matrix.At(rows[row], columns[column]));

    public static Matrix<double> Times(this Matrix<double> a, Matrix<double> b) =>
        a.RowCount == 0 || a.ColumnCount == 0 || b.ColumnCount == 0 ? Matrix<double>.Build.Dense(a.RowCount, b.ColumnCount) : Dense.Multiply(a, b);

    /// <summary>Cholesky's factor of a stiffness matrix. Throws <see cref="ArithmeticException"/> where the parameters make it unstable.</summary>
    public static Cholesky<double> Factor(this Matrix<double> stiffness)
    {
        try
        {
            return stiffness.Cholesky();
        }
        catch (ArgumentException e)
        {
            throw new ArithmeticException("The model is unstable at these parameter values.", e);
        }
    }

    /// <summary>T' A T.</summary>
    public static Matrix<double> Congruent(this Matrix<double> a, Matrix<double> t) => Dense.Multiply(t, Dense.Multiply(a, t), transposeA: true);
}
