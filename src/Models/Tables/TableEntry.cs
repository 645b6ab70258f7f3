using ZikaCluster.Models.Documents;

namespace ZikaCluster.Models.Tables;

internal enum JoinedBy
{
    Error,
    Sum,
    Mean,
}

internal enum Between
{
    Line,
    Hold,
}

/// <summary>A table for <c>series(…)</c>: an entry of <c>tables</c>, or else a file that is named with no keys.</summary>
internal sealed record TableEntry(string Name, ScalarNode File, TableOptions Options)
{
    private const double ShortestRepeat = 1e-3;

    private static readonly TextKey FileKey = new("file", "The table's path, from this file") { IsRequired = true };
    private static readonly SectionKey ColumnsKey = new("columns", "The columns, by heading", TableKeys.DateColumn);
    private static readonly ChoiceKey<JoinedBy> RepeatsKey = new("repeats", "How the rows of one date are joined");
    private static readonly ChoiceKey<Between> BetweenKey = new("between", "The value between two rows");
    private static readonly NumberKey EveryKey = new("every", "The days after which it repeats", ShortestRepeat, Limits.Days);

    private static readonly SectionKey One = new(
        "table",
        "A table, and how to read it",
        [FileKey, .. TableKeys.Shared, ColumnsKey, RepeatsKey, BetweenKey, EveryKey]
    );

    public static MapKey Key { get; } = new("tables", "Tables for series(…), by name", Limits.Tables, One);

    public JoinedBy Repeats { get; init; }

    public Between Between { get; init; }

    public double? Every { get; init; }

    public static IReadOnlyList<TableEntry> ReadAll(Fields owner, ProblemList problems) =>
        [.. Key.Entries(owner).Select(entry => Read(entry, problems))];

    /// <summary>This entry of a model in a folder, with its path as the scenario would give it.</summary>
    public TableEntry In(string folder)
    {
        ScalarNode path = File with { Text = SourceFile.PathFrom(folder, File.Text) };
        return File.Text.Length == 0 ? this : this with { File = path };
    }

    private static TableEntry Read(Entry entry, ProblemList problems)
    {
        int errorsBefore = problems.ErrorCount;
        Fields fields = One.Open(entry.Value, problems);
        if (!fields.Has(FileKey) && problems.ErrorCount == errorsBefore)
        {
            problems.Add(entry.Key.Place, Findings.RequiredKeyMissing(entry.Name, FileKey.Name));
        }

        TableOptions options = new TableOptions { KeysPlace = KeysPlace.Table }.With(fields, ColumnsKey.Read(fields), problems);
        return new TableEntry(entry.Name, FileKey.Read(fields) ?? entry.Key with { Text = "" }, options)
        {
            Repeats = RepeatsKey.Read(fields) ?? JoinedBy.Error,
            Between = BetweenKey.Read(fields) ?? Between.Line,
            Every = EveryKey.Read(fields),
        };
    }
}
