using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Inference;

/// <summary>Takes one island through some stages of a bootstrap filter (Gordon, Salmond and Smith 1993).</summary>
internal sealed class IslandWork
{
    // A thread's next task is nearly always of the same fit.
    [ThreadStatic]
    private static (ParticleRunner Runner, FilterPlan Plan)? _last;

    private readonly ParticleRunner _runner;
    private readonly FilterPlan _plan;
    private readonly int _index;
    private readonly CancellationToken _cancellation;
    private readonly RunCounts _runs;
    private Island _island;

    private IslandWork(CompiledArm compiled, Fit fit, IslandTask task, CancellationToken cancellation)
    {
        if (_last?.Runner.Compiled != compiled)
        {
            _last = (new ParticleRunner(compiled, fit), new FilterPlan(fit));
        }

        (_runner, _plan) = _last!.Value;
        _runs = new RunCounts(fit);
        _index = task.Index;
        _island = task.Island;
        _cancellation = cancellation;
        _runner.Meet(_island);
    }

    private Fit Fit => _plan.Fit;

    public static IslandResult Run(
        CompiledArm compiled, Fit fit, IslandTask task, CancellationToken cancellation
    )
    {
        var work = new IslandWork(compiled, fit, task, cancellation);
        List<StageOutcome> outcomes = [];
        for (int stage = task.FirstStage; stage < task.EndStage; stage++)
        {
            outcomes.Add(work.Pass(stage));
        }

        return new IslandResult(work._island, [.. outcomes], work._runs.Effort, work._runs.FailureReason);
    }

    private StageOutcome Pass(int stage)
    {
        (MemberStates states, double[] logWeights) = Weigh(_plan.Stages[stage]);
        if (!logWeights.Any(double.IsFinite))
        {
            _island = new Island(states.Pick([]), [], []);
            return new StageOutcome(new Generation([], []), double.NegativeInfinity, EffectiveParticles: 0, []);
        }

        var random = new RandomStream(Fit.Arm.Seed, stage, _index);
        double[] weights = Tempering.Weights(logWeights, rise: 1);
        double logLikelihood = logWeights.Max() + Math.Log(weights.Average());
        Generation survivors = Keep(states, Tempering.Choose(weights, random.NextDouble()));
        return new StageOutcome(survivors, logLikelihood, Tempering.EffectiveSize(weights), Forecast(stage, random));
    }

    /// <summary>Runs every particle through a stage. One that cannot be run has no likelihood.</summary>
    private (MemberStates States, double[] LogWeights) Weigh(Stage stage)
    {
        double logFactorials = 0;
        for (int row = stage.First; row < stage.End; row++)
        {
            logFactorials += MathNet.Numerics.SpecialFunctions.GammaLn(Fit.Observations[row].Count + 1);
        }

        int first = _index * _plan.PerIsland;
        double[] logWeights = new double[_island.Parents.Length];
        var states = MemberStates.For(stage.Day, _runner.Compiled.Simulator.SavedSlots.Length, logWeights.Length);
        foreach (Member member in _runner.Run(_island, _island.Parents, first, stage.Day, isForecast: false, _cancellation))
        {
            double log = member.Failure is null ? LogKernel(member, stage) - logFactorials : double.NaN;
            logWeights[member.Index - first] = double.IsFinite(log) ? log : double.NegativeInfinity;
            states.Save(member.Index - first, member);
            _runs.Add(member, hasFailed: !double.IsFinite(log));
        }

        return (states, logWeights);
    }

    private double LogKernel(Member member, Stage stage)
    {
        double sum = 0;
        for (int row = stage.First; row < stage.End; row++)
        {
            Observation observation = Fit.Observations[row];
            (double mean, double dispersion) = _runner.Expected(member, observation);
            sum += CountLikelihood.LogKernel(observation.Count, Fit.ShareReported(row) * mean, dispersion);
        }

        return sum;
    }

    /// <summary>Makes the chosen particles the island's survivors, each held once however often it was chosen.</summary>
    private Generation Keep(MemberStates states, int[] chosen)
    {
        List<int> kept = [];
        int[] parents = new int[chosen.Length];
        for (int particle = 0; particle < chosen.Length; particle++)
        {
            if (particle == 0 || chosen[particle] != chosen[particle - 1])
            {
                kept.Add(chosen[particle]);
            }

            parents[particle] = kept.Count - 1;
        }

        var generation = new Generation(new ushort[kept.Count], new ushort[kept.Count]);
        int[] founders = new int[kept.Count];
        for (int survivor = 0; survivor < kept.Count; survivor++)
        {
            int parent = _island.Parents[kept[survivor]];
            generation.Particles[survivor] = (ushort)((_index * _plan.PerIsland) + kept[survivor]);
            generation.Parents[survivor] = (ushort)parent;
            founders[survivor] = _island.Founders[parent];
        }

        _island = new Island(states.Pick([.. kept]), founders, parents);
        return generation;
    }

    /// <summary>The counts that some of the survivors would report next, by draw and period.</summary>
    private double[] Forecast(int stage, RandomStream random)
    {
        int[] drawn = [.. Enumerable.Range(0, _plan.DrawsAfter(stage)).Select(_island.Drawn)];
        if (drawn.Length == 0)
        {
            return [];
        }

        IReadOnlyList<Observation> targets = _plan.TargetsAfter(stage);
        int first = _index * _plan.PerIsland;
        List<double> counts = new(drawn.Length * targets.Count);
        int lastDay = Fit.EndOf(targets[^1]);
        foreach (Member member in _runner.Run(_island, drawn, first, lastDay, isForecast: true, _cancellation))
        {
            foreach (Observation target in targets)
            {
                (double mean, double dispersion) = _runner.Expected(member, target);
                bool isKnown = double.IsFinite(mean + (1 / dispersion))
                    && !(Fit.EndOf(target) >= member.Failure?.Day);
                counts.Add(isKnown ? CountLikelihood.Draw(mean, dispersion, random) : double.NaN);
            }

            _runs.NoteReason(member, hasFailed: double.IsNaN(counts[^1]));
        }

        return [.. counts];
    }
}
