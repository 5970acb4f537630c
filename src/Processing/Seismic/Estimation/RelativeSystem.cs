using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Seismic.Estimation;

/// <summary>
/// The motion relative to the quasi-static shape, <c>x = L xg + Basis q</c> (Taciroglu and Ghahari 2016, equations 3 to 8):
/// <c>M q'' + C q' + K q = ByAcceleration xg'' + ByVelocity xg'</c>. The last term is that of dashpots between supports that move apart.
/// </summary>
internal sealed class RelativeSystem
{
    public RelativeSystem(EventProblem problem, double[] values)
    {
        var (full, basis) = (problem.Model.Assemble(values), problem.Basis);
        Values = values;
        Mass = full.Mass.Congruent(basis);
        Damping = full.Damping.Congruent(basis);
        Stiffness = full.Stiffness.Congruent(basis);
        ByAcceleration = basis.TransposeThisAndMultiply(full.SupportMass - full.Mass * full.Influence);
        ByVelocity = basis.TransposeThisAndMultiply(full.SupportDamping - full.Damping * full.Influence);
        Readings Relative(Readings readings, int[] rows) => new(
            readings.Dofs.Times(basis).Pick(rows, [.. Enumerable.Range(0, basis.ColumnCount)]),
            (readings.Dofs.Times(full.Influence) + readings.Supports).Pick(rows, [.. Enumerable.Range(0, SupportCount)]));
        Sensors = Relative(full.Sensors, problem.Sensors);

        int[] nonlinear = [.. problem.Model.Springs.Index().Where(spring => spring.Item.IsNonlinear).Select(spring => spring.Index)];
        Elongations = nonlinear.Length > 0 ? Relative(full.Springs, nonlinear) : null;
        Springs = [.. nonlinear.Select(row => NonlinearSpring.Of(problem.Model.Springs[row], values, full.Springs.Supports.Row(row).L1Norm() > 0))];
        Full = full;
    }

    public double[] Values { get; }

    public StructuralSystem Full { get; }

    public Matrix<double> Mass { get; }

    public Matrix<double> Damping { get; }

    public Matrix<double> Stiffness { get; }

    public Matrix<double> ByAcceleration { get; }

    public Matrix<double> ByVelocity { get; }

    /// <summary>Over q and xg.</summary>
    public Readings Sensors { get; }

    public NonlinearSpring[] Springs { get; }

    /// <summary>Those of <see cref="Springs"/>, over q and xg; null where there are none.</summary>
    public Readings? Elongations { get; }

    public int Size => Mass.RowCount;

    public int SupportCount => ByAcceleration.ColumnCount;
}
