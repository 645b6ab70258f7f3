using MathNet.Numerics.Statistics;
using ZikaCluster.Models.Fitting;

namespace ZikaCluster.Engine.Fitting;

/// <summary>A fit could not be made. The message is fit for users.</summary>
internal sealed class FitException(string message) : Exception(message);

/// <summary>
/// How far a fit has come. <c>Stay</c> counts the rounds at the present power, or those towards the next sweep.
/// </summary>
internal record struct Course(
    int Round,
    int TemperingRounds,
    int Stages,
    int Stay,
    int RoundsPerSweep,
    double Power,
    double HopShare,
    double LogEvidence,
    double PriorFailures,
    Effort Effort
);

/// <summary>
/// Tempered sequential Monte Carlo (Del Moral, Doucet and Jasra 2006), as a machine that hands out rounds of errands. The
/// particles go from the prior to the posterior in stages, then run on as chains whose sweeps are the draws. A round depends on
/// the rounds before it alone, so threads, silos and restarts change no bit.
/// </summary>
internal sealed class Population
{
    public const int Sweeps = 8;
    private const int PerErrand = 64;
    private const int MovesPerRound = 6;
    private const int MostRoundsPerStage = 16;
    private const int MostRounds = 600;

    // A stage ends when particles have all but forgotten where resampling put them.
    private const double MixedCorrelation = 0.25;
    private const double WantedHops = 0.25;

    private readonly Fit _fit;
    private readonly List<Particles> _sweeps = [];
    private Particles _now;
    private Particles _anchors;
    private Course _course;

    /// <summary>Starts from the prior, or from a checkpoint if that is not empty.</summary>
    public Population(Fit fit, ReadOnlySpan<byte> checkpoint)
    {
        _fit = fit;
        if (checkpoint.IsEmpty)
        {
            _anchors = _now = Prior(fit, fit.Particles);
            _course = new Course { HopShare = 2.38 / Math.Sqrt(2 * _now.Dimensions) };
            return;
        }

        var reader = new ByteReader(checkpoint);
        (_course, FailureReason, _now, _anchors) = (
            reader.Read<Course>(),
            reader.ReadText(),
            Particles.Read(ref reader),
            Particles.Read(ref reader)
        );
        for (int sweeps = reader.Read<int>(); sweeps > 0; sweeps--)
        {
            _sweeps.Add(Particles.Read(ref reader));
        }
    }

    public Course Course => _course;

    /// <summary>That of the first member that could not be run.</summary>
    public string FailureReason { get; private set; } = "";

    /// <summary>Each holds one draw of every chain.</summary>
    public IReadOnlyList<Particles> Draws => _sweeps;

    public bool IsDone => _sweeps.Count == Sweeps;

    public bool WasCutShort => _course.TemperingRounds > MostRounds;

    public static Particles Prior(Fit fit, int count)
    {
        int dimensions = fit.Arm.Model.Levels.Length;
        var chance = new Chance(fit.Arm.Seed, round: -1, particle: 0);
        return new Particles(
            dimensions,
            [.. Enumerable.Range(0, count * dimensions).Select(_ => chance.NextNormal())],
            new double[count]
        );
    }

    public static Errand[] Split(Errand whole) =>
        [
            .. Enumerable
                .Range(0, whole.Particles.Count)
                .Chunk(PerErrand)
                .Select(part => whole with { First = part[0], Particles = whole.Particles.Pick(part) }),
        ];

    public Errand[] NextRound() =>
        Split(
            _course.Round == 0
                ? new Errand(ErrandKind.Weigh, Round: 0, First: 0, _now)
                : new Errand(
                    ErrandKind.Move,
                    _course.Round,
                    First: 0,
                    _now,
                    MovesPerRound,
                    _course.Power,
                    Proposal.For(_now, _course.HopShare)
                )
        );

    /// <summary>Takes the replies to a round's errands, in their order.</summary>
    public void Accept(IReadOnlyList<ErrandReply> replies)
    {
        Effort effort = replies.Aggregate(default(Effort), (sum, reply) => sum + reply.Effort);
        _now = Particles.Join([.. replies.Select(reply => reply.Particles)]);
        FailureReason = replies
            .Select(reply => reply.FailureReason)
            .Prepend(FailureReason)
            .FirstOrDefault(reason => reason.Length > 0, "");
        _course = _course with { Round = _course.Round + 1, Stay = _course.Stay + 1, Effort = _course.Effort + effort };
        if (_course.Round == 1)
        {
            _course.PriorFailures =
                effort.Failures < _now.Count
                    ? (double)effort.Failures / _now.Count
                    : throw new FitException(
                        $"none of {_now.Count} draws from the priors could be run; in the first, {FailureReason}"
                    );
            BeginStage();
            return;
        }

        _course.HopShare = Math.Clamp(
            _course.HopShare * Math.Exp(3 * (((double)effort.HopsTaken / effort.Hops) - WantedHops)),
            1e-4,
            2
        );
        if (_course.RoundsPerSweep > 0)
        {
            Sweep();
            return;
        }

        _course.TemperingRounds++;
        if (IsMixed() || _course.Stay >= MostRoundsPerStage || WasCutShort)
        {
            BeginStage();
        }
    }

    public ReadOnlyMemory<byte> ToCheckpoint()
    {
        var writer = new ByteWriter();
        writer.Write(_course);
        writer.WriteText(FailureReason);
        _now.Write(writer);
        _anchors.Write(writer);
        writer.Write(_sweeps.Count);
        _sweeps.ForEach(sweep => sweep.Write(writer));
        return writer.Written;
    }

    private void BeginStage()
    {
        if (_course.Power >= 1)
        {
            (_course.RoundsPerSweep, _course.Stay) = (_course.Stay, 0);
            return;
        }

        double left = 1 - _course.Power,
            rise = WasCutShort ? left : Tempering.Rise(_now.LogLikelihoods, left);
        (_now, double logMeanWeight) = Tempering.Resample(_now, rise, new Chance(_fit.Arm.Seed, _course.Round, particle: -1));
        _anchors = _now;
        _course = _course with
        {
            Stages = _course.Stages + 1,
            Stay = 0,
            Power = rise == left ? 1 : _course.Power + rise,
            LogEvidence = _course.LogEvidence + logMeanWeight,
        };
    }

    private void Sweep()
    {
        if (_course.Stay >= _course.RoundsPerSweep)
        {
            _sweeps.Add(_now);
            _course.Stay = 0;
        }

        // Chains that have not mixed get another try, with more moves between their draws.
        if (IsDone && _course.RoundsPerSweep < MostRoundsPerStage && !Convergence.Of(_sweeps).Holds)
        {
            _sweeps.Clear();
            _course.RoundsPerSweep = Math.Min(MostRoundsPerStage, 3 * _course.RoundsPerSweep);
        }
    }

    private bool IsMixed() =>
        !Enumerable
            .Range(0, _now.Dimensions + 1)
            .Any(dimension => Correlation.Pearson(_anchors.Column(dimension), _now.Column(dimension)) > MixedCorrelation);
}
