using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Tables;

namespace ZikaCluster.Models.Resolution;

/// <summary>
/// Reads the tables that <c>series(…)</c> names, each once. With no scenario there is no start date, and a dated table
/// starts on its own first day.
/// </summary>
internal sealed class TimeTables(FileFinder findFile, TimeSettings? run, ProblemList problems)
{
    private readonly Dictionary<(string, string), TimeTable?> _read = [];

    /// <summary>Null while a model is checked with no scenario.</summary>
    public TimeSettings? Run => run;

    /// <summary>An empty column name means the only column of values. Null if there are errors.</summary>
    public TimeTable? Find(string path, string column, Place use)
    {
        if (!_read.TryGetValue((path, column), out TimeTable? table))
        {
            try
            {
                table = Read(
                    findFile(path)
                        ?? throw new RefusalException(use, $"cannot find the table {Wording.Quote(path)}; check its path"),
                    column,
                    use
                );
            }
            catch (RefusalException refusal)
            {
                problems.Add(refusal.Place, refusal.Finding);
            }

            _read[(path, column)] = table;
        }

        return table;
    }

    private TimeTable? Read(SourceFile file, string column, Place use)
    {
        var options = new TableOptions { Value = column.Length > 0 ? new ScalarNode(use, column) : null };
        if (TableReader.Read(file, options, problems) is not { Rows.Count: > 0 } table)
        {
            return problems.HasErrors
                ? null
                : throw new RefusalException(Place.StartOf(file.Name), "the table has no rows; add them");
        }

        double origin =
            table.Times.Kind == TimeKind.DayNumber ? 0
            : run is null ? table.Rows.Min(row => row.Time)
            : run.Start?.DayNumber
                ?? throw new RefusalException(use, $"{file.Name} has dates; add 'time: {{ start: … }}' to the scenario");
        SortedDictionary<double, double> points = [];
        foreach (DatedValue row in table.Rows)
        {
            if (row.Value is not { } value)
            {
                problems.Warning(
                    use,
                    $"{file.Name} has rows with no {Wording.Plain(table.ValueHeading)}, which are bridged by a straight "
                        + $"line; write 0 if that is meant"
                );
            }
            else if (!points.TryAdd(row.Time - origin, value))
            {
                throw new RefusalException(row.Place, $"{Wording.Quote(row.Written)} is given twice; keep one of its rows");
            }
        }

        // A wrong year would otherwise pass as a constant.
        if (run is not null && points.Count > 1 && (points.Keys.First() >= run.Days || points.Keys.Last() <= 0))
        {
            problems.Warning(
                use,
                $"all of {file.Name} lies outside the run, so one value holds throughout; check its times against 'time:'"
            );
        }

        return points.Count > 0
            ? new TimeTable([.. points.Keys], [.. points.Values])
            : throw new RefusalException(
                use,
                $"{file.Name} has no values under {Wording.Quote(table.ValueHeading)}; fill them in"
            );
    }
}
