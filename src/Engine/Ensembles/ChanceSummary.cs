using ZikaCluster.Engine.Summaries;

namespace ZikaCluster.Engine.Ensembles;

/// <summary>How well a stochastic measure's mean is known, and how much of its spread is chance. NaN is undefined.</summary>
internal sealed record ChanceFigures(double StandardError, double ChanceShare, bool IsTest, Histogram? Histogram);

/// <summary>Divides each measure's variance between and within the groups of repeats, over consecutive whole groups.</summary>
internal sealed class ChanceSummary(Arm arm)
{
    private const int BinnedMembers = 10_000;
    private const int BinnedMeasures = 6;
    private const int Bins = 40;

    private readonly Spread[] _spreads = new Spread[arm.Model.Measures.Count];
    private readonly int[] _binned =
        [.. arm.Model.Measures.Index().Where(IsBinned).Select(one => one.Index).Take(BinnedMeasures)];

    // By member, then measure.
    private readonly List<double> _sample = [];

    public void Reset()
    {
        Array.Clear(_spreads);
        _sample.Clear();
    }

    /// <summary>Takes the scalars of a range's members in order, of which the measures are the last.</summary>
    public void Add(int firstMember, ReadOnlySpan<double> scalars, int perMember)
    {
        int firstMeasure = perMember - _spreads.Length;
        for (int start = 0; start < scalars.Length; start += arm.Repeats * perMember)
        {
            for (int measure = 0; measure < _spreads.Length; measure++)
            {
                _spreads[measure] += Spread.OfGroup(scalars[(start + firstMeasure + measure)..], arm.Repeats, perMember);
            }
        }

        for (int member = 0; member * perMember < scalars.Length && firstMember + member < BinnedMembers; member++)
        {
            foreach (int measure in _binned)
            {
                _sample.Add(scalars[(member * perMember) + firstMeasure + measure]);
            }
        }
    }

    public void Write(ByteWriter writer)
    {
        writer.Write<Spread>(_spreads);
        writer.WriteCounted<double>(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_sample));
    }

    public void Merge(ref ByteReader reader)
    {
        ReadOnlySpan<Spread> later = reader.Read<Spread>(_spreads.Length);
        for (int measure = 0; measure < later.Length; measure++)
        {
            _spreads[measure] += later[measure];
        }

        _sample.AddRange(reader.ReadCounted<double>());
    }

    public ChanceFigures[] Finish() => [.. _spreads.Select(FiguresOf)];

    private static bool IsBinned((int Index, Measure Measure) one) => !one.Measure.IsTest && !one.Measure.Name.EndsWith(']');

    private ChanceFigures FiguresOf(Spread spread, int measure)
    {
        double standardError = Math.Sqrt(spread.Between / ((spread.Groups - 1) * spread.Members));
        double within = spread.Within / (spread.Members - spread.Groups);
        double whole = (spread.Between + spread.Within) / (spread.Members - 1);
        int column = Array.IndexOf(_binned, measure);
        double[] values =
            column < 0
                ? []
                : [.. _sample.Where((value, i) => i % _binned.Length == column && double.IsFinite(value))];
        Histogram? histogram = values.Length > 0 ? Histogram.OfAll(values, Bins) : null;
        return new ChanceFigures(standardError, Math.Min(1, within / whole), arm.Model.Measures[measure].IsTest, histogram);
    }

    /// <summary>Sums of squares, merged as in Chan, Golub and LeVeque (1983). Undefined members are left out.</summary>
    private readonly record struct Spread(double Groups, double Members, double Mean, double Between, double Within)
    {
        public static Spread OfGroup(ReadOnlySpan<double> values, int members, int stride)
        {
            Spread group = default;
            for (int member = 0; member < members; member++)
            {
                double value = values[member * stride];
                group += double.IsFinite(value) ? new Spread(1, 1, value, 0, 0) : default;
            }

            return group with { Groups = Math.Min(1, group.Groups), Between = 0, Within = group.Between };
        }

        public static Spread operator +(Spread a, Spread b)
        {
            if (a.Members == 0 || b.Members == 0)
            {
                return a.Members == 0 ? b : a;
            }

            double members = a.Members + b.Members;
            double gap = b.Mean - a.Mean;
            double between = a.Between + b.Between + (gap * gap * a.Members * b.Members / members);
            double mean = a.Mean + (gap * b.Members / members);
            return new Spread(a.Groups + b.Groups, members, mean, between, a.Within + b.Within);
        }
    }
}
