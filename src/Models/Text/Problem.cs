namespace ZikaCluster.Models.Text;

internal enum Severity
{
    Error,
    Warning,
    Note,
}

/// <summary>Something to tell the author of a file: the cause, then a likely mend.</summary>
internal sealed record Problem(Severity Severity, Place Place, string Message)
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

    /// <summary>Counts repeats too, so that a pass can tell whether it found any.</summary>
    public int ErrorCount { get; private set; }

    public bool HasErrors => ErrorCount > 0;

    /// <summary>True once further errors are dropped, so that costly suggestions can be skipped.</summary>
    public bool IsFull { get; private set; }

    public void Error(Place place, string message)
    {
        ErrorCount++;
        if (!IsFull && _problems.Count(problem => problem.Severity == Severity.Error) == Limits.ProblemsShown)
        {
            Add(new Problem(Severity.Error, place, "there are more errors than are shown; mend these first"));
            IsFull = true;
        }

        Add(new Problem(Severity.Error, place, message));
    }

    public void Warning(Place place, string message) => Add(new Problem(Severity.Warning, place, message));

    public void Note(Place place, string message) => Add(new Problem(Severity.Note, place, message));

    public IReadOnlyList<Problem> InFileOrder() =>
        [
            .. _problems
                .GroupBy(problem => problem.Place.File)
                .SelectMany(file => file.OrderBy(problem => problem.Place.Line).ThenBy(problem => problem.Place.Column)),
        ];

    private void Add(Problem problem)
    {
        if (!IsFull && _seen.Add(problem))
        {
            _problems.Add(problem);
        }
    }
}
