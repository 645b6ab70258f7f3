using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>Effects and sensitivities, each as a row with its interval.</summary>
internal static class ComparisonCharts
{
    private const int MostRows = 20;

    // A quantity's two Sobol indices share its row, one on either side.
    private const double SobolOffset = 0.16;

    /// <summary>Null if no charted arm has a defined effect on the measure.</summary>
    public static Figure? Effects(RunResults results, string measure)
    {
        IEnumerable<Effect> ofMeasure = Effect.All(results).Where(effect => effect.Measure == measure);
        IEnumerable<Effect> charted = ofMeasure.Where(effect => results.Arms.Contains(effect.Arm));
        Effect[] rows = [.. charted.Where(effect => double.IsFinite(effect.Difference.Mean))];
        if (rows.Length == 0)
        {
            return null;
        }

        bool inPercent = rows.All(row => row.HasPercent);
        string unit = inPercent ? ", %" : "";
        string title = Say("change in {0}", Term(measure)) + unit;
        PlotModel chart = Rows(title, rows.Select(row => Term(row.Arm)));
        chart.AddReadouts(rows.Select((row, index) => (1.0 * index, Readout(row))), areRows: true);
        foreach ((int index, Effect row) in rows.Index())
        {
            CurvePoint change = ChangeIn(row);
            OxyColor colour = Chart.Colour(results.Arms.ToList().IndexOf(row.Arm));
            Add(chart, index, (change.Low, change.Median, change.High), colour, MarkerType.Circle);
        }

        return new Figure(chart, Say("The effect of each arm on {0}", Term(measure)), Chart.BarsHeight(rows.Length));

        CurvePoint ChangeIn(Effect row) => results.PointOf(day: 0, inPercent ? row.Percent : row.Difference);

        string Readout(Effect row) => $"{Term(row.Arm)}: {results.InWords(ChangeIn(row))}{unit}";
    }

    /// <summary>Null if the measure has no defined index.</summary>
    public static Figure? Sensitivity(RunResults results, string measure)
    {
        IEnumerable<SensitivityRow> leading = Answers.Ranked(results, measure).Take(MostRows);
        List<string> ranked = [.. leading.Select(row => row.Parameter)];
        IEnumerable<SensitivityRow> ofMeasure = results.Sensitivity.Where(row => row.Measure == measure);
        SensitivityRow[] rows = [.. ofMeasure.Where(row => ranked.Contains(row.Parameter))];
        if (rows.Length == 0)
        {
            return null;
        }

        bool isSobol = rows[0].Index != "prcc";
        string title = isSobol ? Say("share of the variance of {0}", Term(measure)) : Say("PRCC with {0}", Term(measure));
        PlotModel chart = Rows(title, ranked);
        chart.AddReadouts(leading.Select((row, index) => (1.0 * index, Readout(row))), areRows: true);
        chart.AddLegend();
        foreach (SensitivityRow row in rows)
        {
            bool isFirst = row.Index == "first";
            double position = ranked.IndexOf(row.Parameter);
            if (isSobol)
            {
                position += isFirst ? SobolOffset : -SobolOffset;
            }

            ScatterSeries mark = Add(
                chart,
                position,
                (row.Low, row.Value, row.High),
                Chart.Colour(isFirst ? 1 : 0),
                isFirst ? MarkerType.Diamond : MarkerType.Circle
            );
            if (isSobol && row.Parameter == ranked[0])
            {
                mark.Title = isFirst ? Say("alone (first order)") : Say("with interactions (total)");
            }
        }

        return new Figure(
            chart,
            Say("What {0} depends on, ranked", Term(measure)),
            Chart.BarsHeight(ranked.Count) + (isSobol ? 40 + (8 * ranked.Count) : 0)
        );
    }

    private static string Readout(SensitivityRow row) =>
        $"{row.Parameter}: {PlanWording.WithInterval(row.Value, row.Low, row.High)}";

    private static PlotModel Rows(string valueTitle, IEnumerable<string> labels)
    {
        PlotModel chart = Chart.Bars(valueTitle, labels);
        var categories = (CategoryAxis)chart.Axes[1];
        (categories.Minimum, categories.Maximum) = (-0.5, categories.Labels.Count - 0.5);

        // An unseen point keeps zero in view.
        chart.Series.Add(new ScatterSeries { MarkerType = MarkerType.None, Points = { new ScatterPoint(0, 0) } });
        return chart;
    }

    private static ScatterSeries Add(
        PlotModel chart,
        double row,
        (double Low, double Middle, double High) range,
        OxyColor colour,
        MarkerType shape
    )
    {
        chart.Series.Add(
            new LineSeries
            {
                Color = colour,
                StrokeThickness = 2.5,
                Points = { new DataPoint(range.Low, row), new DataPoint(range.High, row) },
            }
        );
        var mark = new ScatterSeries
        {
            MarkerType = shape,
            MarkerFill = colour,
            MarkerSize = 5,
            Points = { new ScatterPoint(range.Middle, row) },
        };
        chart.Series.Add(mark);
        return mark;
    }
}
