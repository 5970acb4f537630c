using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace BridgeMonitor.Processing.Numerics;

/// <summary>BLAS and LAPACK from the system's OpenBLAS (Debian's <c>libopenblas0</c>).</summary>
internal sealed unsafe partial class OpenBlasKernels : IKernels
{
    private const string Library = "libopenblas.so.0";
    private const int ColumnMajor = 102;
    private const int Plain = 111;
    private const int Transposed = 112;

    // Scratch per row or column that lets LAPACK use its blocked algorithms.
    private const int WorkPerRow = 96;

    private OpenBlasKernels()
    {
    }

    /// <summary>Null where the library is absent, or was built without LAPACK.</summary>
    public static OpenBlasKernels? TryLoad()
    {
        if (!OperatingSystem.IsLinux())
        {
            return null;
        }
        // OpenBLAS starts its spinning workers as it loads, and reads the C library's environment, which .NET does not write to.
        _ = SetEnvironment("OPENBLAS_NUM_THREADS", "1", 1);
        return NativeLibrary.TryLoad(Library, out var handle) && NativeLibrary.TryGetExport(handle, "dstedc_", out _) ? new() : null;
    }

    public void Multiply(int m, int n, int k, double alpha, Operand a, Operand b, double beta, Span<double> c, int strideC)
    {
        fixed (double* left = a.Values, right = b.Values, product = c)
        {
            Dgemm(ColumnMajor, a.Transposed ? Transposed : Plain, b.Transposed ? Transposed : Plain, m, n, k,
                alpha, left, a.Stride, right, b.Stride, beta, product, strideC);
        }
    }

    // Divide and conquer finds all the vectors of the tridiagonal matrix sooner than bisection finds a quarter. Only those wanted are turned back.
    public SymmetricEigenResult SymmetricEigen(Matrix<double> a, int largest)
    {
        var n = a.RowCount;
        var (values, offDiagonal, tau, integers) = (new double[n], new double[n], new double[n], new int[3 + 5 * n]);
        var buffer = ArrayPool<double>.Shared.Rent(3 * n * n + WorkPerRow * (n + WorkPerRow));
        var reflectors = buffer.AsSpan(0, n * n);
        var all = buffer.AsSpan(n * n, n * n);
        var work = buffer.AsSpan(2 * n * n);
        Dense.Values(a).CopyTo(reflectors);
        Dsytrd((byte)'L', n, reflectors, n, values, offDiagonal, tau, work, work.Length, out var info, 1);
        Check(info, "dsytrd");
        Dstedc((byte)'I', n, values, offDiagonal, all, n, work, work.Length, integers, integers.Length, out info, 1);
        Check(info, "dstedc");
        var vectors = all[((n - largest) * n)..].ToArray();
        Dormtr((byte)'L', (byte)'L', (byte)'N', n, largest, reflectors, n, tau, vectors, n, work, work.Length, out info, 1, 1, 1);
        Check(info, "dormtr");
        ArrayPool<double>.Shared.Return(buffer);
        return new(values[(n - largest)..], new DenseMatrix(n, largest, vectors));
    }

    public EigenResult Eigen(Matrix<double> a)
    {
        var packed = new double[a.RowCount * a.RowCount];
        return ConjugatePairs.Unpack(Eigenvalues(a, packed), packed);
    }

    public Complex[] Eigenvalues(Matrix<double> a) => Eigenvalues(a, null);

    public SvdResult Svd(Matrix<double> a)
    {
        var (m, n) = (a.RowCount, a.ColumnCount);
        var k = Math.Min(m, n);
        var (s, u, vt, work) = (new double[k], new double[m * k], new double[k * n], new double[4 * k * k + WorkPerRow * (m + n)]);
        Dgesdd((byte)'S', m, n, a.ToColumnMajorArray(), m, s, u, m, vt, k, work, work.Length, new int[8 * k], out var info, 1);
        Check(info, "dgesdd");
        return new(new DenseMatrix(m, k, u), s, new DenseMatrix(k, n, vt).Transpose());
    }

