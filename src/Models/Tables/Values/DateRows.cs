namespace ZikaCluster.Models.Tables;

/// <summary>What some rows come to. A table may have millions of them, so none is kept.</summary>
internal sealed class RowSum
{
    public int Rows { get; private set; }

    public int Missing { get; private set; }

    public double Sum { get; private set; }

    public int Line { get; private set; } = int.MaxValue;

    public int SecondLine { get; private set; } = int.MaxValue;

    public RowFault? Fault { get; private set; }

    public void Add(int line, CellValue cell)
    {
        Rows++;
        Missing += cell.Value is null ? 1 : 0;
        Sum += cell.Value ?? 0;
        Fault ??= cell.Fault is null ? null : new RowFault(line, cell.Fault);
        NoteLine(line);
    }

    public void Add(RowSum other)
    {
        Rows += other.Rows;
        Missing += other.Missing;
        Sum += other.Sum;
        Fault ??= other.Fault;
        NoteLine(other.Line);
        NoteLine(other.SecondLine);
    }

    private void NoteLine(int line)
    {
        SecondLine = Math.Min(SecondLine, Math.Max(Line, line));
        Line = Math.Min(Line, line);
    }
}

/// <summary>
/// The rows of one time, kept apart by the words of a total that they bear. Those with none are under the empty label.
/// </summary>
internal sealed class DateRows(RowTime time, string written)
{
    public RowTime Time => time;

    public string Written => written;

    public List<(TotalLabel Label, RowSum Sum)> Parts { get; } = new(capacity: 1);

    public void Add(TotalLabel label, int line, CellValue cell)
    {
        int index = 0;
        while (index < Parts.Count && Parts[index].Label != label)
        {
            index++;
        }

        if (index == Parts.Count)
        {
            Parts.Add((label, new RowSum()));
        }

        Parts[index].Sum.Add(line, cell);
    }
}
