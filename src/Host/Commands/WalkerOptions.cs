using System.CommandLine;
using BridgeMonitor.Host.Configuration;
using BridgeMonitor.Processing.Loads.Walking;
using BridgeMonitor.Processing.Simulation;
using BridgeMonitor.Processing.Structures;

namespace BridgeMonitor.Host.Commands;

/// <summary>The options of <c>simulate</c> that put people on the deck. Each overrides its key in the <c>footbridge</c> section.</summary>
internal sealed class WalkerOptions
{
    // Enough for the harmonics of footsteps, which a rate chosen for the modes alone may not hold.
    private const double FootstepRateHz = 100;

    private readonly Option<string> walking = new("--walking") { Description = $"Whose coefficients describe a walker: {Words<WalkingModel>()}.", HelpName = "MODEL" };
    private readonly Option<string> crowd = new("--crowd") { Description = $"Replace the walkers by a design load: {Words<CrowdModel>()}.", HelpName = "MODEL" };
    private readonly Option<string> direction =
        new("--direction") { Description = $"Which of a walker's loads acts on the deck: {Words<Direction>()}.", HelpName = "WORD" };
    private readonly NumberOption walkers, pacing, speed;

    public WalkerOptions(Command command)
    {
        walkers = new(command, "--walkers", "N", "People on the deck at one time, each with a pace and a phase of their own.", 1, 2000, whole: true);
        pacing = new(command, "--pacing", "HZ", "Their mean steps per second.", 1, 3.5);
        speed = new(command, "--speed", "M/S", "How fast they go. Left out, 1.5.", 0.01, 10);
        command.Add(walking);
        command.Add(crowd);
        command.Add(direction);
    }

    public Scenario AddTo(Scenario scenario, ParseResult arguments, SiteSettings site, StructuralModel model, bool rateIsGiven)
    {
        if (arguments.GetValue(walkers) is not { } count)
        {
            return Array.Find((Option[])[pacing, speed, walking, crowd, direction], option => arguments.GetResult(option) is not null) is { } lone
                ? throw new InputException($"{lone.Name} needs --walkers")
                : scenario;
        }
        var footbridge = site.Footbridge with
        {
            Pacing = arguments.GetValue(pacing) ?? site.Footbridge.Pacing,
            Walking = RecordingArguments.Scalar<WalkingModel>(arguments, walking) ?? site.Footbridge.Walking,
        };
        var traffic =
            new DeckTraffic(model, footbridge, arguments.GetValue(speed) ?? 1.5, RecordingArguments.Scalar<Direction>(arguments, direction) ?? Direction.Vertical);
        return scenario with
        {
            RateHz = rateIsGiven ? scenario.RateHz : Math.Max(scenario.RateHz, FootstepRateHz),
            Walkers = RecordingArguments.Scalar<CrowdModel>(arguments, crowd) is { } design
                ? traffic.InStep(design, (int)count) : traffic.Walkers((int)count, scenario.Seed),
        };
    }

    private static string Words<T>()
        where T : struct, Enum => string.Join(", ", Enum.GetValues<T>().Select(member => Json.Word(member)));
}