    public QrResult Qr(Matrix<double> a)
    {
        var (m, n) = (a.RowCount, a.ColumnCount);
        var (q, r, tau, work) = (a.ToColumnMajorArray(), new double[n * n], new double[n], new double[WorkPerRow * n]);
        Dgeqrf(m, n, q, m, tau, work, work.Length, out var info);
        Check(info, "dgeqrf");
        for (var j = 0; j < n; j++)
        {
            Array.Copy(q, j * m, r, j * n, j + 1);
        }
        Dorgqr(m, n, n, q, m, tau, work, work.Length, out info);
        Check(info, "dorgqr");
        return new(new DenseMatrix(m, n, q), new DenseMatrix(n, n, r));
    }

    private static Complex[] Eigenvalues(Matrix<double> a, double[]? vectors)
    {
        var n = a.RowCount;
        var (real, imaginary, buffer) = (new double[n], new double[n], ArrayPool<double>.Shared.Rent(n * n + 2 * WorkPerRow * n));
        Dense.Values(a).CopyTo(buffer, 0);
        Dgeev((byte)'N', (byte)(vectors is null ? 'N' : 'V'), n, buffer, n, real, imaginary, new double[1], 1, vectors ?? new double[1], n,
            buffer.AsSpan(n * n), 2 * WorkPerRow * n, out var info, 1, 1);
        ArrayPool<double>.Shared.Return(buffer);
        Check(info, "dgeev");
        var values = new Complex[n];
        for (var j = 0; j < n; j++)
        {
            values[j] = new(real[j], imaginary[j]);
        }
        return values;
    }

    private static void Check(int info, string routine)
    {
        if (info != 0)
        {
            throw new ArithmeticException($"LAPACK's {routine} failed with status {info}.");
        }
    }

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetEnvironment(string name, string value, int overwrite);

    [LibraryImport(Library, EntryPoint = "cblas_dgemm")]
    private static partial void Dgemm(
        int order, int transA, int transB, int m, int n, int k, double alpha, double* a, int lda, double* b, int ldb, double beta, double* c, int ldc);

    // Fortran takes every argument by reference, then the length of each character argument.
    [LibraryImport(Library, EntryPoint = "dsytrd_")]
    private static partial void Dsytrd(
        in byte triangle, in int n, Span<double> a, in int lda, Span<double> d, Span<double> e, Span<double> tau, Span<double> work, in int workLength,
        out int info, nint triangleLength);

    [LibraryImport(Library, EntryPoint = "dstedc_")]
    private static partial void Dstedc(
        in byte job, in int n, Span<double> d, Span<double> e, Span<double> z, in int ldz, Span<double> work, in int workLength, Span<int> integers,
        in int integersLength, out int info, nint jobLength);

    [LibraryImport(Library, EntryPoint = "dormtr_")]
    private static partial void Dormtr(
        in byte side, in byte triangle, in byte transpose, in int m, in int n, Span<double> a, in int lda, Span<double> tau, Span<double> c, in int ldc,
        Span<double> work, in int workLength, out int info, nint sideLength, nint triangleLength, nint transposeLength);

    [LibraryImport(Library, EntryPoint = "dgeev_")]
    private static partial void Dgeev(
        in byte jobLeft, in byte jobRight, in int n, Span<double> a, in int lda, Span<double> wr, Span<double> wi, Span<double> vl, in int ldvl,
        Span<double> vr, in int ldvr, Span<double> work, in int workLength, out int info, nint leftLength, nint rightLength);

    [LibraryImport(Library, EntryPoint = "dgesdd_")]
    private static partial void Dgesdd(
        in byte job, in int m, in int n, Span<double> a, in int lda, Span<double> s, Span<double> u, in int ldu, Span<double> vt, in int ldvt,
        Span<double> work, in int workLength, Span<int> integers, out int info, nint jobLength);

    [LibraryImport(Library, EntryPoint = "dgeqrf_")]
    private static partial void Dgeqrf(in int m, in int n, Span<double> a, in int lda, Span<double> tau, Span<double> work, in int workLength, out int info);

    [LibraryImport(Library, EntryPoint = "dorgqr_")]
    private static partial void Dorgqr(
        in int m, in int n, in int k, Span<double> a, in int lda, Span<double> tau, Span<double> work, in int workLength, out int info);
}
