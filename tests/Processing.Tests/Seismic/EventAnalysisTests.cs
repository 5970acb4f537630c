using BridgeMonitor.Acquisition.Formats.StrongMotion;
using BridgeMonitor.Processing.Seismic;
using BridgeMonitor.Processing.Seismic.Measures;
using BridgeMonitor.Processing.Simulation;

namespace BridgeMonitor.Processing.Tests.Seismic;

public sealed class EventAnalysisTests
{
    private const double RateHz = 100;
    private static readonly double[] Ground = EarthquakeSimulator.GroundMotion(new(1), RateHz, 50, peakAcceleration: 3, peakS: 8);

    [Fact]
    public void Spectra_match_those_of_csmip_for_the_hayward_record()
    {
        const string Hayward = "csmip/hayward/58658_004_20230401_09.43.22.P.zip";
        var ours = EventAnalysis.Analyse(Recordings.Load(Hayward), new()).Spectra!;

        var errors = (
            from block in StrongMotionFile.ReadAll(Repository.Recording(Hayward))
            from theirs in block.Spectra
            where Math.Abs(theirs.DampingRatio - ours.DampingRatio) < 1e-6
            let own = ours.Channels.Single(channel => channel.Id == block.Header.ChannelId)
            from period in theirs.PeriodsS.Index()
            where period.Item is > 0.0999 and < 3.001
            let at = ours.PeriodsS.Index().Single(other => Math.Abs(other.Item - period.Item) < 1e-6).Index
            select (
                Acceleration: Math.Abs(own.Acceleration[at] / theirs.AccelerationMPerS2[period.Index] - 1),
                Displacement: Math.Abs(own.Displacement[at] / theirs.DisplacementM[period.Index] - 1))).ToList();

        TestContext.Current.TestOutputHelper!.WriteLine($"{errors.Max(error => error.Acceleration):P2}, {errors.Max(error => error.Displacement):P2}");
        Assert.Equal(20 * 51, errors.Count);
        Assert.All(errors, error => Assert.InRange(Math.Max(error.Acceleration, error.Displacement), 0, 0.02));
    }

    [Fact]
    public void A_sinusoid_gives_the_closed_forms()
    {
        // Both move at 2 Hz and in phase, the deck with 3 m/s2 and the ground with 1. The deck's sensor also feels gravity.
        double[] Wave(double size, double offset) =>
            [.. Enumerable.Range(0, 6000).Select(k => offset + size * Math.Sin(Math.Tau * 2 * k / RateHz) * Math.Pow(Math.Sin(Math.PI * k / 6000), 2))];
        var settings = new EarthquakeSettings { GroundChannels = ["ground"], Drifts = [new() { Name = "pier", Top = "deck", Bottom = "ground", Height = 5 }] };

        var report = EventAnalysis.Analyse(Record(("ground", Wave(1, 0)), ("deck", Wave(3, 9.81))), settings);

        Assert.Equal(1, report.PeakGroundAcceleration!.Value, 0.01);
        Assert.Equal(3, report.PeakStructureAcceleration!.Value, 0.03);
        Assert.Equal(Math.PI / (2 * 9.80665) * 60 * (1.0 / 2) * (3.0 / 8), report.AriasIntensity!.Value, 0.001);
        Assert.Equal(2 / Math.Pow(Math.Tau * 2, 2) / 5, report.Drifts[0].Ratio!.Value, 2e-5);
        // At resonance, 5% damping amplifies by sqrt(1 + (2 zeta)^2) / (2 zeta).
        Assert.Equal(10.05, report.Spectra!.Channels[0].Acceleration[report.Spectra.PeriodsS.ToList().IndexOf(0.5)], 0.15);
    }

    [Fact]
    public void Finds_the_lag_between_supports()
    {
        var report = EventAnalysis.Analyse(Record(("west", Ground), ("east", [.. new double[17], .. Ground[..^17]])), new() { GroundChannels = ["west", "east"] });

        var pair = Assert.Single(report.SupportCorrelations);
        Assert.Equal(0.17, pair.LagS, 0.002);
        Assert.Equal(1, pair.Correlation, 0.001);
        Assert.False(report.RecordedStructure);
    }

