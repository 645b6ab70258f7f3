namespace ZikaCluster.Reports;

/// <summary>An output with too many cells for a chart each, and the baseline's median of each on every row.</summary>
internal sealed class CellFamily(string name, IEnumerable<string> cells)
{
    /// <summary>Up to so many are shown one by one.</summary>
    public const int Few = 12;

    private readonly Dictionary<string, List<double>> _medians = cells.ToDictionary(cell => cell, _ => new List<double>());

    public string Name => name;

    public List<double> Days { get; } = [];

    public int Count => _medians.Count;

    /// <summary>A name without its labels.</summary>
    public static string NameOf(string cell) => cell.EndsWith(']') ? cell.Split('[')[0] : cell;

    public static IEnumerable<IGrouping<string, string>> Among(IEnumerable<string> names) =>
        names.GroupBy(NameOf).Where(cells => cells.Count() > Few);

    public void Add(string cell, double day, double median)
    {
        List<double> medians = _medians[cell];
        medians.Add(double.IsFinite(median) ? median : double.NaN);
        if (medians.Count > Days.Count)
        {
            Days.Add(day);
        }
    }

    /// <summary>By their peaks, the highest first. A cell that is never defined is left out.</summary>
    public IEnumerable<RankedCell> Ranked() =>
        _medians
            .Where(cell => cell.Value.Exists(double.IsFinite))
            .Select(cell => new RankedCell(cell.Key[(name.Length + 1)..^1], cell.Value))
            .OrderByDescending(cell => cell.Peak);
}

internal sealed record RankedCell(string Labels, List<double> Medians)
{
    public double Peak { get; } = Medians.Max();

    public int PeakRow => Medians.IndexOf(Peak);
}
