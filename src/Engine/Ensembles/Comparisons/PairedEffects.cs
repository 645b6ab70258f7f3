using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>Summarises, member by member, how an arm's measures differ from the baseline's.</summary>
internal sealed unsafe class PairedEffects
{
    private const int BatchSize = 16;

    // As for an arm's own measures, the sketch is fine enough for an effect that few pairs define.
    private const int Margin = 64;

    private readonly int _measures;
    private readonly int _members;
    private readonly Summary _summary;
    private readonly long[] _lower;

    public PairedEffects(int measures, int members)
    {
        (_measures, _members, _lower) = (measures, members, new long[measures]);
        _summary = new Summary(1, 2 * measures, isExact: members <= Limits.StoredMembers, members)
        {
            Expected = (double)members / Margin,
        };
    }

    /// <summary>Takes the same members of both arms.</summary>
    public void Add(MemberTable baseline, MemberTable arm)
    {
        int length = CellBatch.Padded(2 * _measures);
        int[] blocks = [.. CellBatch.BlocksOf(0, 2 * _measures)];
        Span<nint> pairs = stackalloc nint[BatchSize];
        fixed (double* cells = new double[BatchSize * length])
        {
            for (int first = 0; first < arm.Count; first += BatchSize)
            {
                int count = Math.Min(BatchSize, arm.Count - first);
                for (int i = 0; i < count; i++)
                {
                    double* pair = cells + (i * length);
                    pairs[i] = (nint)pair;
                    for (int measure = 0; measure < _measures; measure++)
                    {
                        double from = baseline.Measure(first + i, measure);
                        double difference = arm.Measure(first + i, measure) - from;
                        pair[measure] = difference;
                        pair[_measures + measure] = 100 * difference / from;
                        _lower[measure] += difference < 0 ? 1 : 0;
                    }
                }

                _summary.Add(new CellBatch(pairs[..count], blocks));
            }
        }
    }

    public ArmEffects Finish()
    {
        double[] lowerShares = new double[_measures];
        for (int measure = 0; measure < _measures; measure++)
        {
            lowerShares[measure] = _lower[measure] / _summary.CountOf(0, measure);
        }

        return new ArmEffects(_summary.Finish(), lowerShares);
    }

    /// <summary>
    /// Pairs that a failure or an undefined measure breaks are warned of by their arms. A baseline of zero is not.
    /// </summary>
    public IEnumerable<Finding> Warnings(IReadOnlyList<Measure> measures, bool hasChance)
    {
        for (int measure = 0; measure < _measures; measure++)
        {
            double differences = _summary.CountOf(0, measure);
            double percentages = _summary.CountOf(0, _measures + measure);
            if (percentages < differences && !(hasChance && measures[measure].IsTest))
            {
                yield return Findings.EffectWithoutPercentage(measures[measure].Name, differences - percentages, _members);
            }
        }
    }
}
