namespace ZikaCluster.Models.Tables;

/// <summary>
/// Finds a row that adds up others with no word to say so, as a region's does above its towns, or a country's among them. Each
/// label's counts are summed with a scrambled weight for each date, so that equal sums mean equal counts on every date.
/// </summary>
internal sealed class Subtotals(int[] labelColumns)
{
    private const int MostLabels = 100_000;

    // With fewer, neighbours could add up to a row by chance.
    private const int LeastCases = 20;
    private const int LeastDates = 3;

    private readonly OrderedDictionary<string, Label> _labels = [];

    public void Add(Row row, double time, double count)
    {
        string name = labelColumns is [var only] ? row[only] : row.Joined(labelColumns, ", ");
        if (!_labels.TryGetValue(name, out Label? label) && _labels.Count < MostLabels)
        {
            _labels[name] = label = new Label(name, row.Line);
        }

        if (label is not null && count > 0)
        {
            label.Cases += count;
            label.Dates++;
            label.Weighted += (ulong)count * WeightOf(time);
        }
    }

    /// <summary>The first label that equals all the others, or two or more that stand next to it.</summary>
    public (string Name, int Line)? Find()
    {
        Label[] labels = [.. _labels.Values.Where(label => label.Cases > 0)];
        ulong[] before = new ulong[labels.Length + 1];
        Dictionary<ulong, int> countBefore = new() { [0] = 0 };
        for (int i = 0; i < labels.Length; i++)
        {
            before[i + 1] = before[i] + labels[i].Weighted;
            countBefore[before[i + 1]] = i + 1;
        }

        for (int i = 0; i < labels.Length; i++)
        {
            ulong own = labels[i].Weighted;
            bool leads = countBefore.TryGetValue(before[i + 1] + own, out int end) && end >= i + 3;
            bool follows = countBefore.TryGetValue(before[i] - own, out int start) && start <= i - 2;
            bool isAll = labels.Length > 2 && 2 * own == before[^1];
            bool isBeyondChance = labels[i] is { Cases: >= LeastCases, Dates: >= LeastDates };
            if (isBeyondChance && (leads || follows || isAll))
            {
                return (labels[i].Name, labels[i].Line);
            }
        }

        return null;
    }

    // The finaliser of SplitMix64 (Steele, Lea and Flood 2014).
    private static ulong WeightOf(double time)
    {
        ulong bits = (ulong)(long)time + 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private sealed record Label(string Name, int Line)
    {
        public double Cases { get; set; }

        public int Dates { get; set; }

        public ulong Weighted { get; set; }
    }
}
