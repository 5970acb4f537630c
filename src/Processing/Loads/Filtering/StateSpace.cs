using BridgeMonitor.Processing.Structures;
using MathNet.Numerics.LinearAlgebra;

namespace BridgeMonitor.Processing.Loads.Filtering;

/// <summary>
/// The sampled system z' = A z + B p + w, d = G z + J p + v, with cov(w) = Q, cov(v) = R and cov(w, v) = S
/// (Cancelinha da Costa 2021, sections 2.1 and 2.2), and the outputs wanted of it, y = C z + D p.
/// </summary>
internal sealed record StateSpace(
    Matrix<double> A, Matrix<double> B, Matrix<double> G, Matrix<double> J, Matrix<double> Q, Matrix<double> R, Matrix<double> S, Matrix<double> C, Matrix<double> D)
{
    private static MatrixBuilder<double> Build => Matrix<double>.Build;

    /// <summary>The system as some sensors see it. Each of their rows is divided by the sensor's noise; any further rows always read zero.</summary>
    public static StateSpace Of(LoadModel model, double rateHz, int[] sensors, double[] noise)
    {
        var modal = model.Modal;
        var (a, b, lead) = Discretise(modal, 1 / rateHz, model.Settings.Hold);
        var (g, j) = Readings(modal, lead, [.. sensors.Select(sensor => (modal.Sensors[sensor].Quantity, modal.SensorShapes.Row(sensor) / noise[sensor]))]);
        var (c, d) = (Build.Dense(model.LoadCount, a.RowCount), Build.DenseIdentity(model.LoadCount));
        if (model.VirtualSensors.Count > 0)
        {
            var (stateTerms, loadTerms) = Readings(modal, lead, [.. model.VirtualSensors.Select(sensor => (sensor.Quantity, sensor.Shape))]);
            (c, d) = (c.Stack(stateTerms), d.Stack(loadTerms * model.LoadShapes));
        }

        var loadRows = j * model.LoadShapes;
        if (Prior(model, sensors, noise) is { } prior)
        {
            (g, j, loadRows) = (g.Stack(Build.Dense(prior.RowCount, g.ColumnCount)), j.Stack(Build.Dense(prior.RowCount, j.ColumnCount)), loadRows.Stack(prior));
        }

        // An ambient load both drives the state and shows at once in the accelerations, which is what correlates w and v.
        var variance = Math.Pow(model.Settings.AmbientLoad, 2);
        var r = Build.DenseIdentity(g.RowCount) + variance * j.TransposeAndMultiply(j);
        return new(a, b * model.LoadShapes, g, loadRows, variance * b.TransposeAndMultiply(b), r, variance * b.TransposeAndMultiply(j), c, d);
    }

    /// <summary>
    /// The exact step of x = (q, q') under modal loads. A first-order hold gives x' = A x + B0 p + B1 p'. In the state z = x - B1 p
    /// that is z' = A z + (A B1 + B0) p, the form of a zero-order hold, so one filter serves both. B1 is given as the lead.
    /// </summary>
    private static (Matrix<double> A, Matrix<double> B, Matrix<double> Lead) Discretise(ModalModel modal, double stepS, Hold hold)
    {
        var count = modal.Count;
        var (a, b, lead) = (Build.Dense(2 * count, 2 * count), Build.Dense(2 * count, count), Build.Dense(2 * count, count));
        for (var mode = 0; mode < count; mode++)
        {
            // With the load and its rise over the step as two more states, one exponential holds both integrals.
            var omega = Math.Tau * modal.FrequenciesHz[mode];
            var step = MatrixExponential.Of(Build.DenseOfArray(new[,]
            {
                { 0, stepS, 0, 0 },
                { -omega * omega * stepS, -2 * modal.DampingRatios[mode] * omega * stepS, stepS, 0 },
                { 0, 0, 0, 1 },
                { 0, 0, 0, 0 },
            }));
            var transition = step.SubMatrix(0, 2, 0, 2);
            var level = step.SubMatrix(0, 2, 2, 1) / modal.ModalMassesKg[mode];
            var rise = step.SubMatrix(0, 2, 3, 1) * (hold == Hold.FirstOrder ? 1 / modal.ModalMassesKg[mode] : 0);
            a.SetSubMatrix(2 * mode, 2 * mode, transition);
            b.SetSubMatrix(2 * mode, mode, transition * rise + level - rise);
            lead.SetSubMatrix(2 * mode, mode, rise);
        }
        return (a, b, lead);
    }

    /// <summary>Equations (2.29) and (2.30), for modal loads.</summary>
    private static (Matrix<double> G, Matrix<double> J) Readings(ModalModel modal, Matrix<double> lead, (Quantity Quantity, Vector<double> Shape)[] places)
    {
        var (g, j) = (Build.Dense(places.Length, 2 * modal.Count), Build.Dense(places.Length, modal.Count));
        for (var row = 0; row < places.Length; row++)
        {
            for (var mode = 0; mode < modal.Count; mode++)
            {
                var (shape, omega) = (places[row].Shape[mode], Math.Tau * modal.FrequenciesHz[mode]);
                (g[row, 2 * mode], g[row, 2 * mode + 1], j[row, mode]) = places[row].Quantity switch
                {
                    Quantity.Acceleration => (-omega * omega * shape, -2 * modal.DampingRatios[mode] * omega * shape, shape / modal.ModalMassesKg[mode]),
                    Quantity.Velocity => (0.0, shape, 0.0),
                    _ => (shape, 0.0, 0.0),
                };
            }
        }
        return (g, j + g * lead);
    }

    /// <summary>
    /// Rows that read the loads themselves as zero, for those combinations whose static part no sensor feels. Without them such a load drifts
    /// without bound. They weigh as much as the sensors do at the load's lowest frequency, so they rule below it and fade quickly above.
    /// </summary>
    private static Matrix<double>? Prior(LoadModel model, int[] sensors, double[] noise)
    {
        if (model.HiddenStaticLoads(sensors) is not { Count: > 0 } hidden)
        {
            return null;
        }
        var deflections = model.StaticResponse(sensors);
        var atCorner = deflections.MapIndexed((row, load, deflection) => deflection / noise[sensors[row]] * model.Modal.Sensors[sensors[row]].Quantity switch
        {
            Quantity.Acceleration => Math.Pow(Math.Tau * model.LowestHz(load), 2),
            Quantity.Velocity => Math.Tau * model.LowestHz(load),
            _ => 0,
        });
        var basis = Build.DenseOfColumnVectors(hidden);
        return (atCorner * basis).QR().R * basis.PseudoInverse();
    }
}
