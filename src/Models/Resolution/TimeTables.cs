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
                SourceFile file = findFile(path) ?? throw new RefusalException(use, Findings.SeriesFileMissing(path));
                table = Read(file, column, use);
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
            return problems.HasErrors ? null : throw new RefusalException(Place.StartOf(file.Name), Findings.SeriesWithoutRows());
        }

        double origin = 0;
        if (table.Times.Kind != TimeKind.DayNumber)
        {
            double? start = run is null ? table.Rows.Min(row => row.Time) : run.Start?.DayNumber;
            origin = start ?? throw new RefusalException(use, Findings.SeriesWithoutStart(file.Name));
        }

        SortedDictionary<double, double> points = [];
        foreach (DatedValue row in table.Rows)
        {
            if (row.Value is not { } value)
            {
                problems.Add(use, Findings.SeriesBridged(file.Name, table.ValueHeading));
            }
            else if (!points.TryAdd(row.Time - origin, value))
            {
                throw new RefusalException(row.Place, Findings.SeriesTimeRepeated(row.Written));
            }
        }

        if (points.Count == 0)
        {
            throw new RefusalException(use, Findings.SeriesWithoutValues(file.Name, table.ValueHeading));
        }

        var series = new TimeTable([.. points.Keys], [.. points.Values]);
        CheckSpan(series.Days, file.Name, use);
        return series;
    }

    // A wrong year would otherwise pass as a constant.
    private void CheckSpan(double[] days, string file, Place use)
    {
        if (run is null || days.Length == 1)
        {
            return;
        }

        if (days[0] >= run.Days || days[^1] <= 0)
        {
            problems.Add(use, Findings.SeriesOutsideRun(file));
        }
        else if (run.BurnIn > 0 && days[0] > -run.BurnIn)
        {
            problems.Add(use, Findings.SeriesAfterBurnIn(file, days[0]));
        }
    }
}
