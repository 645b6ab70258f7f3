using OxyPlot.Axes;

namespace ZikaCluster.Reports.Charts;

/// <summary>An axis for the square roots of counts, which is labelled with the counts themselves.</summary>
internal sealed class RootAxis : LinearAxis
{
    private const int MostTicks = 9;

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues
    )
    {
        List<double> ticks = [0];
        for (double decade = 1; decade <= ActualMaximum * ActualMaximum; decade *= 10)
        {
            foreach (int multiple in (int[])[1, 2, 5])
            {
                double root = Math.Sqrt(multiple * decade);
                if (root <= ActualMaximum && root - ticks[^1] > ActualMaximum / MostTicks)
                {
                    ticks.Add(root);
                }
            }
        }

        majorLabelValues = majorTickValues = ticks;
        minorTickValues = [];
    }

    protected override string FormatValueOverride(double x) => Formatting.Count(x * x);
}
