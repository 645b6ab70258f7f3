using MathNet.Numerics.Statistics;
using MemoryPack;
using ZikaCluster.Engine.Sampling;

namespace ZikaCluster.Engine.Inference;

/// <summary>
/// How far a fit has come. <c>Stay</c> counts the rounds at the present power, or those towards the next sweep.
/// </summary>
internal record struct SmcState(
    int Round,
    int TemperingRounds,
    int Stages,
    int Stay,
    int RoundsPerSweep,
    double Power,
    double EvolutionScale,
    double LogEvidence,
    double PriorFailures,
    Effort Effort
);

[MemoryPackable]
internal sealed partial record SmcCheckpoint(
    SmcState State,
    string FailureReason,
    Particles Now,
    Particles Anchors,
    List<Particles> Sweeps
);

/// <summary>
/// Tempered sequential Monte Carlo (Del Moral, Doucet and Jasra 2006), as a machine that hands out rounds of tasks. The
/// particles go from the prior to the posterior in stages, then run on as chains whose sweeps are the draws. A round depends on
/// the rounds before it alone, so threads, silos and restarts change no bit.
/// </summary>
internal sealed class SmcSampler
{
    public const int Sweeps = 8;
    private const int PerTask = 64;
    private const int MovesPerRound = 6;
    private const int MostRoundsPerStage = 16;
    private const int MostRounds = 600;

    // A stage ends when particles have all but forgotten where resampling put them.
    private const double MixedCorrelation = 0.25;
    private const double WantedAcceptance = 0.25;

    // The best scale for a normal target is this over the root of twice the dimensions (ter Braak 2006).
    private const double NormalScale = 2.38;
    private const double LeastScale = 1e-4;
    private const double GreatestScale = 2;
    private const double ScaleGain = 3;

    private readonly Fit _fit;
    private readonly List<Particles> _sweeps = [];
    private Particles _now;
    private Particles _anchors;
    private SmcState _state;

    /// <summary>Starts from the prior, or from a checkpoint if that is not empty.</summary>
    public SmcSampler(Fit fit, ReadOnlySpan<byte> checkpoint)
    {
        _fit = fit;
        if (checkpoint.IsEmpty)
        {
            _anchors = _now = Prior(fit, fit.Particles);
            _state = new SmcState { EvolutionScale = NormalScale / Math.Sqrt(2 * _now.Dimensions) };
            return;
        }

        (_state, FailureReason, _now, _anchors, _sweeps) = MemoryPackSerializer.Deserialize<SmcCheckpoint>(checkpoint)!;
    }

    public SmcState State => _state;

    /// <summary>That of the first member that could not be run.</summary>
    public string FailureReason { get; private set; } = "";

    /// <summary>Each holds one draw of every chain.</summary>
    public IReadOnlyList<Particles> Draws => _sweeps;

    public bool IsDone => _sweeps.Count == Sweeps;

    public bool WasCutShort => _state.TemperingRounds > MostRounds;

    public static Particles Prior(Fit fit, int count)
    {
        int dimensions = fit.Arm.Model.Levels.Length;
        var random = new RandomStream(fit.Arm.Seed, RandomStream.PriorRound, particle: 0);
        return new Particles(
            dimensions,
            [.. Enumerable.Range(0, count * dimensions).Select(_ => random.NextNormal())],
            new double[count]
        );
    }

    public static ParticleTask[] Split(ParticleTask whole) =>
        [
            .. Enumerable
                .Range(0, whole.Particles.Count)
                .Chunk(PerTask)
                .Select(part => whole with { First = part[0], Particles = whole.Particles.Pick(part) }),
        ];

    public ParticleTask[] NextRound()
    {
        if (_state.Round == 0)
        {
            return Split(new ParticleTask(ParticleTaskKind.Weigh, Round: 0, First: 0, _now));
        }

        var proposal = Proposal.For(_now, _state.EvolutionScale);
        var moves = new ParticleTask(ParticleTaskKind.Move, _state.Round, First: 0, _now, MovesPerRound, _state.Power, proposal);
        return Split(moves);
    }

    /// <summary>Takes the results to a round's tasks, in their order.</summary>
    public void Accept(IReadOnlyList<ParticleResult> results)
    {
        var effort = Effort.Of(results);
        _now = Particles.Join([.. results.Select(result => result.Particles)]);
        FailureReason = results
            .Select(result => result.FailureReason)
            .Prepend(FailureReason)
            .FirstOrDefault(reason => reason.Length > 0, "");
        _state.Round++;
        _state.Stay++;
        _state.Effort += effort;
        if (_state.Round == 1)
        {
            if (effort.Failures >= _now.Count)
            {
                throw new FitException(Findings.NoPriorDrawRuns(_now.Count, FailureReason));
            }

            _state.PriorFailures = (double)effort.Failures / _now.Count;
            BeginStage();
            return;
        }

        double acceptance = (double)effort.EvolutionMovesTaken / effort.EvolutionMoves;
        double scale = _state.EvolutionScale * Math.Exp(ScaleGain * (acceptance - WantedAcceptance));
        _state.EvolutionScale = Math.Clamp(scale, LeastScale, GreatestScale);
        if (_state.RoundsPerSweep > 0)
        {
            Sweep();
            return;
        }

        _state.TemperingRounds++;
        if (IsMixed() || _state.Stay >= MostRoundsPerStage || WasCutShort)
        {
            BeginStage();
        }
    }

    public byte[] ToCheckpoint() =>
        MemoryPackSerializer.Serialize(new SmcCheckpoint(_state, FailureReason, _now, _anchors, _sweeps));

    private void BeginStage()
    {
        if (_state.Power >= 1)
        {
            (_state.RoundsPerSweep, _state.Stay) = (_state.Stay, 0);
            return;
        }

        double left = 1 - _state.Power;
        double rise = WasCutShort ? left : Tempering.Rise(_now.LogLikelihoods, left);
        var random = new RandomStream(_fit.Arm.Seed, _state.Round, particle: -1);
        (_now, double logMeanWeight) = Tempering.Resample(_now, rise, random);
        _anchors = _now;
        _state = _state with
        {
            Stages = _state.Stages + 1,
            Stay = 0,
            Power = rise == left ? 1 : _state.Power + rise,
            LogEvidence = _state.LogEvidence + logMeanWeight,
        };
    }

    private void Sweep()
    {
        if (_state.Stay >= _state.RoundsPerSweep)
        {
            _sweeps.Add(_now);
            _state.Stay = 0;
        }

        // Chains that have not mixed get another try, with more moves between their draws.
        if (IsDone && _state.RoundsPerSweep < MostRoundsPerStage && !Convergence.Of(_sweeps).Holds)
        {
            _sweeps.Clear();
            _state.RoundsPerSweep = Math.Min(MostRoundsPerStage, 3 * _state.RoundsPerSweep);
        }
    }

    private bool IsMixed()
    {
        for (int dimension = 0; dimension <= _now.Dimensions; dimension++)
        {
            if (Correlation.Pearson(_anchors.Column(dimension), _now.Column(dimension)) > MixedCorrelation)
            {
                return false;
            }
        }

        return true;
    }
}
