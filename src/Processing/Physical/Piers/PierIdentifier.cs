using BridgeMonitor.Processing.Structures;
using BridgeMonitor.Processing.Structures.Settings;
using BridgeMonitor.Processing.Structures.Updating;
using static BridgeMonitor.Processing.Physical.Piers.PierQuantities;

namespace BridgeMonitor.Processing.Physical.Piers;

/// <summary>Identifies a pier from one recording or window with a measured force or ground motion. It keeps nothing between calls.</summary>
internal sealed class PierIdentifier(PierSettings settings)
{
    /// <summary>The share of a channel's response by which it may depart from the model, beyond noise.</summary>
    private const double LargestMisfit = 0.15;

    /// <summary>The most by which an entry of the direct method's matrices may depart from the model's form, against their diagonals.</summary>
    private const double LargestDeparture = 0.02;

    /// <summary>A record clean enough for the direct method gives a start from this many samples.</summary>
    private const int StartSamples = 4000;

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
        if (TryDirect(record.Middle(StartSamples), out _) is { } direct && Bounded(p => direct.GetValueOrDefault(p.Name, p.Start)) is var start && IsStable(start))
        {
            starts.Add(start);
        }
        var fit = new ResponseFit(Model, record.Kind, record.Sensors, spectra, record.RateHz).Solve(starts);

        var misfits = record.Sensors.Zip(fit.Misfits).ToDictionary(pair => Model.Sensors[pair.First].Name, pair => pair.Second);
        var worst = misfits.MaxBy(pair => pair.Value);
        if (worst.Value > LargestMisfit && TryDirect(record, out _) is { } exact)
        {
            warn("the record follows the model only if its input is held between samples, as in a simulation, so the direct method's values are given");
            return ReportDirect(record, exact);
        }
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
        return ReportDirect(record, values);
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

    // The matrices have more entries than the pier has quantities, and noise shows in those left over.
    private double Departure(PierMatrices found, Dictionary<string, double> values)
    {
        var known = values.ToDictionary(entry => entry.Key, entry => Math.Max(0, entry.Value));
        var rebuilt = (settings with { Known = known, Parameters = new Dictionary<string, ParameterSettings>(), Piles = null }).Build().Assemble([]);
        return new[] { (found.Mass, rebuilt.Mass), (found.Stiffness, rebuilt.Stiffness) }
            .Max(pair => (pair.Item1 - pair.Item2).EnumerateIndexed().Max(e => Math.Abs(e.Item3) / Math.Sqrt(pair.Item2[e.Item1, e.Item1] * pair.Item2[e.Item2, e.Item2])));
    }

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
            failure = wrong is null ? "its matrices do not have the form of a pier's" : $"{wrong} does not come out positive";
            return wrong is null && Departure(matrices, values) < LargestDeparture ? values : null;
        }
        catch (Exception e) when (e is ArithmeticException or InputException)
        {
            failure = e.Message;
            return null;
        }
    }

    private PierResult ReportDirect(PierRecord record, Dictionary<string, double> values)
    {
        var parameters = Linear.ToDictionary(name => name, name =>
            name == FoundationMass || (name == DeckMass && record.Kind == PierInput.Ground) ? Given(values[name]) : Direct(values[name]));
        return new($"{Describe(record.Kind)}, direct", settings.Geometry, parameters, values, null);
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
