using MemoryPack;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Simulation;

namespace ZikaCluster.Engine.Decisions;

/// <summary>
/// A decision, from the baseline's members through the search to the winners' appraisal. Each step follows from the outcomes
/// before it, so those are the whole checkpoint, and a restore goes through them again.
/// </summary>
internal sealed class DecisionComputation : IComputation, IDisposable
{
    private const int LeastMembersPerItem = 4 * Batch.Size;

    private readonly Decision _decision;
    private readonly PlanSearch _search;
    private readonly IEnumerator<PlanTask[]> _rounds;
    private readonly List<double[]> _outcomes = [];
    private PlanTask[] _round = [];
    private int _roundStart;
    private DecisionResult? _result;

    public DecisionComputation(Decision decision)
    {
        _decision = decision;
        _search = new PlanSearch(decision);
        _rounds = Rounds().Where(round => round.Length > 0).GetEnumerator();
    }

    public WorkDone Done => new(Activity: $"searching: {Wording.Count(_search.Trials.Count, "plan")} tried");

    public long Position => _outcomes.Count;

    /// <summary>Those of the round that has just ended.</summary>
    private IEnumerable<double[]> Latest => _outcomes.Skip(_roundStart);

    public IReadOnlyList<WorkItem> NextRound()
    {
        Advance();
        int done = _outcomes.Count - _roundStart;
        var items = _round.Select((task, index) => new WorkItem(index, MemoryPackSerializer.Serialize(task)));
        return [.. items.Skip(done)];
    }

    public void Accept(WorkResult result) => _outcomes.Add(MemoryPackSerializer.Deserialize<double[]>(result.Outcome.Span)!);

    public void Checkpoint(ByteWriter writer) => writer.Write<byte>(MemoryPackSerializer.Serialize(_outcomes));

    public void Restore(ReadOnlySpan<byte> checkpoint)
    {
        foreach (double[] outcome in MemoryPackSerializer.Deserialize<List<double[]>>(checkpoint)!)
        {
            Advance();
            _outcomes.Add(outcome);
        }
    }

    public ComputationResult Finish() => new(_result!);

    public void Dispose() => _rounds.Dispose();

    private void Advance()
    {
        if (_outcomes.Count == _roundStart + _round.Length)
        {
            _round = _rounds.MoveNext() ? _rounds.Current : [];
            _roundStart = _outcomes.Count;
        }
    }

    private IEnumerable<PlanTask[]> Rounds()
    {
        yield return [new PlanTask(PlanStep.Control, [], [])];
        int[] leftOut = Array.ConvertAll(Latest.Single(), member => (int)member);

        int perItem = Math.Max(1, LeastMembersPerItem / _decision.Searched.Members);
        int figures = PlanTrial.FirstLimit + _decision.Goals.Limits.Count;
        foreach (double[][] plans in _search.Rounds())
        {
            yield return [.. plans.Chunk(perItem).Select(some => new PlanTask(PlanStep.Try, some, leftOut))];
            IEnumerable<double[]> outcomes = Latest.SelectMany(outcome => outcome.Chunk(figures));
            foreach ((double[] plan, double[] found) in plans.Zip(outcomes))
            {
                _search.Add(plan, found);
            }
        }

        var conclusion = new DecisionConclusion(_decision, _search.Trials);
        BudgetResult[] budgets = [.. _decision.Entry.Arms.Zip(_decision.Budgets, conclusion.Choose)];
        int[] won = Analysis.Vectors.Indices(budgets.Length, budget => budgets[budget].Winner is not null);
        yield return Array.ConvertAll(won, budget => new PlanTask(PlanStep.Appraise, [budgets[budget].Winner!.Values], []));
        Update(conclusion.Appraised);

        if (_decision.Entry.Learns)
        {
            yield return
            [
                .. won.Select(budget => new PlanTask(PlanStep.Learn, conclusion.PlansToLearnWith(budgets[budget].Budget), []))
            ];
            Update(conclusion.Learnt);
        }

        _result = conclusion.Finish(budgets);

        void Update(Func<BudgetResult, double[], BudgetResult> add)
        {
            foreach ((int budget, double[] outcome) in won.Zip(Latest))
            {
                budgets[budget] = add(budgets[budget], outcome);
            }
        }
    }
}
