using static ZikaCluster.Reports.Formatting;

namespace ZikaCluster.Reports;

/// <summary>What stochastic members found, in words: the chance of each test, and which outcomes fall into two groups.</summary>
internal static class ChanceWording
{
    private const double Z95 = 1.96;
    private const int MostSentences = 12;

    // Two groups each hold this share of the members, and the dip between them is this low beside the lower peak.
    private const double LeastGroup = 0.05;
    private const double DeepestDip = 0.3;
    private const int BinsSmoothed = 3;

    public static IEnumerable<string> Sentences(RunResults results)
    {
        IEnumerable<ChanceRow> tests = results.Chance.Where(row => row.Test && double.IsFinite(row.Mean));
        bool hasArms = results.Overview.Arms.Count > 1;
        foreach (ChanceRow row in tests.Where(row => results.Arms.Contains(row.Arm)).Take(MostSentences))
        {
            yield return (hasArms ? $"{Term(row.Arm)}: " : "") + Sentence(row, results.Overview.Members);
        }

        if (InTwoGroups(results).FirstOrDefault() is ({ } measure, var dip, var below))
        {
            yield return Say(
                "{0} falls into two groups, which its median hides: {1} % of members are under {2}, and the rest over it",
                Term(measure.Measure),
                Share(below, 0.01),
                Rounded(dip, 2)
            );
        }
    }

    /// <summary>The baseline's measures that do, each with the value that parts the groups and the share below that.</summary>
    public static IEnumerable<(ChanceRow Row, double Dip, double Below)> InTwoGroups(RunResults results)
    {
        foreach (ChanceRow row in results.Chance.Where(row => row.Arm == results.Baseline && row.Histogram is not null))
        {
            double[] shares = [.. row.Histogram.Shares];
            if (DipIn(shares) is { } bin)
            {
                double dip = double.Lerp(row.Histogram.Low, row.Histogram.High, (double)bin / shares.Length);
                yield return (row, dip, shares[..bin].Sum());
            }
        }
    }

    // Wilson's (1927) interval, with as many members as the standard error is worth.
    private static string Sentence(ChanceRow row, int members)
    {
        double chance = row.Mean;
        double worth = row.Se > 0 ? chance * (1 - chance) / (row.Se * row.Se) : members;
        double weight = Z95 * Z95 / worth;
        double middle = (chance + (weight / 2)) / (1 + weight);
        double variance = (weight * chance * (1 - chance)) + (weight * weight / 4);
        double reach = Math.Sqrt(variance) / (1 + weight);
        string error = double.IsFinite(row.Se)
            ? Say(", standard error {0} %", Rounded(100 * row.Se, 2))
            : "";
        string interval = Between(Share(middle - reach, reach), Share(middle + reach, reach));
        return Say("{0} in {1} % of members ({2})", Term(row.Measure).Replace('_', ' '), Share(chance, reach), interval) + error;
    }

    // With as many decimals as it takes to show a difference of the given size.
    private static string Share(double share, double difference)
    {
        int decimals = Math.Clamp((int)Math.Ceiling(-Math.Log10(200 * difference)), 0, 4);
        return Rounded(Math.Round(100 * Math.Clamp(share, 0, 1), decimals), digits: 6);
    }

    private static int? DipIn(double[] shares)
    {
        double[] smooth = new double[shares.Length];
        for (int bin = 0; bin < shares.Length; bin++)
        {
            smooth[bin] = shares.Skip(bin - (BinsSmoothed / 2)).Take(BinsSmoothed).Average();
        }

        int? dip = null;
        for (int bin = 1; bin < shares.Length - 1; bin++)
        {
            double below = shares[..bin].Sum();
            double lowerPeak = Math.Min(smooth[..bin].Max(), smooth[bin..].Max());
            bool parts = below is >= LeastGroup and <= 1 - LeastGroup && smooth[bin] < DeepestDip * lowerPeak;
            dip = parts && (dip is null || smooth[bin] < smooth[dip.Value]) ? bin : dip;
        }

        return dip;
    }
}
