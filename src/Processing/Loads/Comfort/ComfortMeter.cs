using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Loads.Walking;
using BridgeMonitor.Processing.Signals.Filters;

namespace BridgeMonitor.Processing.Loads.Comfort;

/// <summary>The amplitude that the liveliest channel of a direction has reached in every slice of a stretch.</summary>
internal sealed record SustainedMotion(Direction Direction, string Channel, double AmplitudeMs2, double FromS, double ToS);

/// <summary>Follows the amplitude of one stream's accelerometers. Its slices lie on the clock, so neither packets nor a restart move them.</summary>
internal sealed class ComfortMeter
{
    // Keeps a sample whose time is a slice's edge, but for rounding, on one side of it.
    private const double SlackS = 1e-4;

    private readonly FootbridgeSettings footbridge;
    private readonly Track[] tracks;
    private readonly int slicesHeld;
    private long slice;

    /// <param name="first">The stream's first block, which is still to be pushed.</param>
    public ComfortMeter(SampleBlock first, ComfortSettings settings, FootbridgeSettings footbridge)
    {
        this.footbridge = footbridge;
        tracks = [.. ComfortLevel.Judged(first, settings, footbridge)
            .Select(judged => new Track(judged.Row, first.Channels[judged.Row].Id, ComfortLevel.FilterFor(judged.Direction, first.RateHz)))];
        slicesHeld = (int)Math.Ceiling(settings.Duration / ComfortLevel.SliceS);
        slice = (long)Math.Floor((first.StartS + SlackS) / ComfortLevel.SliceS);
    }

    /// <summary>Blocks must follow each other without a break, with the same channels. Gives one reading per direction for each slice that ends.</summary>
    public IReadOnlyList<SustainedMotion> Push(SampleBlock block)
    {
        List<SustainedMotion>? readings = null;
        for (var first = 0; tracks.Length > 0 && first < block.Length;)
        {
            var endS = (slice + 1) * ComfortLevel.SliceS;
            var end = block.CountBefore(endS - SlackS);
            foreach (var track in tracks)
            {
                track.Add(block.Samples[track.Row].AsSpan(first..end));
            }
            if (block.TimeAt(end) >= endS - SlackS)
            {
                (readings ??= []).AddRange(EndSlice(endS));
            }
            first = end;
        }
        return readings is null ? Array.Empty<SustainedMotion>() : readings;
    }

    private List<SustainedMotion> EndSlice(double endS)
    {
        slice++;
        var readings = new List<SustainedMotion>();
        foreach (var track in tracks)
        {
            var restMs2 = track.Swing.Middle;
            if (track.EndSlice(slicesHeld) is { } amplitude)
            {
                readings.Add(new(footbridge.DirectionOf(track.Id, restMs2)!.Value, track.Id, amplitude, endS - slicesHeld * ComfortLevel.SliceS, endS));
            }
        }
        return [.. readings.GroupBy(reading => reading.Direction, (_, same) => same.MaxBy(reading => reading.AmplitudeMs2)!)];
    }

    private sealed class Track(int row, string id, IirFilter filter)
    {
        private readonly Queue<double> amplitudes = new();

        public int Row { get; } = row;

        public string Id { get; } = id;

        public Swing Swing { get; private set; } = Swing.None;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<double> samples)
        {
            var swing = Swing;
            foreach (var sample in samples)
            {
                swing = swing.With(filter.Next(sample));
            }
            Swing = swing;
        }

        /// <summary>The least amplitude of the latest slices; null until so many in a row have had samples.</summary>
        public double? EndSlice(int slices)
        {
            if (Swing.IsEmpty)
            {
                amplitudes.Clear();
                return null;
            }
            if (amplitudes.Count == slices)
            {
                amplitudes.Dequeue();
            }
            amplitudes.Enqueue(Swing.Amplitude);
            Swing = Swing.None;
            return amplitudes.Count == slices ? amplitudes.Min() : null;
        }
    }
}
