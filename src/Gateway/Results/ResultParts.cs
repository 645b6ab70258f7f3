using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Text;
using Layout = ZikaCluster.Engine.Summaries.Statistics;

namespace ZikaCluster.Gateway.Results;

/// <summary>Turns stored arms into the API's rows, in the order that the scenario's author chose.</summary>
internal static class ResultParts
{
    /// <summary>Keeps a message well under the 4 MB that clients accept by default.</summary>
    public const int NumbersPerMessage = 25_000;

    // A row's arm, member, day and date take about as much room as this many numbers.
    private const int SeriesOverhead = 8;

    /// <summary>Without rows, it leaves out the series and the bands.</summary>
    public static async IAsyncEnumerable<ResultPart> Of(FinishedJob job, bool withRows)
    {
        yield return new ResultPart { Overview = await Overviews.Of(job) };
        if (await job.ReadFit() is { } fit)
        {
            yield return new ResultPart { Fit = FitParts.Of(job.Manifest, fit) };
        }

        for (int arm = 0; arm < job.Manifest.Arms.Count; arm++)
        {
            ArmResult result = (await job.ReadArm(arm)).Result;
            IEnumerable<ResultPart> rows = withRows ? RowsOf(job.Manifest, arm, result) : [];
            foreach (ResultPart part in StatisticsOf(job.Manifest, arm, result).Concat(rows))
            {
                yield return part;
            }
        }

        if (await job.ReadComparison() is { } comparison)
        {
            foreach (ResultPart part in ComparisonParts.Of(job.Manifest, comparison))
            {
                yield return part;
            }
        }
    }

    public static Statistics StatisticsAt(double[] table, int index)
    {
        ReadOnlySpan<double> cell = table.AsSpan(index * Layout.Length, Layout.Length);
        return new Statistics
        {
            Mean = cell[Layout.Mean],
            Sd = cell[Layout.Sd],
            Quantiles = { cell[Layout.FirstQuantile..].ToArray() },
        };
    }

    private static IEnumerable<ResultPart> StatisticsOf(JobManifest manifest, int index, ArmResult result)
    {
        string arm = manifest.Arms[index].Name;
        IEnumerable<StatisticsRow> measures = manifest.Measures.Select(measure =>
            Row(measure.Name, result.Parameters.Length + Array.IndexOf(result.Measures, measure.Name))
        );
        yield return new ResultPart { Measures = new StatisticsRows { Rows = { measures } } };
        if (index == 0 && result.Parameters.Length > 0)
        {
            IEnumerable<StatisticsRow> parameters = manifest
                .Parameters.Where(result.Parameters.Contains)
                .Select(name => Row(name, Array.IndexOf(result.Parameters, name)));
            yield return new ResultPart { Parameters = new StatisticsRows { Rows = { parameters } } };
        }

        StatisticsRow Row(string name, int scalar) =>
            new()
            {
                Arm = arm,
                Name = name,
                Statistics = StatisticsAt(result.ScalarStatistics, scalar),
            };
    }

    private static IEnumerable<ResultPart> RowsOf(JobManifest manifest, int index, ArmResult result)
    {
        string arm = manifest.Arms[index].Name;
        int[] outputs = [.. manifest.Outputs.Select(PlaceOf)];
        string[] dates = Array.ConvertAll(result.Days, DateOf);
        int seriesPerMessage = 1 + (NumbersPerMessage / (outputs.Length + SeriesOverhead));
        foreach (SeriesRow[] rows in Series(arm, result, outputs, dates).Chunk(seriesPerMessage))
        {
            yield return new ResultPart { Series = new SeriesRows { Rows = { rows } } };
        }

        foreach (BandRow[] rows in Bands(arm, result, outputs, dates).Chunk(NumbersPerMessage / Layout.Length))
        {
            yield return new ResultPart { Bands = new BandRows { Rows = { rows } } };
        }

        int PlaceOf(string output) => Array.IndexOf(result.Outputs, output);

        string DateOf(double day) => manifest.Start is { } start ? Dates.Format(start.AddDays((int)day)) : "";
    }

    private static IEnumerable<SeriesRow> Series(string arm, ArmResult result, int[] outputs, string[] dates)
    {
        int rows = result.Days.Length;
        for (int member = 0; member * rows * outputs.Length < result.Trajectories.Length; member++)
        {
            for (int row = 0; row < rows; row++)
            {
                var series = new SeriesRow
                {
                    Arm = arm,
                    Member = member,
                    Day = result.Days[row],
                    Date = dates[row],
                };
                foreach (int output in outputs)
                {
                    int column = (member * outputs.Length) + output;
                    series.Values.Add(result.Trajectories[(column * rows) + row]);
                }

                yield return series;
            }
        }
    }

    private static IEnumerable<BandRow> Bands(string arm, ArmResult result, int[] outputs, string[] dates) =>
        from row in Enumerable.Range(0, result.Bands.Length > 0 ? result.Days.Length : 0)
        from output in outputs
        select new BandRow
        {
            Arm = arm,
            Day = result.Days[row],
            Date = dates[row],
            Output = result.Outputs[output],
            Statistics = StatisticsAt(result.Bands, (output * result.Days.Length) + row),
        };
}
