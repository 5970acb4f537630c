using BridgeMonitor.Processing.Seismic.Estimation;
using Microsoft.Extensions.Logging;

namespace BridgeMonitor.Host.Pipeline;

/// <summary>Fits the model to stored events, and adds the outcome to their reports. It raises no alert: shaking softens a sound bridge too.</summary>
internal sealed class AssessmentWorker(PipelineContext context)
{
    /// <summary>A record that exhausts the memory must not end the daemon at every start.</summary>
    private const int MostAttempts = 4;

    /// <summary>For the daemon. The fit has a thread of its own and leaves a core free, so that sources and windows never wait for it.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        var threads = new ParallelOptions { CancellationToken = stop, MaxDegreeOfParallelism = Math.Max(1, Environment.ProcessorCount - 1) };
        while (true)
        {
            await Task.Factory.StartNew(() => Drain(threads), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            await context.Assessments.WaitForMoreAsync(stop);
        }
    }

    /// <summary>Returns when no event is waiting.</summary>
    public void Drain(ParallelOptions threads)
    {
        var (queue, store) = (context.Assessments, context.Store);
        while (queue.Waiting is [var next, ..])
        {
            var begun = next with { Attempts = next.Attempts + 1 };
            queue.Update(begun);
            try
            {
                var model = Assess(begun, threads);
                store.Atomically(() =>
                {
                    StoredReports.Amend(store, next.Id, report => report with { Model = model, AwaitsModel = false });
                    store.Trends.Write([.. StoredReports.Find(store, next.Id)?.ParameterPoints() ?? []]);
                    queue.Remove(begun);
                });
                context.Log.LogInformation(
                    "Earthquake {Id}: {Outcome}", next.Id, model is { Converged: true } ? "the model is fitted" : model?.Problem ?? "no model");
            }
            catch (OperationCanceledException)
            {
                queue.Update(next);
                throw;
            }
        }
    }

    /// <summary>Null where the model has left the settings, or retention has taken the event.</summary>
    private ModelReport? Assess(AssessmentQueue.Entry entry, ParallelOptions threads)
    {
        if (context.Model is not { } model || context.Store.Events.Record(entry.Id) is not { } record)
        {
            return null;
        }
        var settings = context.Settings.Earthquake.Estimation;
        if (entry.Attempts > MostAttempts)
        {
            return ModelReport.Failed(settings.Method, model, $"the process ended {MostAttempts} times during the fit, which may need more memory than there is");
        }
        try
        {
            return context.Stages.Time("event-model", () => ModelAssessment.Run(record, model, settings, threads).Report);
        }
        catch (Exception e) when (PipelineContext.CostsOnlyThisWork(e))
        {
            context.Log.LogDebug(e, "The fit to an event failed");
            return ModelReport.Failed(settings.Method, model, e.GetBaseException().Message.TrimEnd('.'));
        }
    }
}
