namespace ZikaCluster.Models.Text;

/// <summary>A finding at its place in a file. It is stored, and one from an earlier release may have no code.</summary>
internal sealed record Problem(Severity Severity, Place Place, string Message, string Code = "")
{
    public override string ToString() =>
        Severity switch
        {
            Severity.Warning => $"{Place.Described}: warning: {Message}",
            Severity.Note => $"{Place.Described}: note: {Message}",
            _ => $"{Place.Described}: {Message}",
        };
}

/// <summary>Gathers every problem of a request, so that users see them all at once.</summary>
internal sealed class ProblemList
{
    private readonly List<Problem> _problems = [];
    private readonly HashSet<Problem> _seen = [];

    // One key may stand for thousands of cells or arms, which share its fault.
    private readonly Dictionary<(Place, string Code), int> _alike = [];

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

        (Place, string) kind = (place, finding.Code);
        _alike[kind] = _alike.GetValueOrDefault(kind) + 1;
        if (_alike[kind] == 1)
        {
            _problems.Add(problem);
            _errorsKept += finding.Severity == Severity.Error ? 1 : 0;
        }
    }

    private Problem WithCount(Problem problem)
    {
        int others = _alike[(problem.Place, problem.Code)] - 1;
        return others == 0 ? problem : problem with { Message = $"{problem.Message} (and {Wording.Count(others)} more like it)" };
    }
}