    [Theory]
    [InlineData(0.0, false)]
    [InlineData(0.25, true)]
    public void Follows_a_mode_that_softens_in_the_shaking(double loss, bool softened)
    {
        const double Dt = 1 / (20 * RateHz);
        var (deck, u, v) = (new double[Ground.Length], 0.0, 0.0);
        for (var step = 0; step < 20 * (Ground.Length - 1); step++)
        {
            var omega = Math.Tau * 4 * (1 - loss / (1 + Math.Pow(step * Dt / 22, 12)));
            var absolute = -2 * 0.05 * omega * v - omega * omega * u;
            deck[step / 20] = step % 20 == 0 ? absolute : deck[step / 20];
            v += Dt * (absolute - double.Lerp(Ground[step / 20], Ground[step / 20 + 1], step % 20 / 20.0));
            u += Dt * v;
        }
        var settings = new EarthquakeSettings { Modes = [new() { Name = "sway", Inputs = ["ground"], Outputs = ["deck"], MinFrequency = 2, MaxFrequency = 6 }] };

        var mode = Assert.Single(EventAnalysis.Analyse(Record(("ground", Ground), ("deck", deck)), settings).Modes);

        Assert.Equal(4 * (1 - loss), mode.During!.FrequencyHz, 0.04);
        Assert.Equal(0.05, mode.During.DampingRatio, 0.005);
        Assert.Equal(4, mode.After!.Value!.Value, 0.04);
        Assert.Equal(softened, mode.Softened);
    }

    [Fact]
    public void A_record_with_dead_and_missing_channels_is_analysed_on_the_rest()
    {
        var settings = new EarthquakeSettings { GroundChannels = ["ground"], Drifts = [new() { Name = "pier", Top = "absent", Bottom = "ground" }] };
        double[] broken = [.. Ground.Select((sample, k) => k is > 3000 and < 3500 ? double.NaN : 2 * sample)];

        var report = EventAnalysis.Analyse(Record(("ground", Ground), ("dead", new double[Ground.Length]), ("deck", broken)), settings);

        Assert.Equal(["ground", "deck"], report.Channels.Select(channel => channel.Id));
        Assert.Equal(6, report.PeakStructureAcceleration!.Value, 0.05);
        Assert.All((string[])["dead holds no signal", "deck lacks 5 s", "channel absent has no usable data"], words =>
            Assert.Contains(report.Notes, note => note.Contains(words)));
        Assert.DoesNotContain("NaN", Json.Write(report));
        Assert.Equal(Json.Write(report), Json.Write(Json.Read<EventReport>(Json.Write(report))));
    }

    [Fact]
    public void Each_measure_of_agreement_sees_its_own_kind_of_error()
    {
        var scaled = Agreement.Between(Ground, Array.ConvertAll(Ground, sample => 0.8 * sample), RateHz, periodS: 1);
        var delayed = Agreement.Between(Ground, [.. new double[10], .. Ground[..^10]], RateHz, periodS: 1);

        Assert.All([scaled.Peak, scaled.Rms, scaled.Wavelet], measure => Assert.Equal(Math.Exp(-0.2), measure, 1e-6));
        Assert.All([scaled.Phase, scaled.WaveletFrequency, delayed.Peak, delayed.Rms, delayed.Magnitude], measure => Assert.Equal(1, measure, 1e-3));
        Assert.InRange(scaled.Magnitude, Math.Exp(-0.2) - 1e-6, 0.9);
        Assert.Equal(Math.Exp(-0.1), delayed.Phase, 1e-3);
    }

    private static SampleBlock Record(params (string Id, double[] Samples)[] rows) =>
        new([.. rows.Select(row => new Channel(row.Id, Quantity.Acceleration))], 0, RateHz, [.. rows.Select(row => row.Samples)]);
}
