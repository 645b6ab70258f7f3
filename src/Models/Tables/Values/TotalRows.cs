namespace ZikaCluster.Models.Tables;

/// <summary>
/// The words by which a row may be a total, and a bit for each column that has them. A doubtful column's are such as
/// "All Saints", which may as well be a place.
/// </summary>
internal sealed record TotalLabel(string Words, ulong Sure, ulong Doubtful)
{
    public static TotalLabel None { get; } = new("", 0, 0);

    public ulong Columns => Sure | Doubtful;
}

/// <summary>
/// Finds the rows that add up others, and would count their cases twice. One is left out only if the others add up to it.
/// </summary>
internal sealed class TotalRows(int[] labelColumns)
{
    private const int LongestLabel = 40;
    private const int MostRemembered = 100_000;
    private const int MostLabels = 200;
    private const double Rounding = 1e-12;

    private readonly int[] _columns = [.. labelColumns.Take(64)];
    private readonly Dictionary<string, bool> _isLabel = [];
    private readonly Dictionary<string, TotalLabel> _labels = [];
    private readonly HashSet<TotalLabel> _provenTotals = [];

    /// <summary>How many rows have been left out, and the line of the first.</summary>
    public RowSum LeftOut { get; } = new();

    public bool IsLabel(string cell)
    {
        if (cell.Length is 0 or > LongestLabel || char.IsAsciiDigit(cell[0]))
        {
            return false;
        }

        if (!_isLabel.TryGetValue(cell, out bool isLabel))
        {
            isLabel = Headings.IsTotal(cell) || Headings.IsAll(cell);
            if (_isLabel.Count < MostRemembered)
            {
                _isLabel[cell] = isLabel;
            }
        }

        return isLabel;
    }

    public TotalLabel LabelOf(Row row)
    {
        string key = "";
        foreach (int column in _columns)
        {
            key = IsLabel(row[column]) ? $"{key}{column}:{row[column]}\n" : key;
        }

        if (key.Length == 0)
        {
            return TotalLabel.None;
        }

        // Past so many, labels differ by their columns alone.
        if (!_labels.TryGetValue(key, out TotalLabel? label))
        {
            label = Describe(row, keepsWords: _labels.Count < MostLabels);
            if (_labels.Count < MostRemembered)
            {
                _labels[key] = label;
            }
        }

        return label;
    }

    /// <summary>Takes a doubtful label for a total's if it equals the other rows on most of the dates that have cases.</summary>
    public void Judge(IEnumerable<DateRows> dates)
    {
        Dictionary<TotalLabel, int> votes = [];
        foreach (DateRows date in dates.Where(date => date.Parts.Count > 1))
        {
            ulong common = CommonColumns(date);
            double notSurelyTotals = 0;
            foreach ((TotalLabel label, RowSum sum) in date.Parts)
            {
                notSurelyTotals += (label.Sure & ~common) == 0 ? sum.Sum : 0;
            }

            foreach ((TotalLabel label, RowSum sum) in date.Parts)
            {
                if (notSurelyTotals > 0 && (label.Doubtful & ~common) != 0)
                {
                    bool equalsOthers = sum.Sum == notSurelyTotals - sum.Sum;
                    votes[label] = votes.GetValueOrDefault(label) + (equalsOthers ? 1 : -1);
                }
            }
        }

        _provenTotals.UnionWith(votes.Where(entry => entry.Value > 0).Select(entry => entry.Key));
    }

    /// <summary>The rows of a date that are data, and the first total among the others that they do not add up to.</summary>
    public (RowSum Data, (string Label, RowSum Sum)? Mismatch) Split(DateRows date)
    {
        ulong common = CommonColumns(date);
        var byColumns = date.Parts.ToLookup(part => TotalColumns(part.Label) & ~common);
        bool hasData = byColumns.Contains(0);
        RowSum data = Together(hasData ? byColumns[0] : date.Parts);
        (string, RowSum)? mismatch = null;
        foreach (var totals in byColumns.Where(group => hasData && group.Key != 0))
        {
            RowSum sum = Together(totals);
            LeftOut.Add(sum);
            mismatch ??= AddsUp(data, sum) ? null : (totals.First().Label.Words, sum);
        }

        return (data, mismatch);
    }

    // A column that says "all" on every row sets none apart.
    private static ulong CommonColumns(DateRows date) =>
        date.Parts.Aggregate(ulong.MaxValue, (common, part) => common & part.Label.Columns);

    private static RowSum Together(IEnumerable<(TotalLabel Label, RowSum Sum)> parts)
    {
        var together = new RowSum();
        foreach ((_, RowSum sum) in parts)
        {
            together.Add(sum);
        }

        return together;
    }

    // Subtotals and a grand total each count every case once.
    private static bool AddsUp(RowSum data, RowSum totals)
    {
        if (data.Missing > 0 || totals.Missing > 0)
        {
            return totals.Missing > 0 || totals.Sum >= data.Sum;
        }

        double ratio = data.Sum == 0 ? 1 : totals.Sum / data.Sum;
        double times = Math.Clamp(Math.Round(ratio), 1, totals.Rows);
        double excess = totals.Sum - (times * data.Sum);
        return Math.Abs(excess) <= Rounding * Math.Abs(totals.Sum);
    }

    private ulong TotalColumns(TotalLabel label) => _provenTotals.Contains(label) ? label.Columns : label.Sure;

    private TotalLabel Describe(Row row, bool keepsWords)
    {
        TotalLabel label = TotalLabel.None;
        List<string> words = [];
        for (int bit = 0; bit < _columns.Length; bit++)
        {
            string cell = row[_columns[bit]];
            if (IsLabel(cell))
            {
                bool isDoubtful = !Headings.IsTotal(cell) && cell.Contains(' ');
                ulong mask = 1UL << bit;
                label = isDoubtful ? label with { Doubtful = label.Doubtful | mask } : label with { Sure = label.Sure | mask };
                words.Add(cell);
            }
        }

        return label with { Words = keepsWords ? string.Join(", ", words) : "total" };
    }
}
