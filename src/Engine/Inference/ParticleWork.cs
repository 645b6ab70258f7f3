using MemoryPack;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Sampling;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Models.Cases;

namespace ZikaCluster.Engine.Inference;

/// <summary>Runs a task on the calling thread. Its particles move in step, so that each move fills the vector lanes.</summary>
internal sealed class ParticleWork
{
    // A thread's next task is nearly always of the same fit.
    [ThreadStatic]
    private static (ExpectedCounts Expected, CountLikelihood Likelihood)? _last;

    private readonly ParticleTask _task;
    private readonly ExpectedCounts _expected;
    private readonly CountLikelihood _likelihood;
    private readonly RandomStream[] _streams;
    private readonly CancellationToken _cancellation;
    private readonly RunCounts _runs;

    private ParticleWork(CompiledArm compiled, Fit fit, ParticleTask task, CancellationToken cancellation)
    {
        if (_last?.Expected.Compiled != compiled)
        {
            bool isForecast = task.Kind == ParticleTaskKind.Predict;
            IEnumerable<Observation> periods = isForecast ? fit.Observations.Concat(fit.Targets) : fit.Observations;
            double[] counts = [.. fit.Observations.Select(row => row.Count)];
            _last = (new ExpectedCounts(compiled, fit, periods), new CountLikelihood(counts));
        }

        _task = task;
        _runs = new RunCounts(fit);
        (_expected, _likelihood) = _last!.Value;
        _cancellation = cancellation;
        _streams = new RandomStream[task.Particles.Count];
        for (int i = 0; i < _streams.Length; i++)
        {
            _streams[i] = new RandomStream(fit.Arm.Seed, task.Round, task.First + i);
        }
    }

    /// <summary>It asks for the fit's own arm, or for predictions its forecast's.</summary>
    public static WorkResult Run(
        Fit fit,
        WorkItem item,
        Func<Arm, CompiledArm> compile,
        CancellationToken cancellation
    )
    {
        ParticleTask task = MemoryPackSerializer.Deserialize<ParticleTask>(item.Task.Span)!;
        bool isForecast = task.Kind == ParticleTaskKind.Predict;
        var run = new ParticleWork(compile(isForecast ? fit.ForecastArm : fit.Arm), fit, task, cancellation);
        if (task.Kind == ParticleTaskKind.Weigh)
        {
            run.Weigh(task.Particles);
        }

        for (int move = 0; move < task.Moves; move++)
        {
            // Two moves in three are independence moves.
            run.Move(isIndependent: move % 3 != 1);
        }

        double[] predictions = isForecast ? run.Predict(fit.Observations.Count + fit.Targets.Count) : [];
        var result = new ParticleResult(task.Particles, predictions, run._runs.Effort, run._runs.FailureReason);
        return new WorkResult(MemoryPackSerializer.Serialize(result), run._runs.Effort.Evaluations);
    }

    private static double LogPrior(ReadOnlySpan<double> point)
    {
        double sum = 0;
        foreach (double score in point)
        {
            sum -= 0.5 * score * score;
        }

        return sum;
    }

    // One step of Metropolis and Hastings (Hastings 1970) for every particle.
    private void Move(bool isIndependent)
    {
        Particles now = _task.Particles;
        var proposed = new Particles(now.Dimensions, new double[now.Points.Length], new double[now.Count]);
        double[] bias = new double[now.Count];
        for (int i = 0; i < now.Count; i++)
        {
            if (isIndependent)
            {
                bias[i] = _task.Proposal!.IndependenceMove(now[i], proposed[i], _streams[i]);
            }
            else
            {
                _task.Proposal!.DifferentialEvolutionMove(now[i], proposed[i], _streams[i]);
            }
        }

        Weigh(proposed);
        int taken = 0;
        for (int i = 0; i < now.Count; i++)
        {
            double likelihoodGain = proposed.LogLikelihoods[i] - now.LogLikelihoods[i];
            double gain = (_task.Power * likelihoodGain) + LogPrior(proposed[i]) - LogPrior(now[i]);
            if (Math.Log(_streams[i].NextDouble()) < gain + bias[i])
            {
                proposed[i].CopyTo(now[i]);
                now.LogLikelihoods[i] = proposed.LogLikelihoods[i];
                taken++;
            }
        }

        _runs.Effort += isIndependent
            ? new Effort { IndependenceMoves = now.Count, IndependenceMovesTaken = taken }
            : new Effort { EvolutionMoves = now.Count, EvolutionMovesTaken = taken };
    }

    // A member that cannot be run has no likelihood.
    private void Weigh(Particles particles)
    {
        double[] means = new double[_likelihood.Length];
        foreach (Member member in _expected.Run(particles, _cancellation))
        {
            double dispersion = _expected.Read(member, means);
            double log = member.Failure is null ? _likelihood.Log(means, dispersion) : double.NegativeInfinity;
            particles.LogLikelihoods[member.Index] = log;
            _runs.Add(member, hasFailed: !double.IsFinite(log));
        }
    }

    private double[] Predict(int periods)
    {
        double[] counts = new double[_task.Particles.Count * periods];
        foreach (Member member in _expected.Run(_task.Particles, _cancellation))
        {
            Span<double> row = counts.AsSpan(member.Index * periods, periods);
            double dispersion = _expected.Read(member, row);
            foreach (ref double count in row)
            {
                count = double.IsFinite(count) ? CountLikelihood.Draw(count, dispersion, _streams[member.Index]) : double.NaN;
            }

            _runs.Add(member, hasFailed: member.Failure is not null || double.IsNaN(row[^1]));
        }

        return counts;
    }
}
