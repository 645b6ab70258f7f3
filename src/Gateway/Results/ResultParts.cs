using System.Runtime.CompilerServices;
using ZikaCluster.Api.V1;
using ZikaCluster.Engine.Ensembles;
using ZikaCluster.Grains.Jobs;
using ZikaCluster.Models.Text;

using Kind = ZikaCluster.Api.V1.ResultPart.PartOneofCase;
using Layout = ZikaCluster.Engine.Summaries.Statistics;

namespace ZikaCluster.Gateway.Results;

/// <summary>Turns stored arms into the API's rows, in the order that the scenario's author chose.</summary>
internal static class ResultParts
{
    /// <summary>Keeps a message small, unless its names are long. Then <see cref="MessageSizes"/> divides it.</summary>
    public const int NumbersPerMessage = 25_000;

    // A row's arm, member, day and date take about as much room as this many numbers.
    private const int SeriesOverhead = 8;

    // The sections are the overview, the fit, each arm, the comparison, and the decision.
    private const int OverviewSection = 0;
    private const int FitSection = 1;
    private const int FirstArm = 2;

    /// <summary>It reads nothing that the chosen parts do not need.</summary>
    public static async IAsyncEnumerable<(ResultPart, Cursor?)> Of(
        JobReader job,
        PartChoice choice,
        Cursor from,
        [EnumeratorCancellation] CancellationToken cancellation
    )
    {
        for (int section = from.Section; section <= FirstArm + job.Manifest.Arms.Count + 1; section++)
        {
            IEnumerable<ResultPart> whole = await SectionOf(job, choice, section, cancellation);
            IEnumerable<ResultPart> parts = whole.SelectMany(part => MessageSizes.Divide(part, choice.IsSizeLimited));
            int sent = section == from.Section ? from.Offset : 0;

            // It looks one ahead, so that a turn that ends with a section need not read that section again.
            using IEnumerator<ResultPart> left = parts.Skip(sent).GetEnumerator();
            for (bool hasMore = left.MoveNext(); hasMore;)
            {
                ResultPart part = left.Current;
                hasMore = left.MoveNext();
                sent++;
                yield return (part, hasMore ? new Cursor(section, sent) : new Cursor(section + 1, 0));
            }
        }
    }

    /// <summary>One block of a table of statistics.</summary>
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

    private static Task<IEnumerable<ResultPart>> SectionOf(
        JobReader job, PartChoice choice, int section, CancellationToken cancellation
    )
    {
        int comparison = FirstArm + job.Manifest.Arms.Count;
        return section switch
        {
            OverviewSection => OverviewOf(job, choice, cancellation),
            FitSection => FitOf(job, choice),
            _ when section < comparison => ArmOf(job, choice, section - FirstArm, cancellation),
            _ when section == comparison => ComparisonOf(job, choice),
            _ => DecisionOf(job, choice),
        };
    }

    private static async Task<IEnumerable<ResultPart>> OverviewOf(
        JobReader job, PartChoice choice, CancellationToken cancellation
    )
    {
        Overview overview = choice.Has(Kind.Overview) ? await Overviews.Of(job, cancellation) : Overviews.Describe(job.Manifest);
        return [new ResultPart { Overview = overview }];
    }

    private static async Task<IEnumerable<ResultPart>> FitOf(JobReader job, PartChoice choice) =>
        choice.Has(Kind.Fit) && await job.ReadFit() is { } fit
            ? [new ResultPart { Fit = FitParts.Of(job.Manifest, fit) }]
            : [];

    private static async Task<IEnumerable<ResultPart>> ComparisonOf(JobReader job, PartChoice choice)
    {
        bool isWanted = choice.Has(Kind.Effects) || choice.Has(Kind.Sensitivity);
        Comparison? comparison = isWanted ? await job.ReadComparison() : null;
        return comparison is null ? [] : ComparisonParts.Of(job.Manifest, comparison, choice);
    }

    private static async Task<IEnumerable<ResultPart>> DecisionOf(JobReader job, PartChoice choice)
    {
        bool isWanted = choice.Has(Kind.Plans) || choice.Has(Kind.Learning);
        return isWanted && await job.ReadDecision() is { } decision
            ? DecisionParts.Of(job.Manifest.Decision!, decision).Where(part => choice.Has(part.PartCase))
            : [];
    }

    private static async Task<IEnumerable<ResultPart>> ArmOf(
        JobReader job, PartChoice choice, int arm, CancellationToken cancellation
    )
    {
        JobManifest manifest = job.Manifest;
        bool isOfEveryArm = new[] { Kind.Measures, Kind.Series, Kind.Bands, Kind.Chance }.Any(choice.Has);
        if (!isOfEveryArm && !(arm == 0 && choice.Has(Kind.Parameters)))
        {
            return [];
        }

        ArmResult result = (await job.ReadArm(arm, willReadAgain: false, cancellation)).Result;
        IEnumerable<ResultPart> statistics = StatisticsOf(manifest, arm, result)
            .Where(part => choice.Has(part.PartCase));
        return statistics.Concat(RowsOf(manifest, arm, result, choice));
    }

    private static IEnumerable<ResultPart> StatisticsOf(JobManifest manifest, int index, ArmResult result)
    {
        string arm = manifest.Arms[index].Name;
        Dictionary<string, int> placeOf = PlacesIn(result.Measures);
        int first = result.Parameters.Length;
        StatisticsRow[] measures = [.. manifest.Measures.Select(one => Row(one.Name, first + placeOf[one.Name]))];
        yield return new ResultPart { Measures = new StatisticsRows { Rows = { measures } } };
        if (result.Chance is { } chance)
        {
            IEnumerable<ChanceRow> rows = measures.Select(measure => ChanceOf(measure, chance[placeOf[measure.Name]]));
            yield return new ResultPart { Chance = new ChanceRows { Rows = { rows } } };
        }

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

    private static Dictionary<string, int> PlacesIn(string[] names) =>
        names.Index().ToDictionary(one => one.Item, one => one.Index);

    private static ChanceRow ChanceOf(StatisticsRow measure, ChanceFigures figures) =>
        new()
        {
            Arm = measure.Arm,
            Measure = measure.Name,
            Mean = measure.Statistics.Mean,
            Se = figures.StandardError,
            ChanceShare = figures.ChanceShare,
            Test = figures.IsTest,
            Histogram = figures.Histogram is { } bins
                ? new() { Low = bins.Low, High = bins.High, Shares = { bins.Shares } }
                : null,
        };

    private static IEnumerable<ResultPart> RowsOf(JobManifest manifest, int index, ArmResult result, PartChoice choice)
    {
        string arm = manifest.Arms[index].Name;
        Dictionary<string, int> placeOf = PlacesIn(result.Outputs);
        int[] outputs = [.. manifest.Outputs.Select(output => placeOf[output])];
        string[] dates = Array.ConvertAll(result.Days, DateOf);
        int seriesPerMessage = 1 + (NumbersPerMessage / (outputs.Length + SeriesOverhead));
        IEnumerable<SeriesRow> series = choice.Has(Kind.Series) ? Series(arm, result, outputs, dates) : [];
        foreach (SeriesRow[] rows in series.Chunk(seriesPerMessage))
        {
            yield return new ResultPart { Series = new SeriesRows { Rows = { rows } } };
        }

        IEnumerable<BandRow> bands = choice.Has(Kind.Bands) ? Bands(arm, result, outputs, dates) : [];
        foreach (BandRow[] rows in bands.Chunk(NumbersPerMessage / Layout.Length))
        {
            yield return new ResultPart { Bands = new BandRows { Rows = { rows } } };
        }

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
