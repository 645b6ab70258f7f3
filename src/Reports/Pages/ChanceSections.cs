using ZikaCluster.Api.V1;
using ZikaCluster.Reports.Charts;

namespace ZikaCluster.Reports.Pages;

/// <summary>The part of a report that only stochastic members have.</summary>
internal static class ChanceSections
{
    private const int MostHistograms = 2;

    public static IEnumerable<Section> Of(RunResults results)
    {
        if (!results.Overview.Stochastic || !results.IsEnsemble)
        {
            yield break;
        }

        IEnumerable<ChanceRow> parted = Odds.InTwoGroups(results).Take(MostHistograms).Select(found => found.Row);
        List<Figure> figures =
            [.. parted.Select(row => new Figure(ChanceCharts.Histogram(row), $"How {row.Measure} is spread", 260))];
        List<string> sentences = figures.Count > 0 ? ["The members fall into two groups, and few are near the mean."] : [];
        if (results.Courses.Count > 0)
        {
            sentences.Add(
                $"The lines are the first {Figures.Count(results.Courses.Count, "member")} of the baseline, one by one."
            );
            figures.Add(new Figure(ChanceCharts.Courses(results), $"{results.Overview.MainOutput} in single members", 300));
        }

        ChanceRow[] shared = [.. results.Chance.Where(row => row.Arm == results.Baseline && double.IsFinite(row.ChanceShare))];
        IEnumerable<string[]> rows =
            shared.Take(CellFamily.Few).Select(row => new[] { row.Measure, $"{100 * row.ChanceShare:0} %" });
        Table[] tables = shared.Length > 0 ? [new Table(["measure", "share of its variance that is chance"], [.. rows])] : [];
        yield return new Section("What chance decides", sentences, tables, () => figures);
    }
}
