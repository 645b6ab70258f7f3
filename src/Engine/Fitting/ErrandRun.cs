using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Engine.Solvers;
using ZikaCluster.Models.Fitting;

namespace ZikaCluster.Engine.Fitting;

/// <summary>Runs an errand on the calling thread. Its particles move in step, so that each move fills the vector lanes.</summary>
internal sealed class ErrandRun
{
    // A thread's next errand is nearly always of the same fit.
    [ThreadStatic]
    private static (ExpectedCounts Model, CountLikelihood Likelihood)? _last;

    private readonly Errand _errand;
    private readonly ExpectedCounts _model;
    private readonly CountLikelihood _likelihood;
    private readonly Chance[] _chances;
    private readonly CancellationToken _cancellation;
    private Effort _effort;
    private string _failureReason = "";

    private ErrandRun(CompiledArm compiled, Fit fit, Errand errand, CancellationToken cancellation)
    {
        if (_last?.Model.Compiled != compiled)
        {
            _last = (
                new ExpectedCounts(
                    compiled,
                    fit,
                    errand.Kind == ErrandKind.Predict ? fit.Observations.Concat(fit.Targets) : fit.Observations
                ),
                new CountLikelihood([.. fit.Observations.Select(row => row.Count)])
            );
        }

        (_errand, (_model, _likelihood), _cancellation) = (errand, _last!.Value, cancellation);
        _chances =
        [
            .. Enumerable
                .Range(errand.First, errand.Particles.Count)
                .Select(particle => new Chance(fit.Arm.Seed, errand.Round, particle)),
        ];
    }

    /// <summary>The arm is the fit's own, or for predictions its forecast's.</summary>
    public static ErrandReply Run(
        CompiledArm compiled,
        Fit fit,
        Errand errand,
        CancellationToken cancellation,
        Action? giveWay = null
    )
    {
        var run = new ErrandRun(compiled, fit, errand, cancellation);
        if (errand.Kind == ErrandKind.Weigh)
        {
            run.Weigh(errand.Particles);
        }

        for (int move = 0; move < errand.Moves; move++)
        {
            giveWay?.Invoke();
            run.Move(isLeap: move % 3 != 1);
        }

        double[] predictions = errand.Kind == ErrandKind.Predict ? run.Predict(fit.Observations.Count + fit.Targets.Count) : [];
        return new ErrandReply(errand.Particles, predictions, run._effort, run._failureReason);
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

    private void Move(bool isLeap)
    {
        Particles now = _errand.Particles;
        var proposed = new Particles(now.Dimensions, new double[now.Points.Length], new double[now.Count]);
        double[] bias = new double[now.Count];
        for (int i = 0; i < now.Count; i++)
        {
            if (isLeap)
            {
                bias[i] = _errand.Proposal!.Leap(now[i], proposed[i], _chances[i]);
            }
            else
            {
                _errand.Proposal!.Hop(now[i], proposed[i], _chances[i]);
            }
        }

        Weigh(proposed);
        int taken = 0;
        for (int i = 0; i < now.Count; i++)
        {
            double gain =
                (_errand.Power * (proposed.LogLikelihoods[i] - now.LogLikelihoods[i])) + LogPrior(proposed[i]) - LogPrior(now[i]);
            if (Math.Log(_chances[i].NextDouble()) < gain + bias[i])
            {
                proposed[i].CopyTo(now[i]);
                now.LogLikelihoods[i] = proposed.LogLikelihoods[i];
                taken++;
            }
        }

        _effort += isLeap
            ? new Effort { Leaps = now.Count, LeapsTaken = taken }
            : new Effort { Hops = now.Count, HopsTaken = taken };
    }

    // A member that cannot be run has no likelihood.
    private void Weigh(Particles particles)
    {
        double[] means = new double[_likelihood.Length];
        for (int first = 0; first < particles.Count; first += Batch.Size)
        {
            foreach (Member member in _model.Run(particles, first, _cancellation))
            {
                double dispersion = _model.Read(member, means);
                double log = member.Stoppage is null ? _likelihood.Log(means, dispersion) : double.NegativeInfinity;
                particles.LogLikelihoods[member.Index] = log;
                Count(member, hasFailed: !double.IsFinite(log));
            }
        }
    }

    private double[] Predict(int periods)
    {
        double[] counts = new double[_errand.Particles.Count * periods];
        for (int first = 0; first < _errand.Particles.Count; first += Batch.Size)
        {
            foreach (Member member in _model.Run(_errand.Particles, first, _cancellation))
            {
                Span<double> row = counts.AsSpan(member.Index * periods, periods);
                double dispersion = _model.Read(member, row);
                foreach (ref double count in row)
                {
                    count = double.IsFinite(count) ? CountLikelihood.Draw(count, dispersion, _chances[member.Index]) : double.NaN;
                }

                Count(member, hasFailed: member.Stoppage is not null || double.IsNaN(row[^1]));
            }
        }

        return counts;
    }

    private void Count(Member member, bool hasFailed)
    {
        _effort += new Effort { Evaluations = 1, Failures = hasFailed ? 1 : 0 };
        if (hasFailed && _failureReason.Length == 0)
        {
            _failureReason = member.Stoppage?.Reason() ?? $"{_model.Compiled.Arm.Outputs[0].Name} is not a finite number";
        }
    }
}
