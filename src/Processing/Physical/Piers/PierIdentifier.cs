using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Updating;
using static BridgeMonitor.Processing.Physical.Piers.PierQuantities;

namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>Identifies a pier from one recording or window with a measured force or ground motion. It keeps nothing between calls.</summary>
internal sealed class PierIdentifier(PierSettings settings)
{
    /// <summary>The share of a channel's response by which it may depart from the model, beyond noise.</summary>
    private const double LargestMisfit = 0.15;

    /// <summary>Further starts, as factors on every stiffness. The rough fit is cheap, so all are tried.</summary>
    private static readonly double[] StartFactors = [1, 3, 1 / 3.0];

    public StructuralModel Model { get; } = settings.Build();

    public static Estimate Direct(double value) => new(value, null, true, "the direct method gives no standard deviation");

    /// <summary>Fits the response, from the direct solution where there is one and from the settings' starting values.</summary>
    public PierResult Identify(SampleBlock data, Action<string> warn)
    {
        var record = Select(data, warn);
        var spectra = ResponseSpectra.Of(record.Input, record.Responses, record.RateHz)
            ?? throw new InputException(data.File?.Name, "none of the pier's sensors follows its input at any frequency. Check model.channels, and that all share one clock");
        var starts = StartFactors.Select(factor => Bounded(p => p.IsStiffness ? p.Start * factor : p.Start)).Where(IsStable).ToList();
        if (TryDirect(record, out _) is { } direct && Bounded(p => direct.GetValueOrDefault(p.Name, p.Start)) is var start && IsStable(start))
        {
            starts.Add(start);
        }
        var fit = new ResponseFit(Model, record.Kind, record.Sensors, spectra).Solve(starts);

        var misfits = record.Sensors.Zip(fit.Misfits).ToDictionary(pair => Model.Sensors[pair.First].Name, pair => pair.Second);
        var worst = misfits.MaxBy(pair => pair.Value);
        var misfit = worst.Value > LargestMisfit
            ? $"the model does not fit: channel {worst.Key} departs from it by {worst.Value * 100:F0}% of its response. Check the geometry, and each sensor's direction and gain"
            : fit.Posterior.Converged ? null : "the fit did not converge; give closer starting values";
        return Report($"{Describe(record.Kind)}, fitted", fit.Posterior, misfit) with { ChannelMisfits = misfits };
    }

    /// <summary>The paper's method alone, for records with next to no noise.</summary>
    public PierResult IdentifyDirectly(SampleBlock data, Action<string> warn)
    {
        var record = Select(data, warn);
        var values = TryDirect(record, out var failure)
            ?? throw new InputException(data.File?.Name, $"the direct method fails on this record: {failure}. It needs data with next to no noise; leave out --direct");
        var parameters = Linear.ToDictionary(name => name, name =>
            name == FoundationMass || (name == DeckMass && record.Kind == PierInput.Ground) ? Given(values[name]) : Direct(values[name]));
        return new($"{Describe(record.Kind)}, direct", settings.Geometry, parameters, values, null);
    }

    /// <summary>With no measured input: from the modes of the pier as it is, and with a known mass on the deck.</summary>
    public PierResult IdentifyWithAddedMass(IReadOnlyList<Mode> unloaded, IReadOnlyList<Mode> loaded, double addedMassKg)
    {
        var fit = new AddedMassFit(Model, settings.Channels.Deck, addedMassKg, unloaded, loaded);
        return Report("output only, with an added mass", fit.Posterior, fit.Misfit) with { ModalScales = fit.Scales };
    }

    private static string Describe(PierInput kind) => kind == PierInput.Force ? "measured force" : "measured ground motion";

    private static Estimate Given(double value) => new(value, 0, true, "given in the settings, not estimated");

    private PierRecord Select(SampleBlock data, Action<string> warn)
    {
        var record = PierRecord.From(data, settings.Channels, warn);
        return record.Kind == PierInput.Force || settings.Known.ContainsKey(DeckMass)
            ? record
            : throw new InputException($"ground motion cannot weigh a pier, so model.known needs {DeckMass}");
    }

    private double[] Bounded(Func<ModelParameter, double> value) => [.. Model.Parameters.Select(p => Math.Clamp(value(p), p.Min, p.Max))];

    private bool IsStable(double[] values) =>
        Numerics.Dense.SymmetricEigen(Model.Sum(values, term => term.Kind == MatrixKind.Stiffness).Block(0, Model.Size, 0, Model.Size)).Values[0] > 0;

    private Dictionary<string, double>? TryDirect(PierRecord record, out string failure)
    {
        failure = "it needs all seven sensors";
        if (record.Sensors.Length < Model.Sensors.Count)
        {
            return null;
        }
        try
        {
            var layout = new DrivenSystem(Model.Assemble(Model.StartValues()), record.Kind, record.Sensors);
            var matrices = DirectMethod.Identify(layout, record.Kind, record.Input, record.Responses, record.RateHz, settings.Known.GetValueOrDefault(DeckMass));
            var values = DirectMethod.Quantities(matrices, settings.Geometry, settings.Known[FoundationMass]);
            string[] mustBePositive = [DeckMass, CapMass, PierMass, Bearing, Lateral, Bending, SoilStiffness.Sway, SoilStiffness.Rocking];
            var wrong = values.Keys.FirstOrDefault(name => !double.IsFinite(values[name]) || (values[name] <= 0 && mustBePositive.Contains(name)));
            failure = $"{wrong} does not come out positive";
            return wrong is null ? values : null;
        }
        catch (Exception e) when (e is ArithmeticException or InputException)
        {
            failure = e.Message;
            return null;
        }
    }

    private PierResult Report(string procedure, Posterior posterior, string? misfit)
    {
        var values = new Dictionary<string, double>(settings.Known);
        var estimates = settings.Known.ToDictionary(known => known.Key, known => Given(known.Value));
        foreach (var (i, parameter) in Model.Parameters.Index())
        {
            values[parameter.Name] = Math.Exp(posterior.X[i]);
            estimates[parameter.Name] = misfit is null ? ModelUpdater.Judge(parameter, posterior, i) : Estimate.NotIdentifiable(misfit);
        }
        return new(procedure, settings.Geometry, Linear.ToDictionary(name => name, name => estimates[name]), values, misfit)
        {
            Covariance = ([.. Model.Parameters.Select(parameter => parameter.Name)], posterior.Covariance),
        };
    }
}
