namespace ZikaCluster.Reports.Files;

/// <summary>Writes some of a job's tables as its parts come. It creates a file only if the job has it.</summary>
internal sealed class TableWriter(IReadOnlyList<ResultTable> tables, Func<string, Stream> create) : IDisposable
{
    private readonly Dictionary<string, CsvTable> _files = [];
    private Overview? _overview;

    /// <summary>The overview comes first.</summary>
    public void Add(ResultPart part)
    {
        _overview ??= part.Overview;
        foreach (ResultTable table in tables)
        {
            if (part.Overview is not null && table.IsCertain(_overview))
            {
                FileOf(table, _overview);
            }
            else if (part.PartCase == table.Kind && part.Parameters is not { Rows.Count: 0 })
            {
                table.WriteRows(FileOf(table, _overview), _overview, part);
            }
        }
    }

    public void Dispose()
    {
        foreach (CsvTable file in _files.Values)
        {
            file.Dispose();
        }
    }

    private CsvTable FileOf(ResultTable table, Overview overview)
    {
        if (!_files.TryGetValue(table.Name, out CsvTable? file))
        {
            file = new CsvTable(create(table.Name), table.Columns(overview));
            _files[table.Name] = file;
        }

        return file;
    }
}
