namespace ZikaCluster.Models.Text;

/// <summary>Gathers every problem of a request, so that users see them all at once.</summary>
internal sealed class ProblemList
{
    private const int LinesShown = 5;

    // A file with more bad rows than this is not read to its end.
    private const int MostOfOneCause = 10_000;

    private readonly List<Problem> _problems = [];
    private readonly HashSet<Problem> _seen = [];

    // One key may stand for thousands of cells or arms, which share its fault.
    private readonly Dictionary<(Place, string Code), List<int>> _linesAlike = [];
    private readonly Dictionary<(string File, string Code, string Cause), Place> _firstOfCause = [];

    private int _errorsKept;

    /// <summary>Counts repeats too, so that a pass can tell whether it found any.</summary>
    public int ErrorCount { get; private set; }

    public bool HasErrors => ErrorCount > 0;

    /// <summary>True once further errors are dropped, so that costly suggestions can be skipped.</summary>
    public bool IsFull { get; private set; }

    public void Add(Place place, Finding finding)
    {
        if (finding.Severity == Severity.Error)
        {
            ErrorCount++;
            if (!IsFull && _errorsKept == Limits.ProblemsShown)
            {
                Keep(place, Findings.TooManyErrors());
                IsFull = true;
            }
        }

        Keep(place, finding);
    }

    /// <summary>Takes a step that may be refused, and reports it if it is.</summary>
    public void Catching(Action step)
    {
        try
        {
            step();
        }
        catch (RefusalException refusal)
        {
            Add(refusal.Place, refusal.Finding);
        }
    }

    public void AddAll(IEnumerable<Problem> problems)
    {
        foreach (Problem problem in problems)
        {
            Add(problem.Place, new Finding(problem.Code, problem.Severity, problem.Message));
        }
    }

    public IReadOnlyList<Problem> InFileOrder()
    {
        List<Problem> ordered = [];
        foreach (IGrouping<string, Problem> file in _problems.GroupBy(problem => problem.Place.File))
        {
            ordered.AddRange(file.OrderBy(problem => (problem.Place.Line, problem.Place.Column)).Select(WithCount));
        }

        return ordered;
    }

    private void Keep(Place place, Finding finding)
    {
        var problem = new Problem(finding.Severity, place, finding.Text, finding.Code);
        if (IsFull || !_seen.Add(problem))
        {
            return;
        }

        Place first = place;
        if (finding.Cause is { } cause && !_firstOfCause.TryAdd((place.File, finding.Code, cause), place))
        {
            first = _firstOfCause[(place.File, finding.Code, cause)];
        }

        if (_linesAlike.TryGetValue((first, finding.Code), out List<int>? lines))
        {
            lines.Add(place.Line);
            IsFull |= finding is { Cause: not null, Severity: Severity.Error } && lines.Count == MostOfOneCause;
            return;
        }

        _linesAlike[(first, finding.Code)] = [];
        _problems.Add(problem);
        _errorsKept += finding.Severity == Severity.Error ? 1 : 0;
    }

    private Problem WithCount(Problem problem)
    {
        List<int> others = _linesAlike[(problem.Place, problem.Code)];
        IEnumerable<int> elsewhere = others.Where(line => line != problem.Place.Line);
        int[] lines = [.. elsewhere.Distinct().Order()];
        string listed = string.Join(", ", lines.Take(LinesShown)) + (lines.Length > LinesShown ? " and others" : "");
        string where = lines.Length == 0 ? "" : $", on line{(lines.Length > 1 ? "s" : "")} {listed}";
        string count = $"{(others.Count == MostOfOneCause ? "at least " : "")}{Wording.Count(others.Count)}";
        return others.Count == 0 ? problem : problem with { Message = $"{problem.Message} (and {count} more like it{where})" };
    }
}
