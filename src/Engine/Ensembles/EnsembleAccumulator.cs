using System.Runtime.InteropServices;
using ZikaCluster.Engine.Computations;
using ZikaCluster.Engine.Simulation;
using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>What is kept of some consecutive members: of one range, or of all the ranges merged so far.</summary>
internal sealed class EnsembleAccumulator
{
    public const int ListedFailures = 1_000;

    // Scalars are few, so they can afford a sketch fine enough for a measure that few members define.
    private const int ScalarMargin = 64;

    private readonly Arm _arm;
    private readonly Summary _bands;
    private readonly Summary _scalars;
    private readonly List<double> _trajectories = [];
    private readonly List<Failure> _failures = [];

    public EnsembleAccumulator(Arm arm, int mostMembers)
    {
        _arm = arm;
        Events = new EventCounts(arm);
        Chance = arm.Stochastic is null ? null : new ChanceSummary(arm);
        ScalarCount = arm.Model.Uncertain.Length + arm.Model.Measures.Count;
        _bands = new Summary(
            arm.Members > 1 ? arm.Outputs.Count : 0,
            arm.Days.Length,
            arm.Members <= Limits.ExactBandMembers,
            mostMembers
        );
        _scalars = new Summary(1, ScalarCount, arm.Members <= Limits.StoredMembers, mostMembers);
    }

    /// <summary>For merging all of an arm's ranges, in order.</summary>
    public EnsembleAccumulator(Arm arm)
        : this(arm, arm.Members) { }

    public EventCounts Events { get; }

    /// <summary>Null unless the members are stochastic.</summary>
    public ChanceSummary? Chance { get; }

    public int ScalarCount { get; }

    public int Members { get; private set; }

    public int Failed { get; private set; }

    /// <summary>Empties it for another range, whose batches have the given <see cref="BatchOverlap"/>.</summary>
    public void Reset(int range, double overlap)
    {
        _bands.Overlap = overlap;
        (Members, Failed) = (0, 0);
        _trajectories.Clear();
        _failures.Clear();
        Events.Reset();
        Chance?.Reset();
        ulong salt = (ulong)(range + 1) << 8;
        _bands.Reset(salt);
        _scalars.Reset(salt);
    }

    /// <summary>Counts some members, and summarises those of them that did not fail.</summary>
    public void Add(int members, CellBatch rows, CellBatch scalars)
    {
        Count(members, members - rows.Members.Length);
        _bands.Add(rows);
        _scalars.Add(scalars);
    }

    /// <summary>Takes one output of one member. Its rows from a failure on are undefined.</summary>
    public void AddTrajectory(ReadOnlySpan<double> rows, MemberFailure? failure)
    {
        for (int row = 0; row < rows.Length; row++)
        {
            bool hasFailed = _arm.Days[row] >= failure?.Day;
            _trajectories.Add(double.IsFinite(rows[row]) && !hasFailed ? rows[row] : double.NaN);
        }
    }

    /// <summary>They may come in any order, and those of the lowest indices are listed.</summary>
    public void AddFailure(int member, MemberFailure failure, ReadOnlySpan<double> scalars)
    {
        if (_failures.Count == ListedFailures)
        {
            if (member >= _failures[^1].Member)
            {
                return;
            }

            _failures.RemoveAt(ListedFailures - 1);
        }

        Finding reason = failure.Reason();
        double[] draws = [.. scalars[.._arm.Model.Uncertain.Length]];
        int place = _failures.FindLastIndex(other => other.Member < member) + 1;
        _failures.Insert(place, new Failure(member, failure.Day, reason.Text, draws, reason.Code));
    }

    public void Shrink()
    {
        _bands.Shrink(Members - Failed);
        _scalars.Shrink(Members - Failed);
    }

    public void Write(ByteWriter writer)
    {
        writer.Write<int>([Members, Failed, _failures.Count]);
        foreach (Failure failure in _failures)
        {
            writer.Write(failure.Member);
            writer.Write(failure.Day);
            writer.WriteText(failure.Reason);
            writer.WriteCounted<double>(failure.Values);
            writer.WriteText(failure.Code);
        }

        writer.WriteCounted<double>(CollectionsMarshal.AsSpan(_trajectories));
        Events.Write(writer);
        Chance?.Write(writer);
        _scalars.Write(writer);
        _bands.Write(writer);
    }

    /// <summary>Appends the members that come next. Merging a checkpoint into an empty one restores it.</summary>
    public void Merge(ref ByteReader reader)
    {
        ReadOnlySpan<int> counts = reader.Read<int>(3);
        Count(counts[0], counts[1]);
        for (int listed = 0; listed < counts[2]; listed++)
        {
            var failure = new Failure(
                reader.Read<int>(),
                reader.Read<double>(),
                reader.ReadText(),
                [.. reader.ReadCounted<double>()],
                reader.ReadText()
            );
            if (_failures.Count < ListedFailures)
            {
                _failures.Add(failure);
            }
        }

        _trajectories.AddRange(reader.ReadCounted<double>());
        Events.Merge(ref reader);
        Chance?.Merge(ref reader);
        _scalars.Merge(ref reader);
        _bands.Merge(ref reader);
    }

    public ArmResult Finish()
    {
        int succeeded = Members - Failed;
        Finding[] warnings =
        [
            .. new EnsembleWarnings(_arm, succeeded).Of(_bands, _scalars, _trajectories),
            .. Events.Warnings(succeeded),
        ];
        return new ArmResult
        {
            Members = Members,
            Failed = Failed,
            Failures = _failures,
            Warnings = StoredWarnings.Texts(warnings),
            WarningCodes = StoredWarnings.Codes(warnings),
            Days = _arm.Days,
            Outputs = [.. _arm.Outputs.Select(output => output.Name)],
            Parameters = [.. _arm.Model.Uncertain.Select(symbol => symbol.Label)],
            Measures = [.. _arm.Model.Measures.Select(measure => measure.Name)],
            ScalarStatistics = _scalars.Finish(),
            Chance = Chance?.Finish(),
            Bands = _bands.Finish(),
            Trajectories = [.. _trajectories],
        };
    }

    // The sketches' error is a share of the members that succeed, so many failures call for finer ones.
    private void Count(int members, int failed)
    {
        Members += members;
        Failed += failed;
        double expected = (double)_arm.Members * (Members - Failed) / Math.Max(1, Members);
        _bands.Expected = expected;
        _scalars.Expected = expected / ScalarMargin;
    }
}
