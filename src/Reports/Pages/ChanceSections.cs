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

        IEnumerable<ChanceRow> parted = ChanceWording.InTwoGroups(results).Take(MostHistograms).Select(found => found.Row);
        List<Figure> figures =
            [.. parted.Select(row => new Figure(ChanceCharts.Histogram(row), Say("How {0} is spread", Term(row.Measure)), 260))];
        List<string> sentences = figures.Count > 0 ? [Say("The members fall into two groups, and few are near the mean.")] : [];
        if (results.Courses.Count > 0)
        {
            sentences.Add(
                Say("The lines are the first {0} members of the baseline, one by one.", results.Courses.Count)
            );
            figures.Add(
                new Figure(ChanceCharts.Courses(results), Say("{0} in single members", Term(results.Overview.MainOutput)), 300)
            );
        }

        IEnumerable<ChanceRow> ofBaseline = results.Chance.Where(row => row.Arm == results.Baseline);
        ChanceRow[] shared = [.. ofBaseline.Where(row => double.IsFinite(row.ChanceShare))];
        IEnumerable<string[]> rows =
            shared.Take(CellFamily.Few)
                .Select(row => new[] { Term(row.Measure), Formatting.Percent(row.ChanceShare) });
        Table[] tables =
            shared.Length > 0
                ? [new Table([Say("measure"), Say("share of its variance that is chance")], [.. rows])]
                : [];
        yield return new Section(Say("What chance decides"), sentences, tables, () => figures);
    }
}
