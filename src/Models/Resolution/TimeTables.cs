using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Resolution;

/// <summary>Reads the tables that <c>series(…)</c> names, each once. Of two entries with one name, the later counts.</summary>
internal sealed class TimeTables(FileFinder findFile, IEnumerable<TableEntry> entries, TimeSettings? run, ProblemList problems)
{
    private readonly Dictionary<string, TableEntry> _entries = entries
        .Reverse()
        .DistinctBy(entry => entry.Name)
        .ToDictionary(entry => entry.Name);

    private readonly Dictionary<string, TimeTable?> _read = [];

    /// <summary>Null while a model is checked with no scenario.</summary>
    public TimeSettings? Run => run;

    /// <summary>
    /// The name is an entry's, or else a path from the folder. An empty column means the only one of values. Null if there are
    /// errors.
    /// </summary>
    public TimeTable? Find(string name, string folder, string column, Place use)
    {
        TableEntry? named = _entries.GetValueOrDefault(name);
        string path = SourceFile.PathFrom(folder, name);
        TableEntry entry = named ?? new TableEntry("", new ScalarNode(use, path), new TableOptions());

        // Stored extracts name their readings by this.
        string key = $"series {entry.Name}: {column}";
        if (!_read.TryGetValue($"{key} in {entry.File.Text}", out TimeTable? table))
        {
            _read[$"{key} in {entry.File.Text}"] = table = Read(entry, key, column, use);
        }

        return table;
    }

    private TimeTable? Read(TableEntry entry, string key, string column, Place use)
    {
        string path = entry.File.Text;
        if (path.Length == 0)
        {
            return null;
        }

        if (findFile(path) is not { } file)
        {
            bool mayBeName = entry.Name.Length == 0 && _entries.Count > 0 && !Path.HasExtension(path);
            problems.Add(
                entry.File.Place,
                mayBeName ? Findings.UnknownTable(Path.GetFileName(path), _entries.Keys) : Findings.SeriesFileMissing(path)
            );
            return null;
        }

        TableOptions options = entry.Options with { Value = column.Length > 0 ? new ScalarNode(use, column) : null };
        DatedValues? values = TableReader.Read(file, key, options, problems);
        return values is null ? null : new SeriesReader(file.Name, values, entry, run, use, problems).Read();
    }
}
