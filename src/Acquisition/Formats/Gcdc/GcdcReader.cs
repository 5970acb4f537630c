using System.Runtime.CompilerServices;
using BridgeMonitor.Acquisition.Formats.Files;
using BridgeMonitor.Acquisition.Formats.Tables;
using BridgeMonitor.Acquisition.Formats.Text;

namespace BridgeMonitor.Acquisition.Formats.Gcdc;

/// <summary>Reads a log of a Gulf Coast Data Concepts logger, such as the X2-5. The rate comes from the stamps, never from the header.</summary>
internal sealed class GcdcReader(InputFile file, InputSettings settings, Action<string> warn)
{
    private const int MostClockSteps = 10;
    private readonly FileOrigin origin = new(file.Name);
    private TimeGrid grid = new();
    private string? startText;
    private double latestS = double.NegativeInfinity;
    private int clockSteps;

    public IEnumerable<SampleBlock> Read()
    {
        using var rows = new GcdcRows(file, warn);
        var opening = file.KnownBytes == 0 ? null : Opening(rows);
        var (header, chunk) = (rows.Header, rows.Next());
        if (chunk is null)
        {
            if (opening is null)
            {
                warn($"{file.Name}: the log has a header but no rows");
            }
            else if (LowBattery(header, header.Serial ?? FolderName(), OriginS(header, opening.TimesS![0]) + opening.TimesS[^1]) is { } reading)
            {
                yield return reading;
            }
            yield break;
        }
        if (header.Serial is null)
        {
            warn($"{file.Name}: the header gives no serial number, so the logger is named after its folder");
        }
        var serial = header.Serial ?? FolderName();
        var countsPerG = GcdcScale.CountsPerG(opening ?? chunk, header, settings, file.Name, warn);
        Channel[] axes = [.. "xyz".Select(axis =>
            new Channel($"{serial}.{axis}", Quantity.Acceleration) { Sensor = serial, FullScale = GcdcScale.FullScaleG(countsPerG) * Units.StandardGravity })];
        SampleBlock? last = null;
        for (; chunk is not null; chunk = rows.Next())
        {
            if ((header.Serial ?? serial) != serial)
            {
                throw new InputException(file.Name, $"joins the logs of two loggers, {serial} and {header.Serial}; keep each in its own file");
            }
            Scale(chunk.Samples, Units.StandardGravity / countsPerG);
            foreach (var block in Place(chunk with { Channels = axes, File = origin }, header))
            {
                if (last is null && file.KnownBytes == 0
                    && Readings(serial, block.StartS, header.BatteryV, header.CutoffV, header.TemperatureC) is { Length: > 0 } readings)
                {
                    yield return readings;
                }
                yield return last = block.RateHz > 0 ? block : block with { RateHz = header.NominalRateHz ?? 0 };
            }
        }
        if (LowBattery(header, serial, last!.EndS) is { } flat)
        {
            yield return flat;
        }
    }

    /// <summary>A log that is being followed takes its scale and the form of its stamps from the same rows every time.</summary>
    private SampleBlock? Opening(GcdcRows newRows)
    {
        using var rows = new GcdcRows(file with { KnownBytes = 0 }, _ => { });
        var chunk = rows.Next();
        newRows.IsUnpadded = rows.IsUnpadded;
        return chunk;
    }

    private SampleBlock? LowBattery(GcdcHeader header, string serial, double timeS)
    {
        if (header.StopReason is not { } reason || !reason.Contains("bat", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }
        warn($"{file.Name}: logger {serial} stopped on a low battery ({reason})");
        return Readings(serial, timeS, batteryV: 0, header.CutoffV, temperatureC: null);
    }

    private string FolderName() => file.Container.Split('/', '\\', '!').LastOrDefault(part => part is not ("" or "." or ".." or "GCDC")) ?? "logger";

    private List<SampleBlock> Place(SampleBlock chunk, GcdcHeader header)
    {
        if (header.StartText != startText)
        {
            (startText, grid, latestS) = (header.StartText, new(), double.NegativeInfinity);
        }
        var times = chunk.TimesS!;
        var blocks = new List<SampleBlock>();
        for (var first = 0; first < times.Length;)
        {
            if (times[first] < latestS)
            {
                NoteClockStep(times[first]);
            }
            var count = RisingCount(times.AsSpan(first));
            blocks.AddRange(grid.Cut(count == times.Length ? chunk : chunk.Slice(first, count), OriginS(header, times[first])));
            first += count;
            latestS = times[first - 1];
        }
        return blocks;
    }

    private void NoteClockStep(double timeS)
    {
        var step = $"time goes back from {latestS} to {timeS}";
        if (++clockSteps > MostClockSteps)
        {
            throw new InputException(file.Name, $"{step}, and has done so {MostClockSteps} times before; the log is damaged or its rows have been sorted");
        }
        warn($"{file.Name}: {step}, as when the logger's clock is set");
        grid = new();
    }

    /// <summary>Stamps count from the header's start or from 1970, and only their size tells which. Either way they are on the logger's clock.</summary>
    private double OriginS(GcdcHeader header, double stampS)
    {
        var stated = header.LocalStartS(settings.DateOrder);
        if (stampS >= TimeColumn.EarliestUnixS)
        {
            var localS = Math.Floor(stated ?? stampS);
            return new LocalClock(settings.TimeZone).ToUtc(localS) - localS;
        }
        return new LocalClock(settings.TimeZone).ToUtc(stated ?? throw new InputException(file.Name, header.StartText is null
            ? "the header has no `;Start_time` line, so its rows cannot be dated"
            : $"the Start_time '{header.StartText}' is not a date and time such as 2026-03-01, 04:00:00.000; "
                + "if a spreadsheet rewrote it, use the logger's own file or set --date-order"));
    }

    private SampleBlock Readings(string serial, double timeS, double? batteryV, double? cutoffV, double? temperatureC)
    {
        (string Name, Quantity Quantity, double? Value)[] all =
            [("battery", Quantity.Voltage, batteryV), ("battery_cutoff", Quantity.Voltage, cutoffV), ("temperature", Quantity.Temperature, temperatureC)];
        var known = Array.FindAll(all, reading => reading.Value is not null);
        var channels = Array.ConvertAll(known, reading => new Channel($"{serial}.{reading.Name}", reading.Quantity) { Sensor = serial });
        return new(channels, timeS, 0, Array.ConvertAll(known, reading => new[] { reading.Value!.Value })) { File = origin };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int RisingCount(ReadOnlySpan<double> times)
    {
        var count = 1;
        while (count < times.Length && times[count] >= times[count - 1])
        {
            count++;
        }
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale(double[][] axes, double factor)
    {
        foreach (var axis in axes)
        {
            for (var i = 0; i < axis.Length; i++)
            {
                axis[i] *= factor;
            }
        }
    }
}
