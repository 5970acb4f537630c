using BridgeMonitor.Acquisition.Formats.Serial;

namespace BridgeMonitor.Acquisition.Sources.Serial;

/// <summary>Reads a serial port into blocks of a fraction of a second, and opens it again after an unplug or a long silence.</summary>
internal sealed class SerialSource : ReconnectingSource
{
    private const double BlockS = 0.2;
    private const double SetAsideEveryS = 10;
    private const int MostUnreadableBytes = 1 << 20;

    // Longer than any pause within a line, and than a USB adapter's latency.
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);

    private readonly SerialSourceSettings settings;
    private readonly SerialDecoder decoder;
    private readonly Pace blocksDue;
    private readonly Pace setAsideDue;
    private readonly Pace saveDue;
    private readonly Pace lossWarningDue;
    private bool isRestored;
    private bool isSilenceReported;

    public SerialSource(SerialSourceSettings settings, SourceContext context)
        : base($"serial {settings.Port}", context)
    {
        this.settings = settings;
        decoder = settings.CreateDecoder(Warn);
        blocksDue = new(context.Clock, BlockS);
        setAsideDue = new(context.Clock, SetAsideEveryS);
        saveDue = new(context.Clock, 1);
        lossWarningDue = new(context.Clock, 60);
    }

    /// <summary>Where the stamps of a device that runs fast had got to, so that a restart does not stamp new rows with used times.</summary>
    private sealed record State(double RateHz, double NextS)
    {
        public const int Version = 1;
    }

    private string StateKey => $"serial/{settings.Sensor}";

    protected override async Task DeliverAsync(ISampleSink sink, CancellationToken stop)
    {
        if (!isRestored && Context.State.Load<State>(StateKey, State.Version) is { } saved && saved.RateHz == settings.Rate)
        {
            decoder.Timeline.NextS = saved.NextS;
        }
        isRestored = true;

        using var link = new SerialLink(settings.Port, settings.Baud);
        try
        {
            // Bytes that come at once may begin in the middle of a line; those that come after a pause cannot.
            var first = await link.ReadAsync(Turn, stop);
            decoder.Restart(midStream: !first.IsEmpty);
            decoder.Push(first.Span, Context.Clock.NowS());
            MarkOpen();
            await ReadUntilSilentAsync(link, sink, stop);
        }
        finally
        {
            decoder.Restart(midStream: true);
            using var patience = new CancellationTokenSource(Farewell);
            await PassOnAsync(sink, isLast: true, stop.IsCancellationRequested ? patience.Token : stop);
        }
    }

    private async Task ReadUntilSilentAsync(SerialLink link, ISampleSink sink, CancellationToken stop)
    {
        // Silence is counted in empty turns and not by the clock, so that a stall of the gateway does not pass for one of the device.
        var pauseS = Math.Max(2, 5 / settings.Rate);
        var limitS = Math.Max(settings.Silence, 10 / settings.Rate);
        for (var silentS = 0.0; silentS < limitS;)
        {
            var bytes = await link.ReadAsync(Turn, stop);
            silentS = bytes.IsEmpty ? silentS + Turn.TotalSeconds : 0;
            isSilenceReported &= bytes.IsEmpty;
            decoder.Push(bytes.Span, Context.Clock.NowS());
            if (silentS > pauseS)
            {
                decoder.Timeline.Interrupt();
            }
            stop.ThrowIfCancellationRequested();
            if (bytes.IsEmpty || bytes.Length > 1024 || blocksDue.IsDue())
            {
                await PassOnAsync(sink, isLast: false, stop);
            }
        }
        if (!isSilenceReported)
        {
            Warn($"nothing has come for {limitS} s, so the port is opened again");
        }
        isSilenceReported = true;
    }

    private async Task PassOnAsync(ISampleSink sink, bool isLast, CancellationToken stop)
    {
        var blocks = decoder.TakeBlocks();
        foreach (var block in blocks)
        {
            _ = WarnIfLostAsync(await sink.WriteAsync(block, stop));
        }
        if (decoder.Timeline.NextS > Context.Clock.NowS() + 1 && (isLast || (blocks.Length > 0 && saveDue.IsDue())))
        {
            Context.State.Save(StateKey, State.Version, new State(settings.Rate, decoder.Timeline.NextS));
        }

        // A wrong baud rate makes every byte unreadable, so they are set aside in batches.
        var isTime = decoder.UnreadableBytes > 0 && (isLast || decoder.UnreadableBytes > MostUnreadableBytes || setAsideDue.IsDue());
        if (isTime && decoder.TakeUnreadable() is var (bytes, reason))
        {
            sink.SetAside(Name, bytes, reason);
        }
    }

    // A serial device cannot be asked to send again.
    private async Task WarnIfLostAsync(Task durable)
    {
        await durable.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (durable.Exception is { } failure && lossWarningDue.IsDue())
        {
            Warn($"samples could not be stored: {failure.GetBaseException().Message}");
        }
    }

    /// <summary>Lets something happen at most once in an interval.</summary>
    private sealed class Pace(TimeProvider clock, double intervalS)
    {
        private long? last;

        public bool IsDue()
        {
            var isDue = last is not { } then || clock.GetElapsedTime(then).TotalSeconds >= intervalS;
            last = isDue ? clock.GetTimestamp() : last;
            return isDue;
        }
    }
}
