using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace ZikaCluster.Reports.Charts;

/// <summary>A fitted quantity's prior beside its posterior.</summary>
internal static class MarginalChart
{
    private const int Grey = 7;

    public static PlotModel Of(Marginal marginal)
    {
        Axis values = marginal.Logarithmic ? Chart.Decades(marginal.Name) : Chart.Numbers(marginal.Name);
        var densities = new LinearAxis
        {
            Title = Say("density"),
            Minimum = 0,
            MaximumPadding = 0.05,
            TickStyle = TickStyle.None,
            LabelFormatter = _ => "",
        };
        PlotModel chart = Chart.New(values, densities);
        chart.AddLegend();
        chart.Series.Add(Density(marginal.Prior, marginal.Logarithmic, Grey, Say("prior")));
        chart.Series.Add(Density(marginal.Posterior, marginal.Logarithmic, colour: 0, Say("posterior")));
        chart.AddReadouts(Readouts(marginal.Posterior, marginal.Logarithmic));
        return chart;
    }

    private static IEnumerable<(double, string)> Readouts(Marginal.Types.Histogram bins, bool isLogarithmic)
    {
        for (int bin = 1; bin <= bins.Shares.Count; bin++)
        {
            double edge = double.Lerp(bins.Low, bins.High, (double)bin / bins.Shares.Count);
            edge = isLogarithmic ? Math.Pow(10, edge) : edge;
            string share = Formatting.Percent(bins.Shares.Take(bin).Sum());
            yield return (edge, Say("{0} lie under {1}", share, Formatting.Rounded(edge, 3)));
        }
    }

    private static AreaSeries Density(Marginal.Types.Histogram bins, bool isLogarithmic, int colour, string title)
    {
        var area = new AreaSeries
        {
            Title = title,
            Color = Chart.Colour(colour),
            Color2 = OxyColors.Transparent,
            Fill = Chart.Tint(colour, Chart.Dark),
            StrokeThickness = 1.5,
        };
        double width = (bins.High - bins.Low) / bins.Shares.Count;
        AddPoint(bins.Low, 0);
        foreach ((int bin, double share) in bins.Shares.Index())
        {
            double middle = bins.Low + ((bin + 0.5) * width);
            AddPoint(middle, width > 0 ? share / width : 0);
        }

        AddPoint(bins.High, 0);
        return area;

        void AddPoint(double position, double density)
        {
            double value = isLogarithmic ? Math.Pow(10, position) : position;
            area.Points.Add(new DataPoint(value, density));
        }
    }
}
