using MemoryPack;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Inference;

/// <summary>One of the two is given.</summary>
[MemoryPackable]
internal sealed partial record FilterTask(IslandTask? Island, HistoryTask? History);

/// <summary>A filter as it stood a few stages from its end, with the key of all that had decided it.</summary>
[MemoryPackable]
internal sealed partial record Handover(int Stage, int Stages, string Key, byte[] Filter);

/// <summary>
/// A fit with drift: rounds in which every island passes the same stages, then one that runs histories again. Where the rounds
/// end changes no bit, so a checkpoint or an earlier fit's handover may start it anywhere.
/// </summary>
internal sealed class FilterComputation : IComputation
{
    private const int StagesPerRound = 52;

    // The last counts are the ones that get revised.
    private const int UnsettledStages = 4;

    private readonly FilterPlan _plan;
    private readonly Func<FitResult, FitResult> _amend;
    private readonly List<IslandResult> _islands = [];
    private readonly List<HistoryResult> _histories = [];
    private IslandFilter _filter;
    private Handover? _handover;
    private FilterConclusion? _conclusion;

    public FilterComputation(Fit fit, Func<FitResult, FitResult> amend)
    {
        _plan = new FilterPlan(fit);
        _amend = amend;
        _filter = IslandFilter.Start(_plan);
    }

    public WorkDone Done => new(Activity: $"filtering, stage {_filter.Stage} of {_plan.Stages.Length}");

    public long Position => _filter.Stage;

    private int SettledStages => _plan.Stages.Length - UnsettledStages;

    public static WorkResult Run(
        Fit fit, WorkItem item, Func<Arm, CompiledArm> compile, CancellationToken cancellation
    )
    {
        FilterTask task = MemoryPackSerializer.Deserialize<FilterTask>(item.Task.Span)!;
        if (task.Island is { } island)
        {
            IslandResult result = IslandWork.Run(compile(fit.ForecastArm), fit, island, cancellation);
            return new WorkResult(MemoryPackSerializer.Serialize(result), result.Effort.Evaluations);
        }

        HistoryResult histories = HistoryWork.Run(compile(fit.Arm), fit, task.History!, cancellation);
        return new WorkResult(MemoryPackSerializer.Serialize(histories));
    }

    public IReadOnlyList<WorkItem> NextRound()
    {
        if (_conclusion is not null)
        {
            return [];
        }

        if (_filter.Stage == _plan.Stages.Length)
        {
            _conclusion = new FilterConclusion(_plan, _filter);
            return ItemsOf(_conclusion.Tasks().Select(task => new FilterTask(Island: null, task)));
        }

        int first = _filter.Stage;
        if (first == SettledStages && first > 0)
        {
            _handover = new Handover(first, _plan.Stages.Length, KeyAt(first), MemoryPackSerializer.Serialize(_filter));
        }

        int end = Math.Min(first + StagesPerRound, first < SettledStages ? SettledStages : _plan.Stages.Length);
        IEnumerable<IslandTask> tasks = _filter.Islands.Select((island, index) => new IslandTask(index, first, end, island));
        return ItemsOf(tasks.Select(task => new FilterTask(task, History: null)));
    }

    public void Accept(WorkResult result)
    {
        if (_conclusion is not null)
        {
            _histories.Add(MemoryPackSerializer.Deserialize<HistoryResult>(result.Outcome.Span)!);
            return;
        }

        _islands.Add(MemoryPackSerializer.Deserialize<IslandResult>(result.Outcome.Span)!);
        if (_islands.Count == _plan.Islands)
        {
            _filter.Accept(_plan, _islands);
            _islands.Clear();
        }
    }

    public void Checkpoint(ByteWriter writer) => writer.Write<byte>(MemoryPackSerializer.Serialize((_filter, _handover)));

    public void Restore(ReadOnlySpan<byte> checkpoint) =>
        (_filter, _handover) = MemoryPackSerializer.Deserialize<(IslandFilter, Handover?)>(checkpoint);

    public void TakeOver(ReadOnlySpan<byte> handover)
    {
        // A longer filter's record of past forecasts starts too late for this one.
        Handover earlier = MemoryPackSerializer.Deserialize<Handover>(handover)!;
        if (earlier.Stages <= _plan.Stages.Length && earlier.Key == KeyAt(earlier.Stage))
        {
            _filter = MemoryPackSerializer.Deserialize<IslandFilter>(earlier.Filter)!;
            int firstScored = _plan.Stages[Math.Max(0, _plan.FirstScoredStage)].End;
            _filter.PastForecasts.RemoveAll(past => past.Observations < firstScored);
        }
    }

    public ComputationResult Finish()
    {
        FitResult result = _amend(_conclusion!.Finish(_histories));
        ReadOnlyMemory<byte> draws = _conclusion.Posterior.ToStored();
        return _handover is null ? new(result, draws) : new(result, draws, MemoryPackSerializer.Serialize(_handover));
    }

    private static WorkItem[] ItemsOf(IEnumerable<FilterTask> tasks) =>
        [.. tasks.Select((task, index) => new WorkItem(index, MemoryPackSerializer.Serialize(task)))];

    private string KeyAt(int stage) => _plan.Fit.KeyOfFirst(_plan.Stages[stage - 1].End);
}
