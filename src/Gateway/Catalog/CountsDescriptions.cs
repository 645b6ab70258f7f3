using ZikaCluster.Api.V1;
using ZikaCluster.Gateway.Scenarios;
using ZikaCluster.Models.Cases;
using ZikaCluster.Models.Tables;
using ZikaCluster.Models.Text;
using ZikaCluster.Reports;
using ZikaCluster.Reports.Charts;

namespace ZikaCluster.Gateway.Catalog;

/// <summary>What a form needs to lead a user through a case file: what there is to choose, and what was read.</summary>
internal static class CountsDescriptions
{
    private const int ChartWidth = 400;
    private const int ChartHeight = 220;

    public static CountsDescription Of(DescribeCountsRequest request)
    {
        SourceFile file = ScenarioRequests.ToCounts(request.Counts);
        var problems = new ProblemList();
        CaseOptions options = CountsPreview.OptionsOf(request.FitKeys, problems);
        var description = new CountsDescription();
        if (request.ListColumns && !problems.HasErrors)
        {
            (LabelColumn[] labels, string[] numbers) = TableReader.ColumnsOf(file, options.Table);
            description.Labels.AddRange(
                labels.Select(one => new CountsDescription.Types.Column { Name = one.Name, Values = { one.Values } })
            );
            description.NumberColumns.AddRange(numbers);
        }

        if (CountsPreview.Of(file, options, problems) is { } read && !problems.HasErrors)
        {
            description.Summary = read.Summary;
            description.LastDate = read.HasDayNumbers ? "" : Dates.Format(read.Rows[^1].Last);
            description.Chart = read.HasDayNumbers ? "" : Language.English.Speaking(() => ChartOf(read.Rows));
        }

        description.Problems.AddRange(problems.InFileOrder().Select(ScenarioRequests.ToMessage));
        return description;
    }

    private static string ChartOf(Models.Cases.Observation[] rows) =>
        CountsChart.OfCountsAlone(rows.Select(RowOf)).ToSvg(ChartWidth, ChartHeight, number: 0);

    private static CountRow RowOf(Models.Cases.Observation row) =>
        new() { FirstDate = Dates.Format(row.First), LastDate = Dates.Format(row.Last), Count = row.Count };
}
