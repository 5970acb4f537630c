using System.Runtime.CompilerServices;
using BridgeMonitor.Acquisition.Formats.Files;

namespace BridgeMonitor.Acquisition.Formats.Tables;

/// <summary>Reads a table as a recording, a chunk of rows at a time.</summary>
internal static class TableReader
{
    private const double RateTolerance = 0.01;

    /// <summary>The year 9999.</summary>
    private const double LatestS = 2.5e11;

    public static IEnumerable<SampleBlock> Read(InputFile file, InputSettings settings, Action<string> warn)
    {
        using var rows = new TableRows(file, settings, warn);
        if (!rows.HasTime && settings.Rate is null)
        {
            throw new InputException(file.Name, rows.Layout.Header.Line?.Number ?? 1,
                "has no time column; give the sample rate with --rate or input.rate, or add a column `time [s]`");
        }
        var originS = rows.IsDated ? 0 : UndatedStartS(file, settings);
        var template = new SampleBlock(Array.ConvertAll(rows.Layout.Channels, channel => new Channel(channel.Id, channel.Unit.Quantity)), 0, 0, [])
        {
            File = new FileOrigin(file.Name),
            TimeQuality = rows.IsDated ? TimeQuality.Stamped : TimeQuality.Absent,
        };
        var (buffer, grid, latest) = (new RowBuffer(template.Channels.Count), new TimeGrid(), double.NegativeInfinity);
        var statedHz = settings.Rate;
        while (Fill(rows, buffer, ref latest))
        {
            // Without a time column, each row's number stands for its time, and is scaled afterwards.
            var chunk = RowRepairs.WithoutDoubledRows(buffer.Take(template), file.Name, warn);
            foreach (var (values, channel) in chunk.Samples.Zip(rows.Layout.Channels))
            {
                RowRepairs.BlankPlaceholders(values, channel, file.Name, warn);
            }
            foreach (var block in rows.HasTime ? grid.Cut(chunk, originS) : AtRate(chunk, settings.Rate!.Value, originS))
            {
                if (block.Length > 1 && block.RateHz == 0)
                {
                    throw rows.Error("the rows up to here all have the same time; write times with more digits, or delete the column and give --rate");
                }
                if (block.Length > 1 && Math.Abs(block.RateHz / statedHz - 1 ?? 0) > RateTolerance)
                {
                    warn($"{file.Name}: its time column gives {block.RateHz:G6} Hz, which is used in place of the stated {statedHz} Hz");
                    statedHz = null;
                }
                yield return block;
            }
        }
    }

    public static double UndatedStartS(InputFile file, InputSettings settings) => file.UndatedStartS ?? (settings.Start is { } start ? UtcTime.ToSeconds(start) : 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Fill(TableRows rows, RowBuffer buffer, ref double latest)
    {
        while (!buffer.IsFull && rows.Read())
        {
            var time = rows.HasTime ? rows.TimeS : rows.Index;
            if (time < latest || Math.Abs(time) > LatestS)
            {
                throw rows.Error(time < latest
                    ? $"time goes back by {latest - time:G4} s. Sort the rows by time, oldest first; if the clocks went back for winter, set --time-zone or input.time_zone"
                    : $"the time {time:G4} s lies beyond any calendar. {TimeColumn.Advice}");
            }
            buffer.Add(latest = time, rows.Values);
        }
        return buffer.Count > 0;
    }

    private static IEnumerable<SampleBlock> AtRate(SampleBlock chunk, double rateHz, double originS)
    {
        var places = chunk.TimesS!;
        for (int first = 0, next = 1; first < places.Length; next++)
        {
            if (next == places.Length || places[next] != places[next - 1] + 1)
            {
                var run = next - first == places.Length ? chunk : chunk.Slice(first, next - first);
                yield return run with { StartS = originS + places[first] / rateHz, RateHz = rateHz, TimesS = null };
                first = next;
            }
        }
    }
}
