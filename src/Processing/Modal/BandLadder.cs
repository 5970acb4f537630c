using BridgeMonitor.Processing.Modal.Covariances;
using BridgeMonitor.Processing.Modal.Subspace;

namespace BridgeMonitor.Processing.Modal;

/// <summary>One band, the record at its rate, and the most block rows that it will use.</summary>
internal sealed record Rung(Band Band, BandSignal Signal, int BlockRows, bool IsHighest);

/// <summary>
/// Splits the frequencies into bands of two octaves, each at a quarter of the rate of the one above. A Hankel matrix of a few dozen rows
/// then spans several periods of every mode, from 0.1 Hz to 30 Hz in one record.
/// </summary>
internal static class BandLadder
{
    private const double HighestFraction = 0.48;
    private const int FewestDecimatedSamples = 400;
    private const int FewestInstants = 100;
    private const int SamplesPerBlockRow = 12;

    // A mode needs this many periods in the record, and this part of a period across the block rows.
    private const double FewestPeriods = 6;
    private const double FewestPeriodsInRows = 0.25;

    public static List<Rung> Plan(BandSignal signal, AnalysisSettings settings, string? file)
    {
        var highHz = Math.Min(settings.HighHz, HighestFraction * signal.RateHz);
        if (settings.LowHz >= highHz)
        {
            throw new InputException(file, $"the band starts at {settings.LowHz:G4} Hz, but samples at {signal.RateHz:G4} Hz show nothing above {highHz:G4} Hz");
        }
        signal = Decimated(signal, highHz, settings.BlockRows);
        var rows = settings.BlockRows ?? RowsFor(signal.Time, signal.ChannelCount);
        RequireInstants(signal, rows, settings.BlockRows is not null, file);

        var rungs = new List<Rung>();
        while (true)
        {
            // The user's block rows are trusted down to half a period.
            var rowsAreGiven = rungs.Count == 0 && settings.BlockRows is not null;
            var edgeHz = Decimator.CleanFraction / BandAnalysis.Overlap * signal.RateHz / (rowsAreGiven ? Math.Max(2, Numerics.Fft.SizeFor(rows * 3 / 4)) : 4);
            var next = edgeHz > settings.LowHz * BandAnalysis.Overlap && edgeHz < highHz ? Decimated(signal, edgeHz, null) : signal;
            var isLast = next.RateHz > (rowsAreGiven ? signal.RateHz / 2 : signal.RateHz / 4);
            var lowHz = isLast ? Math.Max(settings.LowHz, signal.RateHz * Math.Max(FewestPeriods / signal.Length, FewestPeriodsInRows / rows)) : edgeHz;
            if (lowHz >= highHz && rungs.Count == 0)
            {
                throw new InputException(file, $"the record is too short for the band: it resolves nothing below {lowHz:G3} Hz. Give a longer record or a higher band");
            }
            rungs.Add(new(new(lowHz, highHz, signal.RateHz), signal, rows, rungs.Count == 0));
            if (isLast)
            {
                return rungs;
            }
            (signal, highHz, rows) = (next, edgeHz, RowsFor(next.Time, next.ChannelCount));
        }
    }

    // As far down as keeps the frequency clean and leaves enough samples.
    private static BandSignal Decimated(BandSignal signal, double highHz, int? blockRows)
    {
        var fewest = Math.Max(FewestDecimatedSamples, SamplesPerBlockRow * (blockRows ?? 0));
        var halvings = 0;
        while (signal.Time.Decimated(halvings + 1) is var time && highHz <= Decimator.CleanFraction * time.RateHz && time.Length >= fewest
            && Instants(time, blockRows ?? RowsFor(time, signal.ChannelCount)) >= fewest / 2)
        {
            halvings++;
        }
        return signal.Decimated(halvings);
    }

    // Few channels need more rows to hold the same orders. Rows are given up where they would reach into too many gaps.
    private static int RowsFor(Timeline time, int channels)
    {
        const int Fewest = 8;
        var rows = Math.Min(channels switch { <= 2 => 64, <= 5 => 48, _ => 32 }, time.Length / SamplesPerBlockRow);
        while (rows >= 2 * Fewest && Instants(time, rows) < Math.Max(FewestInstants, Instants(time, Fewest) / 2))
        {
            rows /= 2;
        }
        return rows;
    }

    private static int Instants(Timeline time, int rows) => time.Runs(2 * rows).Sum(run => run.Count);

    private static void RequireInstants(BandSignal signal, int rows, bool rowsAreGiven, string? file)
    {
        var needed = Math.Max(FewestInstants, 4 * rows);
        if (Instants(signal.Time, rows) < needed)
        {
            throw new InputException(file, rowsAreGiven
                ? $"the record is too short for {rows} block rows, which need {needed + 2 * rows} samples without a gap. Give a longer record or fewer block rows"
                : $"the record is too short between its gaps: modes need {needed + 2 * rows} samples in a row from all the channels at once");
        }
    }
}
