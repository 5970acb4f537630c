using System.Runtime.CompilerServices;
using BridgeMonitor.Processing.Signals.Filters;

namespace BridgeMonitor.Processing.Seismic;

/// <summary>
/// One channel's vote. Its energy is the variance within each half second, which gravity and drift do not touch.
/// The short-term average is a median of those frames, so a spike, a knock or a jump in the offset cannot move it.
/// </summary>
internal sealed class TriggerChannel
{
    public const double FrameS = 0.5;

    /// <summary>The long-term average lags by this many frames, or an emergent onset would raise it.</summary>
    private const int LagFrames = 10;
    private const int WarmUpFrames = 8;
    private const int FewestSamples = 3;

    // Footfalls and axles shake a deck from 1.5 Hz up. An earthquake also moves it bodily, below that.
    private const double SlowFromHz = 0.15;
    private const double SlowToHz = 1.1;
    private const double SlowShare = 0.04;
    private const double SlowRatio = 3;

    /// <summary>In floors: shaking of the ground, or across the deck, that no traffic causes.</summary>
    private const double Unmistakable = 10;
    private const double HalfGravity = Units.StandardGravity / 2;

    private readonly TriggerSettings settings;
    private readonly IirFilter slowBand;
    private readonly bool statedHorizontal;
    private readonly int shortFrames;
    private readonly (double Energy, double Slow)[] frames;
    private (int Count, double Sum, double Squares, double Slow) open;
    private (double Energy, double Slow) shortTerm;
    private (double Energy, double Slow) longTerm;
    private double offset = double.NaN;
    private bool hasMoved;
    private int learned;

    public TriggerChannel(Channel channel, bool onGround, double rateHz, TriggerSettings settings)
    {
        (Id, Sensor, OnGround, this.settings) = (channel.Id, channel.Sensor, onGround, settings);
        statedHorizontal = ChannelRoles.Direction(channel) is not (ChannelRoles.Vertical or ChannelRoles.Unstated);
        slowBand = new([.. Butterworth.HighPass(2, SlowFromHz, rateHz), .. Butterworth.LowPass(8, SlowToHz, rateHz)]);
        shortFrames = (int)Math.Round(settings.ShortWindow / FrameS);
        frames = [.. Enumerable.Repeat((double.NaN, double.NaN), Math.Max(shortFrames, LagFrames) + 1)];
    }

    public string Id { get; }

    public string Sensor { get; }

    public bool OnGround { get; }

    /// <summary>False while it sends nothing, or has stuck at one value.</summary>
    public bool IsAlive { get; private set; }

    public double ShortRms => Math.Sqrt(shortTerm.Energy);

    /// <summary>With no background yet, as at the start of the data, only strong motion of the ground counts.</summary>
    public bool Votes => learned >= WarmUpFrames ? Exceeds(1) : OnGround && ShortRms >= Unmistakable * settings.Floor;

    public bool IsStillShaking => Exceeds(OnGround ? 0.5 : 0.25);

    /// <summary>Whether its motion is of a kind that traffic and footfalls do not cause.</summary>
    public bool LooksSeismic => OnGround
        || (statedHorizontal && Math.Abs(offset) < HalfGravity && ShortRms >= Unmistakable * settings.Floor)
        || (shortTerm.Slow >= SlowShare * SlowShare * shortTerm.Energy && shortTerm.Slow >= SlowRatio * SlowRatio * longTerm.Slow);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<double> samples)
    {
        var (count, sum, squares, slowSquares) = open;
        foreach (var sample in samples)
        {
            if (double.IsFinite(sample))
            {
                offset = double.IsNaN(offset) ? sample : offset;
                var value = sample - offset;
                var slow = slowBand.Next(value);
                (count, sum, squares, slowSquares) = (count + 1, sum + value, squares + value * value, slowSquares + slow * slow);
            }
        }
        open = (count, sum, squares, slowSquares);
    }

    /// <param name="learn">False during an event, which must stay out of the long-term average.</param>
    public void EndFrame(bool learn)
    {
        var energy = open.Count < FewestSamples ? double.NaN : open.Squares / open.Count - Math.Pow(open.Sum / open.Count, 2);
        var flat = energy <= 1e-12 * open.Squares / open.Count;
        hasMoved |= energy > 0 && !flat;
        Array.Copy(frames, 0, frames, 1, frames.Length - 1);
        // A channel that sticks is dead, and must not learn that silence is normal.
        frames[0] = flat && hasMoved ? (double.NaN, double.NaN) : (Math.Max(0, energy), open.Slow / open.Count);
        open = default;

        Span<double> energies = stackalloc double[shortFrames];
        Span<double> slows = stackalloc double[shortFrames];
        var present = 0;
        for (var i = 0; i < shortFrames; i++)
        {
            (energies[i], slows[i]) = double.IsFinite(frames[i].Energy) ? frames[i] : (0, 0);
            present += energies[i] > 0 ? 1 : 0;
        }
        IsAlive = 2 * present > shortFrames;
        shortTerm = (Median(energies), Median(slows));
        if (learn && double.IsFinite(frames[^1].Energy))
        {
            Learn(frames[^1]);
        }
    }

    private void Learn((double Energy, double Slow) frame)
    {
        learned = Math.Min(learned + 1, (int)(settings.LongWindow / FrameS));
        // One wild frame must not deafen the channel for minutes.
        var cap = learned < WarmUpFrames ? double.MaxValue : Math.Pow(settings.StructureRatio, 2) * Math.Max(longTerm.Energy, settings.Floor * settings.Floor);
        longTerm.Energy += (Math.Min(frame.Energy, cap) - longTerm.Energy) / learned;
        longTerm.Slow += (Math.Min(frame.Slow, cap) - longTerm.Slow) / learned;
    }

    private bool Exceeds(double share) =>
        IsAlive && ShortRms >= share * Math.Max(settings.Floor, (OnGround ? settings.GroundRatio : settings.StructureRatio) * Math.Sqrt(longTerm.Energy));

    private static double Median(Span<double> values)
    {
        values.Sort();
        return values[(values.Length - 1) / 2];
    }
}
