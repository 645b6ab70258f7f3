namespace ZikaCluster.Models.Tables;

/// <summary>A line of a table as it passes. Most lines of a large one are dropped after a look at a cell or two.</summary>
internal interface IPassingRow
{
    int Line { get; }

    /// <summary>Trimmed. Those past the row's end are empty.</summary>
    string this[int column] { get; }

    /// <summary>A copy that outlasts the next line.</summary>
    Row Copy();

    /// <summary>Such a copy, or null for a blank line or a comment.</summary>
    Row? Keep();
}

/// <summary>It is not delimited if spaces part its cells, as they do the words of a comment.</summary>
internal sealed record Row(int Line, string[] Cells, bool IsDelimited = true) : IPassingRow
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public IEnumerable<string> Filled => Cells.Where(cell => cell.Length > 0);

    public bool HasSeveralFilled => Filled.Skip(1).Any();

    public int[] ColumnsWhere(Func<string, bool> test)
    {
        IEnumerable<int> columns = Enumerable.Range(0, Cells.Length);
        return [.. columns.Where(column => test(Cells[column]))];
    }

    public string Joined(int[] columns, string separator) =>
        string.Join(separator, columns.Select(column => this[column]));

    public Row Copy() => this;

    public Row? Keep()
    {
        bool isBlank = Array.TrueForAll(Cells, cell => cell.Length == 0);
        return isBlank || IsComment() ? null : this;
    }

    private bool IsComment()
    {
        // The heading of a list's row numbers.
        if (Cells is ["#", _, ..] && IsDelimited && Cells.Any(Headings.IsTime))
        {
            return false;
        }

        string first = Cells[0];

        // Spreadsheets' errors, such as #REF!, start the same way.
        bool mayBeError = first is "#N/A" or [.., '!' or '#' or '?'];
        return first.StartsWith('#') && !mayBeError;
    }
}
