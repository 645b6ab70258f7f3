namespace ZikaCluster.Models.Tables;

/// <summary>
/// A text table, or one sheet of a workbook. It has a name if its file can hold several. Each reading starts afresh.
/// </summary>
internal abstract class Sheet(string file, string name)
{
    private const int HeadRows = 60;

    private IReadOnlyList<Row>? _head;

    public string File => file;

    public string Name => name;

    public virtual string Separator => ",";

    /// <summary>True once some of it has had to be read as Windows-1252.</summary>
    public bool IsWestern { get; protected set; }

    /// <summary>The first rows that are not blank, among which its header lies.</summary>
    public IReadOnlyList<Row> Head => _head ??= [.. KeptRows().Take(HeadRows)];

    public abstract IEnumerable<IPassingRow> Rows();

    public Place PlaceOf(Row row) => new(File, row.Line, 1);

    /// <summary>One with no name stands for any. One in a zip also answers without its folder, or its extension.</summary>
    public bool AnswersTo(string wanted)
    {
        string[] names = [Name, Path.GetFileName(Name), Path.GetFileNameWithoutExtension(Name)];
        return Name.Length == 0 || names.Select(Headings.Fold).Contains(Headings.Fold(wanted));
    }

    protected RefusalException Refusal(int line, Finding finding) => new(Place.AtLine(File, line), finding);

    private IEnumerable<Row> KeptRows() => Rows().Select(row => row.Keep()).OfType<Row>();
}
