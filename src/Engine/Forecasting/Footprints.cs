using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Forecasting;

/// <summary>Works out how much memory each kind of computation needs, from its scenario alone.</summary>
internal static class Footprints
{
    private const long Number = sizeof(double);

    // A result is held as numbers, as JSON while that grows, and as the store's copy.
    private const long ResultCopies = 6;
    private const long MostDraws = 4_096;

    public static Footprint OfEnsemble(Arm arm)
    {
        var ranges = MemberRanges.Of(arm);
        long rows = CellBatch.Padded(arm.Days.Length);
        long cells = arm.Members > 1 ? rows * arm.Outputs.Count : 0;
        int scalars = CellBatch.Padded(arm.Model.Uncertain.Length + arm.Model.Measures.Count);
        long trajectories = Number * rows * arm.Outputs.Count * arm.Trajectories;
        long ofTrajectories = Math.Min(trajectories, Number * rows * arm.Outputs.Count * ranges.Size);
        long ofRange = Summaries(ranges.CountOf(0)) + ofTrajectories;
        long storedOfRange = Number * scalars * Math.Min(arm.StoredMembers, ranges.Size);
        return new Footprint(
            Gathered: Summaries(arm.Members) + (2 * trajectories) + (
                Number * scalars * Math.Min(arm.Members, Limits.StoredMembers)
            ),
            Result: ResultCopies * ((Number * Statistics.Length * cells) + trajectories),
            Item: OfBatch(arm) + (2 * ofRange) + storedOfRange,
            Reply: ofRange + storedOfRange,
            ranges.Count
        );

        long Summaries(int members) =>
            (cells * PerCell(members, isExact: arm.Members <= Limits.ExactBandMembers))
            + (scalars * PerCell(members, isExact: arm.Members <= Limits.StoredMembers));

        long PerCell(int members, bool isExact) =>
            isExact
                ? QuantileSketch<long>.BytesPerCell(members, arm.Members)
                : QuantileSketch<int>.BytesPerCell(members, arm.Members);
    }

    public static Footprint OfFit(Fit fit)
    {
        long periods = fit.Observations.Count + fit.Targets.Count;
        var model = fit.Arm.Model;
        long perParticle =
            fit.IsFiltered ? 4 * (model.Compartments.Length + 20) : 12 * (model.Levels.Length + 1);
        long particles = Number * perParticle * fit.Particles;
        long predictions = Number * periods * MostDraws;
        long ancestors = fit.IsFiltered ? sizeof(ushort) * fit.Particles * (long)fit.Arm.LastDay / 7 : 0;
        long forecasts = fit.IsFiltered ? 2 * Number * fit.Particles * fit.Targets.Count : 0;
        long reply = (particles + predictions + forecasts) / 8;
        return new Footprint(
            (2 * particles) + predictions + forecasts, 2 * ancestors, OfBatch(fit.ForecastArm) + reply, reply, Items: 8
        );
    }

    public static Footprint OfComparison(Scenario scenario)
    {
        Arm baseline = scenario.Baseline;
        long measures = baseline.Model.Measures.Count;
        long scalars = baseline.Model.Uncertain.Length + measures;
        long effects = 2 * Number * Statistics.Length * measures * scenario.Arms.Count;

        // Ranks take every stored member at once, in a few forms.
        long item = 6 * Number * scalars * Math.Min(baseline.Members, Limits.StoredMembers);
        return new Footprint(effects, ResultCopies * effects, item, Reply: effects / 8, Items: 8);
    }

    public static Footprint OfDecision(Decision decision)
    {
        long perPlan = Number * 3 * (decision.Choices.Count + decision.Goals.Limits.Count + 10);
        long plans = perPlan * decision.Entry.Tries * decision.Budgets.Length;
        long columns = 3 * Number * decision.Goals.Statistics.Count * Math.Max(decision.Open.Members, decision.Searched.Members);
        long losses =
            decision.Entry.Learns
                ? Number * (long)decision.Learnt.Members * (decision.Open.Model.Uncertain.Length + 16)
                : 0;
        long batch = Math.Max(OfBatch(decision.Open), OfBatch(decision.Compiled));
        return new Footprint(plans, Result: plans / 10, batch + columns + losses, Reply: 64 * perPlan, Items: 64);
    }

    // A member has a column for its days, for each state that rows need, and for each output.
    private static long OfBatch(Arm arm)
    {
        bool isOfEveryState = arm.Model.Triggers.Length > 0
            || arm.Outputs.Any(output => output.Kind == SymbolKind.Rt);
        IEnumerable<Expr> outputs = arm.Outputs.Select(output => new Variable(output.Slot));
        int states = isOfEveryState
            ? arm.Model.Compartments.Length
            : arm.Model.Needs(outputs).Count(symbol => symbol.Kind == SymbolKind.Compartment);
        long columns = 1 + states + (2 * arm.Outputs.Count) + arm.Model.Measures.Count;
        return Number * Math.Min(Batch.Size, arm.Members) * columns * arm.Days.Length;
    }
}
