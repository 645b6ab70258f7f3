using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using ZikaCluster.Reports.Charts;

namespace ZikaCluster.Reports.Analyses;

internal static class AnalysisCharts
{
    private const int MostBars = 20;

    public static Figure Elasticities(IEnumerable<Influence> ranked)
    {
        IEnumerable<Influence> felt = ranked.Where(influence => Math.Abs(influence.Elasticity) > 0);
        Influence[] shown = [.. felt.Take(MostBars)];
        PlotModel chart = Chart.Bars("elasticity of R0", shown.Select(influence => influence.Parameter));
        var bars = new BarSeries
        {
            FillColor = Chart.Colour(1),
            NegativeFillColor = Chart.Colour(0),
            BarWidth = 2,
        };
        bars.Items.AddRange(shown.Select(influence => new BarItem(influence.Elasticity)));
        chart.Series.Add(bars);
        return new Figure(chart, "The elasticity of R0 to each parameter", Chart.BarsHeight(shown.Length));
    }

    public static Figure Diagram(Analysis analysis)
    {
        Bifurcation bifurcation = analysis.Bifurcation;
        string plotted = bifurcation.Plotted.Count <= 5 ? string.Join(" + ", bifurcation.Plotted) : "infected";
        LinearAxis infected = Chart.Numbers($"{plotted} at equilibrium", hasGrid: true);
        infected.MinimumPadding = 0.05;

        // The lines' labels stand above the highest point.
        infected.MaximumPadding = 0.2;
        PlotModel chart = Chart.New(Chart.Numbers(bifurcation.Parameter), infected);
        chart.AddLegend();
        var byStability = bifurcation.Points.GroupBy(point => point.Stability);
        foreach (IGrouping<Stability, Bifurcation.Types.Point> points in byStability.OrderBy(points => points.Key))
        {
            chart.Series.Add(Marks(points.Key, points));
        }

        AddLine(chart, bifurcation.Threshold, "R0 = 1", height: 1);
        AddLine(chart, bifurcation.Value, "now", height: 0.93);
        return new Figure(chart, $"The equilibria as {bifurcation.Parameter} changes");
    }

    private static ScatterSeries Marks(Stability stability, IEnumerable<Bifurcation.Types.Point> points)
    {
        OxyColor colour = stability switch
        {
            Stability.Stable => Chart.Colour(0),
            Stability.Unstable => Chart.Colour(1),
            _ => Chart.Colour(2),
        };
        var marks = new ScatterSeries
        {
            Title = AnalysisWording.Verdict(stability),
            MarkerType = MarkerType.Circle,
            MarkerSize = 2.8,
            MarkerStroke = colour,
            MarkerFill = stability == Stability.Stable ? colour : OxyColors.White,
        };
        marks.Points.AddRange(points.Select(point => new ScatterPoint(point.Value, point.Infected)));
        return marks;
    }

    private static void AddLine(PlotModel chart, double at, string label, double height)
    {
        if (double.IsFinite(at))
        {
            chart.Annotations.Add(
                new LineAnnotation
                {
                    Type = LineAnnotationType.Vertical,
                    X = at,
                    Text = label,
                    TextOrientation = AnnotationTextOrientation.Horizontal,
                    TextLinePosition = height,
                    TextPadding = 4,
                    Color = OxyColors.Gray,
                }
            );
        }
    }
}
